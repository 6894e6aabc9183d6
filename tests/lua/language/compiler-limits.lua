-- What lua5.1 compiles is compiled, and each excess is an error that names the limit.
local function series(count, pattern, separator)
  local parts = {}
  for i = 1, count do parts[i] = pattern:gsub("#", i) end
  return table.concat(parts, separator)
end

local function run(source) return assert(loadstring(source))() end

local function rejects(source, expected)
  local chunk, message = loadstring(source, "=s")
  assert(chunk == nil and message:sub(1, #expected + 2) == "s:" .. expected, message)
end

assert(run(series(200, "local v# = #", " ") .. " return v1 + v200") == 201)
rejects(series(201, "local v#", " "), "1: main function has more than 200 local variables")
rejects("\nfunction f(" .. series(200, "v#", ",") .. ", ...) end",
  "2: function at line 2 has more than 200 local variables")
rejects(series(197, "local v#", " ") .. " for i = 1, 2 do end",
  "1: main function has more than 200 local variables")

local function capturing(count)
  return series(count, "local v# = 1", " ") .. "\nreturn function() return "
    .. series(count, "v#", "+") .. " end"
end
assert(run(capturing(60))() == 60)
rejects(capturing(61), "2: function at line 2 has more than 60 upvalues")

for opening, closing in pairs{["("] = ")", ["{"] = "}", ["- "] = "", ["1 .. "] = ""} do
  assert(run("return " .. opening:rep(190) .. "1" .. closing:rep(190)))
  rejects("return " .. opening:rep(201) .. "1" .. closing:rep(201),
    "1: chunk has too many syntax levels")
end
assert(run(("do "):rep(190) .. "return 7" .. (" end"):rep(190)) == 7)
rejects(("do "):rep(201), "1: chunk has too many syntax levels")
rejects(("function f() "):rep(201), "1: chunk has too many syntax levels")
rejects(series(250, "v#", ",") .. " = 1", "1: main function has more than 19")

assert(run("return select('#', " .. series(247, "#", ",") .. ")") == 247)
rejects("return select('#', " .. series(248, "#", ",") .. ")",
  "1: function or expression too complex")

-- Fields that wait in registers must not take those that a value needs.
local fields = series(30, "f# = #", ",")
local record = run("return {" .. fields .. ", n = select('#', " .. series(240, "#", ",") .. ")}")
assert(record.f1 == 1 and record.f30 == 30 and record.n == 240)
local nested = run("return " .. ("{" .. fields .. ", inner = "):rep(12) .. "0" .. ("}"):rep(12))
for _ = 1, 12 do
  assert(nested.f17 == 17)
  nested = nested.inner
end
assert(nested == 0)
