-- A dump that was made to pass the checksum is as harmless as one that was damaged by chance.
local bit = require "bit"
local function word(value)
  local bytes = {}
  for i = 1, 4 do bytes[i] = bit.band(bit.rshift(value, 8 * (i - 1)), 255) end
  return string.char(unpack(bytes))
end
local function forged(ordinal, name_length, text_length, rest)
  local body = "\27Frost\1" .. word(ordinal) .. word(name_length) .. word(text_length) .. rest
  local sum = 0x811c9dc5
  for i = 1, #body do
    sum = bit.bxor(sum, body:byte(i))
    sum = bit.tobit(bit.lshift(sum, 24) + sum * 0x193)
  end
  return body .. word(sum)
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
