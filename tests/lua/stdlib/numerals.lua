local function check(text, expected)
  local actual = tostring(tonumber(text))
  if actual ~= expected then error(("%q gave %s"):format(text, actual), 2) end
end

for _, text in ipairs{"0", "-0", "17", "-0.5", "0.1", "0.0001", "1e-05", "99999999999999", "1e+14",
                      "1234567890123.4", "3.1415926535898", "1e+308", "inf", "-inf", "nan",
                      "-nan"} do
  check(text, text)
end
check("5.", "5")
check("+.5e1", "5")
check(" \t0X1f\r\n", "31")
check("-0x1.8p1", "-3")
check("INFINITY", "inf")
check("1e999", "inf")
check("0.999999999999999", "1")
check("99999999999999.9", "1e+14")
check("1234567890123.25", "1234567890123.2")
check("1234567890123.75", "1234567890123.8")
check("12\0x", "12")
for _, text in ipairs{"", " ", "-", ".", "1..2", "1e", "0x", "1 2", "- 1", "1f", "in", "\0001"} do
  check(text, "nil")
end

assert(tonumber("9007199254740993") == 2^53 and tonumber("0.3") == 3 / 10)
for exponent = -20, 20 do
  local value = 10^exponent / 7
  assert(tonumber(("%.17g"):format(value)) == value)
  assert(tonumber(tostring(value)) == tonumber(("%.13e"):format(value)))
end
