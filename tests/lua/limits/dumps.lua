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

-- An outline is {start, end, last line, inner functions, names}.
local function forged_3(flags, text, ...)
  local entries, names = "", ""
  for _, outline in ipairs {...} do
    for i = 1, 4 do entries = entries .. word(outline[i]) end
    entries, names = entries .. word(#outline[5]), names .. outline[5]
  end
  local body = "\27LuaFrost\3" .. string.char(flags) .. word(0) .. word(1) .. word(select("#", ...)) ..
               word(2) .. word(0) .. word(#text) .. entries .. "=f" .. text .. names
  body = body .. ("\0"):rep(-#body % 4)
  local low, high = 0, 0
  for i = 1, #body, 4 do
    local a, b, c, d = body:byte(i, i + 3)
    low = (low + a + 256 * (b + 256 * (c + 256 * d))) % 0xffffffff
    high = (high + low) % 0xffffffff
  end
  return body .. word(low) .. word(high)
end

local text = "local a = 7 return function() return a end"
local right = forged_3(0, text, {27, #text, 1, 0, "a"})
assert(right == string.dump(loadstring(text, "=f")) and loadstring(right)()() == 7)
for at = 1, #right do
  for _, change in ipairs {1, 255} do
    local changed = right:sub(1, at - 1) .. string.char(bit.bxor(right:byte(at), change)) .. right:sub(at + 1)
    assert(not loadstring(changed, "=f"))
  end
end
assert(select(2, loadstring(forged_3(8, "return 7"))):find("bad header"))
assert(select(2, loadstring("\27LuaFrost\4")):find("unknown version 4"))
assert(select(2, loadstring("\27Frost\3")):find("unknown version 3"))
assert(select(2, loadstring(forged_3(0, text))):find("bad outline"))
for _, outline in ipairs {
  {26, #text, 1, 0, "a"}, {27, #text + 1, 1, 0, "a"}, {27, 27, 1, 0, "a"}, {27, #text, 0, 0, "a"},
  {27, #text, 0xffffffff, 0, "a"}, {27, #text, 1, 1, "a"}, {27, #text, 1, 0, "b"}, {27, #text, 1, 0, "a a"},
} do
  assert(select(2, loadstring(forged_3(0, text, outline))):find("bad outline in precompiled chunk"))
end
assert(loadstring(forged_3(0, text, {27, #text, 1, 0, ""}))()() == nil)

-- These load, so their functions are not compiled yet. Each use then fails, as often as it is tried.
for message, dump in pairs {
  ["f:1: unexpected symbol near '+'"] = forged_3(0, "return function() + end", {15, 23, 1, 0, ""}),
  ["f:1: bad outline"] = forged_3(0, "return function() end end", {15, 25, 1, 0, ""}),
  ["f:1: bad outline in"] = forged_3(0, "return function() end", {15, 21, 2, 0, ""}),
  ["f:1: malformed number"] = forged_3(0, "return function() return 1LL end", {15, 32, 1, 0, ""}),
} do
  local chunk = assert(loadstring(dump))
  local f = chunk()
  for _, use in ipairs {f, f, string.dump, debug.getinfo, ujit.usesfenv, function() string.dump(chunk) end} do
    assert(select(2, pcall(use, f)):find(message, 1, true))
  end
end

-- The outlines of a dump from LuaJIT's dialect, where `arg` is no local, are not used.
text = "return (function(...) return function() return arg.n end end)(1, 2)"
assert(loadstring(forged_3(2, text, {16, 60, 1, 1, ""}, {37, 56, 1, 0, ""}))()() == 2)
