-- A large chunk builds its literal constructors from the source, and nothing may show that.
local PADDING = "--" .. ("x"):rep(2 ^ 19)

local function describe(value)
  if type(value) == "number" then return ("%.17g"):format(value) end
  if type(value) ~= "table" then return type(value) == "function" and "f" or tostring(value) end
  local parts = {#value}
  for key, item in pairs(value) do parts[#parts + 1] = describe(key) .. "=" .. describe(item) end
  return "{" .. table.concat(parts, ",") .. "}"
end

local function outcome(source)
  local chunk, problem = loadstring(source, "=data")
  return chunk and describe({pcall(chunk)}) or problem
end

local function nested(depth) return ("{"):rep(depth) .. ("}"):rep(depth) end

local SOURCES = {
  [==[return {}, {1, -2.5, -0, 0x10, "a\n", [[b]], true, false, nil, 3; x = nil, y = {z = {}},},
    {[1] = 1, [2] = 2, [-1] = 3, [true] = 4, ["a b"] = 5, [0.5] = 6}, {a = 1, a = 2, [1] = 3, 4},
    {]==] .. ("1, nil, "):rep(60) .. [==[2, n = 121}, #{1, 2}, type {}, ({5, 6})[2],
    {{1}, {2, 1 + 1}, {{f = function() return {} end}}, -"2", - -1, {x}, {3}}]==],
  "local a, b = {{1}},\n{\n2\n} for i = 1, 2 do b[i] = {} end return a[1][1], b[1] ~= b[2], b.x.y",
  "return {1,\n{2, [nil] = 3}}",
  "return {1,\n{2 3}}",
  "return {{1},\n{'unfinished\n}}",
  "return {a = {1}, b",
  "return " .. nested(197), "return " .. nested(199),
}
for _, source in ipairs(SOURCES) do
  local small, large = outcome(source .. " --"), outcome(source .. " " .. PADDING)
  assert(small == large, small .. "\n" .. large)
end

local chunk = assert(loadstring("return {\n{1},\n{2}\n}" .. PADDING))
assert(chunk() ~= chunk() and chunk()[1] ~= chunk()[1])
assert(loadstring(string.dump(chunk))()[2][1] == 2)

-- A coverage tool sets its hook before it loads files.
local lines = {}
debug.sethook(function(_, line)
  if debug.getinfo(2, "S").source == "=covered" then lines[line] = true end
end, "l")
loadstring("return {\n{1},\n{2}\n}" .. PADDING, "=covered")()
debug.sethook()
assert(lines[2] and lines[3])
