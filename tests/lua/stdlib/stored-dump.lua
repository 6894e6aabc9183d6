-- Users keep dumps on disk: version-1.dump must load for ever, and is never made again.
local product, info = assert(loadfile("version-1.dump", "b"))(6, 7)
assert(product == 42 and info.source == "@stored.lua" and info.linedefined == 2)

-- So must these: a chunk, a function, a method with upvalues, and one that fails.
local file, stored = assert(io.open("version-1-module.dumps", "rb")), {}
for i = 1, 4 do
  local dump = file:read(tonumber(file:read("*l")))
  assert(dump:byte(7) == 1)
  stored[i] = assert(loadstring(dump))
  stored[i + 4] = assert(loadstring(string.dump(stored[i])))
end
file:close()
for first = 1, 5, 4 do
  local chunk, plain, method, fails = unpack(stored, first, first + 3)
  assert(select(2, chunk().method(nil, 1)) == 11 and plain(21) == 42)
  local self, count, step = method("self", 1, 2)
  assert(self == "self" and count == 2 and step == nil and debug.getupvalue(method, 2) == "step")
  assert(select(2, pcall(fails)) == "module.lua:10: stored")
end

-- So must version-2.dump: a method with an upvalue, extra arguments and an inner function.
local area, area_info = assert(loadfile("version-2.dump", "b"))({ width = 2, height = 3 }, 10, "a", "b")
assert(area == 122 and area_info.source == "@shapes.lua" and area_info.currentline == 7)

-- And a whole module in each later version.
for version = 2, 3 do
  local module = assert(loadfile("version-" .. version .. "-module.dump", "b"))()
  local step = module.counter(5)
  assert(step() == 5 and step() == 10 and module:total("a", "b") == 12)
  assert(select(2, pcall(module.fails)) == "counters.lua:10: stored")
  assert(select(2, pcall(loadstring(string.dump(module.fails)))) == "counters.lua:10: stored")
end
