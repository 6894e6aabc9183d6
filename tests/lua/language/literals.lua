-- Numerals, strings and comments of Lua 5.1, and constants that the compiler works out.
local function value(source) return assert(loadstring("return " .. source))() end

assert(0xff == 255 and 0XA == 10 and 1e2 == 100 and 25E-2 == .25 and 3. == 3 and 007 == 7)
assert(999999999999999 + 1 == 1e15 and 9007199254740993 == 2^53 and 1e400 == math.huge)
assert(123456789012345678901234567890 == 1.2345678901234568e29)

assert("\a\b\f\n\r\t\v\\\"\'" == string.char(7, 8, 12, 10, 13, 9, 11, 92, 34, 39))
assert("\0\10\0101\255" == string.char(0, 10, 10, 49, 255))
assert("\q\-" == "q-")
for _, newline in ipairs{"\n", "\r", "\r\n", "\n\r"} do
  assert(value("'a\\" .. newline .. "b'") == "a\nb")
  assert(value("[[" .. newline .. "a" .. newline .. newline .. "]]") == "a\n\n")
  assert(value("-- comment" .. newline .. "1") == 1)
end
assert(value("'a\0b'") == "a\0b" and value("--\0\n2") == 2)
assert([==[]]]=]]===]]==] == "]]]=]]===]" and [=[[[]]]=] == "[[]]" and [[]] == "")
assert(value("--[==[ ]] ]==] 1") == 1 and value("--[= short\n2") == 2 and value("3 --") == 3)

assert(2^3^2 == 512 and -2^2 == -4 and 2^-1 == 0.5 and 7 - 2 - 1 == 4 and 1 .. 2 + 3 == "15")
assert(not nil == true and not 0 == false and not "" == false and 1 < 2 == true)

local operands = {"0", "3", "-3", "0.5", "-7.25", "1e308", "1e400"}
for _, operator in ipairs{"+", "-", "*", "/", "%", "^"} do
  local computed = value("function(a, b) return a " .. operator .. " b end")
  for _, a in ipairs(operands) do
    for _, b in ipairs(operands) do
      local folded = value("(" .. a .. ")" .. operator .. "(" .. b .. ")")
      local expected = computed(tonumber(a), tonumber(b))
      assert(folded == expected or folded ~= folded and expected ~= expected, a .. operator .. b)
    end
  end
end
assert(1 / value("-0") == -math.huge and 1 / value("0 * -1") == -math.huge)
