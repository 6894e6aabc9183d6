local expect = require "outcomes"
local results, failure = expect.results, expect.failure
local format = string.format

local function check(directives, value, expected)
  local actual = directives:gsub("[^|]+", function(directive) return format(directive, value) end)
  if actual ~= expected then error(("expected %q, got %q"):format(expected, actual), 2) end
end
local zero = tonumber("0")

check("%d|%5i|%-5d|%05d|%+d|% d|%.4d|%06.3d", 42, "42|   42|42   |00042|+42| 42|0042|   042")
check("%d|%05d|%-05d|%.3d|%x", -7.9, "-7|-0007|-7   |-007|fffffffffffffff9")
check("%.0d|%+.0d|%#x|%#o|%#.0o|%3.x", 0, "|+|0|0|0|   ")
check("%x|%#X|%#06x|%o|%#o|%#.5o|%+u", 255, "ff|0XFF|0x00ff|377|0377|00377|255")
check("%d|%u", 2^53, "9007199254740992|9007199254740992")
check("%c|%3c|%-3c", 65, "A|  A|A  ")
check("%c|%3c|%-3c", 0, "|  |")

check("%f|%.0f|%#.0f|%8.2f|%-8.2f|%08.2f|%+.1f", 3.14159,
      "3.141590|3|3.|    3.14|3.14    |00003.14|+3.1")
check("%.2f|%07.2f|%g", -0.001, "-0.00|-000.00|-0.001")
check("%.1f|%g", -zero, "-0.0|-0")
check("%f|%06.1f|%+G", math.huge, "inf|   inf|+INF")
check("%g|%.3g|%.10g|%#g|%08g|%.1e", 1234.5, "1234.5|1.23e+03|1234.5|1234.50|001234.5|1.2e+03")
check("%g|%.7g", 99999.99, "100000|99999.99")
assert(#format("%99.99f", -1e308) == 410)

-- Halves round to even only where the double is exactly a half.
results(format("%.0f %.0f %.2f %.2f %.2f %.1f", 0.5, 1.5, 0.125, 1.005, 2.675, 0.45))(
  "0 2 0.12 1.00 2.67 0.5")

check("%s|%5s|%-5s|%.1s|%05.0s", "ab", "ab|   ab|ab   |a|     ")
check("%s|%3s", "a\0b", "a|  a")
local long = ("a\0"):rep(50)
results(format("%5s", long), format("%.5s", long), format("%s", 1e100))(long, "a", "1e+100")
results(format("%q", '"\\\n\r\0\1\200'))('"\\"\\\\\\\n\\r\\000\1\200"')
results(format("\0%%%d%%\0", "1", "unused"), format(""))("\0%1%\0", "")

failure("bad argument #3 to '?' (no value)", format, "%d%y", 1)
failure("bad argument #2 to '?' (number expected, got string)", format, "%d%y", "x", 1)
failure("bad argument #2 to '?' (string expected, got nil)", format, "%s", nil)
failure("invalid option '%y' to 'format'", format, "%y", 1)
failure("invalid option '%' to 'format'", format, "%5", 1)
failure("invalid format (repeated flags)", format, "%------d", 1)
failure("invalid format (width or precision too long)", format, "%100d", 1)
failure("invalid format (width or precision too long)", format, "%.100f", 1)
