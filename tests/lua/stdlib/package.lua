local expect = require "outcomes"
local results, failure = expect.results, expect.failure

assert(package.config == "/\n;\n?\n!\n-" and #package.loaders == 4)
for _, name in ipairs{"_G", "io", "os", "package", "string"} do
  assert(require(name) == _G[name])
end

local folder = os.tmpname()
assert(os.remove(folder) and os.execute("mkdir -p " .. folder .. "/a") == 0)
local function write(name, text)
  local file = assert(io.open(folder .. "/" .. name, "w"))
  assert(file:write(text) and file:close())
end
package.path = folder .. "/?.lua;;" .. folder .. "/?/init.lua"
package.cpath = folder .. "/?.so"

write("a/b.lua", "loads = (loads or 0) + 1; return {name = ...}")
assert(require("a.b").name == "a.b" and require("a.b") == package.loaded["a.b"] and loads == 1)
write("a/init.lua", "")
results(require("a"))(true)
write("self.lua", "package.loaded[...] = 'set'")
results(require("self"))("set")
write("no.lua", "loads = loads + 1; return false")
results(require("no"), require("no"), loads)(false, false, 3)

failure((([[module 'x.y' not found:
	no field package.preload['x.y']
	no file '@/x/y.lua'
	no file '@/x/y/init.lua'
	no file '@/x/y.so'
	no file '@/x.so']]):gsub("@", folder)), require, "x.y")

write("bad.lua", "x =")
local succeeded, message = pcall(require, "bad")
assert(not succeeded and message == ([[error loading module 'bad' from file '@/bad.lua':
	@/bad.lua:1: unexpected symbol near '<eof>']]):gsub("@", folder))
write("binary.so", "")
succeeded, message = pcall(require, "binary")
assert(not succeeded and message:find("^error loading module 'binary' from file '.*%.so':\n\t."))
local nothing, reason, stage = package.loadlib(folder .. "/binary.so", "f")
assert(nothing == nil and type(reason) == "string" and (stage == "open" or stage == "absent"))

write("loop.lua", "require 'loop'")
failure("loop or previous error loading module 'loop'", require, "loop")
package.preload.fails = function() error("first", 0) end
failure("first", require, "fails")
failure("loop or previous error loading module 'fails'", require, "fails")

table.insert(package.loaders, 1, function(name)
  return name == "made" and function(...) return select("#", ...) .. ... end or "\n\tnot mine"
end)
results(require("made"))("1made")
assert(select(2, pcall(require, "z")):find("not found:\n\tnot mine\n\tno field", 1, true))

for field, kind in pairs{path = "string", cpath = "string", preload = "table", loaders = "table"} do
  local saved = package[field]
  package[field] = true
  failure(("'package.%s' must be a %s"):format(field, kind), require, "z")
  package[field] = saved
end

write("a/old.lua", "module(..., package.seeall, function(m) m.decorated = true end) t = type")
local old = require("a.old")
assert(old == a.old and old._M == old and old.decorated and old.t == type and t == nil)
results(old._NAME, old._PACKAGE)("a.old", "a.")
local function reopen() module("a.old") return _M end
assert(reopen() == old)
failure("name conflict for module 'loads.x'", function() module("loads.x") end)
failure("'module' not called from a Lua function", module, "direct")

local metatable = {}
package.seeall(setmetatable({}, metatable))
assert(metatable.__index == _G)
assert(os.execute("rm -r " .. folder) == 0)
