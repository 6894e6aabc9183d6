local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function reader(text, size)
  local position = 1
  return function()
    position = position + size
    return text:sub(position - size, position - 1)
  end
end

results(loadstring("return ...")(1, 2))(1, 2)
results(loadstring("x ="))(nil, [[[string "x ="]:1: unexpected symbol near '<eof>']])
results(loadstring("x =", "=name"))(nil, "name:1: unexpected symbol near '<eof>'")
results(load(reader("x =", 1)))(nil, "(load):1: unexpected symbol near '<eof>'")
results(pcall(load, function() error(42, 0) end))(true, nil, 42)
results(pcall(load, function() return {} end))(true, nil, "reader function must return a string")
failure("bad argument #1 to 'load' (function expected, got table)", function() load({}) end)

-- Wherever a piece ends, the start of a good chunk is not taken for a bad one.
local text = "local t = {a = 1e+1, [[x]], [==[y]==]} --[[c]] return t.a ~= 0 and 'z\\n' .. ..."
for cut = 2, #text - 1 do
  local pieces = {text:sub(1, 1), text:sub(2, cut), text:sub(cut + 1)}
  assert(assert(load(function() return table.remove(pieces, 1) end))("!") == "z\n!")
end
results(load(function() return "x = 1 ) " end))(nil, "(load):1: unexpected symbol near ')'")

local path = expect.file_with("#!/usr/bin/env lua\nreturn debug.getinfo(1).currentline, ...")
results(dofile(path))(2)
results(loadfile(path)("x"))(2, "x")
assert(os.remove(path))
local missing = "cannot open " .. path .. ": No such file or directory"
results(loadfile(path))(nil, missing)
failure(missing, dofile, path)
results(loadfile("/"))(nil, "cannot read /: Is a directory")

local upvalue = 1
local function outer(a)
  local function inner() return upvalue, a end
  upvalue = (upvalue or 10) + 1
  return inner, debug.getinfo(1, "l").currentline
end
local dumped = string.dump(outer)
assert(dumped:byte() == 27)
for _, copy in ipairs{loadstring(dumped), (load(reader(dumped, 1000)))} do
  local inner, line = copy("a")
  results(line, inner())(41, 11, "a")
  assert(upvalue == 1 and debug.getinfo(copy, "S").source == debug.getinfo(1, "S").source)
end
failure("unable to dump given function", string.dump, print)
results(loadstring(dumped:sub(1, -2)))(nil, "binary string: unexpected end in precompiled chunk")

path = expect.file_with("#!lua\r\n" .. string.dump(loadstring("return 'dumped'")))
results(dofile(path))("dumped")
assert(os.remove(path))
