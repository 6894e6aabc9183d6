-- A dump that was made to pass the checksum is as harmless as one that was damaged by chance.
local bit = require "bit"
local function word(value)
  local bytes = {}
  for i = 1, 4 do bytes[i] = bit.band(bit.rshift(value, 8 * (i - 1)), 255) end
  return string.char(unpack(bytes))
end
local function sealed(body)
  local sum = 0x811c9dc5
  for i = 1, #body do
    sum = bit.bxor(sum, body:byte(i))
    sum = bit.tobit(bit.lshift(sum, 24) + sum * 0x193)
  end
  return body .. word(sum)
end
local function forged(ordinal, name_length, text_length, rest)
  return sealed("\27Frost\1" .. word(ordinal) .. word(name_length) .. word(text_length) .. rest)
end
local function refusal(...) return (select(2, loadstring(forged(...)))) end

assert(loadstring(forged(0, 2, 8, "=freturn 7"))() == 7)
assert(refusal(1, 2, 8, "=freturn 7"):find("bad function number"))
assert(refusal(0xffffffff, 2, 8, "=freturn 7"):find("bad function number"))
assert(refusal(0, 0xffffffff, 8, "=freturn 7"):find("unexpected end"))
assert(refusal(0, 2, 0xffffffff, "=freturn 7"):find("unexpected end"))
assert(refusal(0, 2, 8, "=freturn +"):find("unexpected symbol"))
local inner = forged(0, 2, 8, "=freturn 7")
assert(refusal(0, 2, #inner, "=f" .. inner):find("unexpected symbol"))

local whole = forged(0, 2, 8, "=freturn 7")
assert(select(2, loadstring((whole:gsub("return 7", "return 8")))):find("bad checksum"))
assert(select(2, loadstring((whole:gsub("Frost", "Frest")))):find("bad header"))
assert(loadstring(whole .. "ignored")() == 7)

local source = "local a = 1 return function() a = a or 5 return a end"
assert(loadstring(forged(1, 0, #source, source))() == 5)

local function forged_2(first_line, text_line, is_method, names, text)
  return sealed("\27Frost\2" .. word(first_line) .. word(text_line) .. word(is_method) .. word(2) ..
                word(#names) .. word(#text) .. "=f" .. names .. text)
end
local function refusal_2(...) return (select(2, loadstring(forged_2(...)))) end

assert(loadstring(forged_2(0, 1, 0, "", "return 7"))() == 7)
assert(loadstring(forged_2(3, 4, 1, "a", "(b) a = self return a + b end"))(1, 2) == 3)
assert(loadstring(forged_2(1, 1, 0, "a a  end \0", "() return a end"))() == nil)
assert(refusal_2(5, 5, 0, "", "() end end"):find("f:5: '<eof>' expected"))
assert(refusal_2(5, 5, 0, "", "return 7"):find("'(' expected", 1, true))
assert(refusal_2(1, 1, 0, "", "() return ... end"):find("outside a vararg function"))
assert(refusal_2(1, 1, 0, ("a "):rep(500), "() end"):find("more than 200 local variables"))
for _, header in ipairs {{1, 1, 2}, {2, 1, 0}, {0, 0, 0}, {1, 0xffffffff, 0}} do
  assert(refusal_2(header[1], header[2], header[3], "", "() end"):find("bad header"))
end
local dump = string.dump(forged_2)
for length = 1, #dump - 1 do
  assert(select(2, loadstring(dump:sub(1, length))):find("unexpected end"))
end
