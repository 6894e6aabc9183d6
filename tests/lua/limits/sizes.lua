-- native only
local function fails(expected, f, ...)
  local ok, message = pcall(f, ...)
  assert(not ok and message:find(expected, 1, true), tostring(message))
end

assert(select("#", unpack({}, 1, 7997)) == 7997)
fails("too many results to unpack", unpack, {}, 1, 7998)
fails("too many results to unpack", unpack, {}, -2 ^ 31, 2 ^ 31 - 1)
assert(select("#", ("x"):rep(7997):byte(1, -1)) == 7997)
fails("string slice too long", string.byte, ("x"):rep(7998), 1, -1)

assert(#("%99.99f"):format(1e308) == 409)
fails("invalid format (width or precision too long)", string.format, "%100d", 1)
fails("invalid format (width or precision too long)", string.format, "%.2147483648f", 1)
fails("invalid format (repeated flags)", string.format, "%------d", 1)

assert(select("#", ("x"):rep(32):match(("(.)"):rep(32))) == 32)
fails("too many captures", string.match, ("x"):rep(33), ("(.)"):rep(33))
fails("too many captures", string.match, "x", ("("):rep(1e5) .. (")"):rep(1e5))
assert(#(("("):rep(1e6) .. (")"):rep(1e6)):match("%b()") == 2e6)

-- Long results of string.rep are made in pieces.
assert((""):rep(2 ^ 31 - 1) == "" and ("x"):rep(-1) == "")
for _, length in ipairs{1, 7, 2 ^ 20 + 3} do
  local unit = "<" .. ("abcdefghijk"):rep(1e5):sub(1, length - 1)
  local count, pieces = math.ceil(3e6 / length), {}
  for i = 1, count do pieces[i] = unit end
  assert(unit:rep(count) == table.concat(pieces))
end

-- What the parser reads in a loop is not limited by its nesting.
for _, source in ipairs{
  "return 0" .. ("+x"):rep(2e5), "return x" .. (" or x"):rep(2e5), "return x" .. (" and x"):rep(2e5),
  "return x" .. ("==x"):rep(2e5), "return x" .. (".x"):rep(2e5), "return x" .. ("()"):rep(2e5),
  "x" .. (":x()"):rep(2e5), "if x then " .. ("elseif x then "):rep(2e5) .. "end",
  "if x" .. (" or x and x"):rep(1e5) .. " then end", "function x" .. (".x"):rep(2e5) .. "() end",
} do
  assert(loadstring(source))
end
for _, opening in ipairs{"(", "{", "not ", "x^", "x..", "x[", "x(", "function() return "} do
  assert(select(2, loadstring("return " .. opening:rep(1e6))):find("too many syntax levels"))
end
