-- A dump holds one function, which behaves and reports its lines as the original does.
local chunk = [==[
local first, second, unused = 1, 2, "SECRET"
local object = {}
function
object:method --[[ SECRET
]] (a, ...) -- SECRET
  local text = [[
one -- kept
]] .. "two\
"
  local function inner() return second, first end
  for i = 1, 2 do
    if i == 1 then goto continue end
    a = a - -i
    ::continue::
  end
  if a > 10 then error("large") end
  return self, a, text, select("#", ...), type(@{1}), inner()
end
return object.method, function() end -- SECRET

]==]
local main = assert(loadstring(chunk, "=original"))
local method = main()

local function describe(f)
  local info, lines = debug.getinfo(f, "SLu"), {}
  for line in pairs(info.activelines) do lines[#lines + 1] = line end
  table.sort(lines)
  return table.concat({info.source, info.what, info.linedefined, info.lastlinedefined, info.nups,
                       table.concat(lines, ","), debug.getupvalue(f, 1) or "-",
                       debug.getupvalue(f, 2) or "-"}, " ")
end

local dump = string.dump(method)
assert(not dump:find("SECRET") and not dump:find("object"))
local copy = assert(loadstring(dump))
assert(describe(copy) == describe(method), describe(copy))
assert(string.dump(copy) == dump)
debug.setupvalue(copy, 1, "second")
local self, a, text, count, kind, second, first = copy("self", 3, nil, nil)
assert(self == "self" and a == 5 and text == "one -- kept\ntwo\n" and count == 2)
assert(kind == "tstate" and second == "second" and first == nil)
assert(select(2, pcall(copy, nil, 10)) == "original:16: large")

local main_copy = assert(loadstring(string.dump(main)))
assert(describe(main_copy) == describe(main) and string.dump((main_copy())) == dump)
assert(#string.dump(select(2, main())) < 70)
