-- What LuaJIT and LuaVela add to `string` and `math`, and limits that the reference lacks.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

results(("ab"):rep(3, ", "), ("ab"):rep(1, ","), ("ab"):rep(0, ","), (""):rep(3, ","))(
  "ab, ab, ab", "ab", "", ",,")
results(("ab"):rep(("xxy"):find("y")))("ababab")

results(("%a %.1A"):format(-0.75, 26))("-0x1.8p-1 0X1.AP+4")

local trim, split = ujit.string.trim, ujit.string.split
results(trim(" \t\n a b\0 \v\f\r"), trim("  "), trim(""), trim(12))("a b\0", "", "", "12")

local function pieces(text, separator)
  local found = {}
  for piece in split(text, separator) do found[#found + 1] = piece end
  return unpack(found)
end
results(pieces(",a,,bc,", ","))("", "a", "", "bc", "")
results(pieces("a.%b.%.%", ".%"))("a", "b", "", "")
results(pieces("aaa", "aa"))("", "a")
results(pieces("", ","))("")
failure("bad argument #2 to '?' (empty separator)", split, "abc", "")

local m = ujit.math
local function classify(x)
  return m.isnan(x), m.isinf(x), m.ispinf(x), m.isninf(x), m.isfinite(x)
end
assert(tostring(m.nan) == "nan")
results(classify(m.nan))(true, false, false, false, false)
results(classify(math.huge))(false, true, true, false, false)
results(classify(-math.huge))(false, true, false, true, false)
results(classify("1e308"))(false, false, false, false, true)
failure("bad argument #1 to '?' (number expected, got string)", m.isnan, "word")
