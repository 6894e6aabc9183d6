-- LuaJIT's `table.move`, `table.new` and `table.clear`.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

results(unpack(table.move({1, 2, 3}, 1, 3, 2)))(1, 1, 2, 3)
results(unpack(table.move({1, 2, 3}, 2, 3, 1)))(2, 3, 3)
results(unpack(table.move({1, 2, 3}, 3, 2, 1)))(1, 2, 3)
results(unpack(table.move({1}, 1, 2, 2, {"a", "b", "c", "d"}), 1, 4))("a", 1, nil, "d")
results(unpack(table.move({[-1] = "m", [0] = "z"}, -1, 0, 1, {})))("m", "z")
failure("bad argument #5 to '?' (table expected, got number)", table.move, {}, 1, 1, 1, 1)

local new, clear = require "table.new", require "table.clear"
local reserved = new(100, 10)
results(#reserved, reserved[1], next(reserved))(0, nil, nil)
reserved[1], reserved[2], reserved[50] = 1, 2.5, "far"
results(unpack(reserved, 1, 3))(1, 2.5, nil)
results(reserved[49], reserved[50])(nil, "far")

local metatable = {}
local full = setmetatable({1, 2, name = "n", [0.5] = true, [metatable] = true}, metatable)
results(clear(full))()
results(#full, next(full), full.name, getmetatable(full))(0, nil, nil, metatable)
full[1], full.name = "again", "too"
results(#full, full[1], full.name)(1, "again", "too")
