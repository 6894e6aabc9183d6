-- What LuaJIT adds to loading, and the checks on dumps. lua5.1 has neither.
local expect = require "outcomes"
local results = expect.results

local dumped = string.dump(loadstring("return x", "=small"))
local path = expect.file_with("return x")
results(load("return x", "=n", "t", {x = 1})(), load(dumped, nil, "b", {x = 2})())(1, 2)
results(loadfile(path, "bt", {x = 3})(), loadstring("return x", nil, nil, {x = 4})())(3, 4)
results(load("return x", nil, "b"))(nil, "attempt to load chunk with wrong mode")
results(load(dumped, nil, "t"))(nil, "attempt to load chunk with wrong mode")
results(loadfile(path, "b"))(nil, "attempt to load chunk with wrong mode")
results(load("x ="))(nil, [[[string "x ="]:1: unexpected symbol near '<eof>']])

local name = path:gsub("/", ".")
results(package.searchpath(name, "/none/?;;?"))(path)
results(package.searchpath("a.b", "/none/?;/none/?.?", ".", "_"))(
  nil, "\tno file '/none/a_b'\n\tno file '/none/a_b.a_b'")
results(package.searchpath("a.b", "/none/?", ""))(nil, "\tno file '/none/a.b'")
assert(os.remove(path))

for position = 2, #dumped do
  local before, after = dumped:sub(1, position - 1), dumped:sub(position + 1)
  results(loadstring(before, "=cut"))(nil, "cut: unexpected end in precompiled chunk")
  local changed = string.char((dumped:byte(position) + 128) % 256)
  local loaded, message = loadstring(before .. changed .. after, "=damaged")
  assert(loaded == nil and message:find("^damaged: .* in precompiled chunk$"), message)
end
results(loadstring(dumped:sub(1, 9) .. "\4" .. dumped:sub(11)))(
  nil, "binary string: unknown version 4 in precompiled chunk")
