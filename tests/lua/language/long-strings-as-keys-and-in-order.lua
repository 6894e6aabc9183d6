-- Long strings are ordered and hashed by words. Every byte counts, and is unsigned.
for _, length in ipairs {15, 16, 17, 255, 256, 263} do
  local base, seen = ("x"):rep(length), {}
  for _, position in ipairs {1, 8, 9, length - 1, length} do
    local function with(byte) return base:sub(1, position - 1) .. byte .. base:sub(position + 1) end
    assert(with "\0" < base and base < with "\200" and with "\200" > with "y")
    assert(with "x" <= base and with "x" >= base and not (with "x" < base))
    seen[with "y"] = position
    assert(seen[with "y"] == position and seen[base] == nil)
  end
  assert(base < base .. "\0" and not (base .. "\0" <= base))
  assert(tonumber((" "):rep(length) .. "1e2") == 100 and tonumber("1e2" .. base) == nil)
end

-- Each way to copy, hash and compare ends at another length.
local places = {}
for _, length in ipairs {1, 2, 3, 4, 7, 8, 9, 16, 31, 32, 33, 40, 47, 48, 64, 65, 96, 97, 1025} do
  local bytes = {}
  for i = 1, length do bytes[i] = i * 7 % 251 end
  local text = string.char(unpack(bytes))
  places[text] = length
  for position = 1, length, length > 100 and 256 or 1 do
    local before, after = text:sub(1, position - 1), text:sub(position + 1)
    local same, other = before .. string.char(bytes[position]) .. after, before .. "\255" .. after
    assert(same == text and places[same] == length and other ~= text and places[other] == nil)
  end
end
-- Strings that differ late are told apart again, and still equal their copies.
for _, length in ipairs {254, 255, 256, 5000} do
  local function ending(tail) return ("x"):rep(length) .. tail end
  local one, other = ending "a", ending "b"
  for _ = 1, 2 do
    assert(one ~= other and one == ending "a" and other == ending "b" and other ~= ending "a")
  end
end
-- A name that was hashed before translation is found by one that is made now.
assert(_G["collect" .. ("garbage"):lower()] == collectgarbage)
