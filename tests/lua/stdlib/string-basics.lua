local expect = require "outcomes"
local results, failure = expect.results, expect.failure

assert(getmetatable("").__index == string and package.loaded.string == string)
assert(string.gfind == string.gmatch)

-- Every pair of positions, against a model that clamps them by hand.
local letters = {"a", "\0", "\255"}
local word = table.concat(letters)
for first = -5, 5 do
  for last = -5, 5 do
    local from = math.max(first < 0 and first + 4 or first, 1)
    local to = math.min(last < 0 and last + 4 or last, 3)
    local part = table.concat(letters, "", from, to)
    assert(word:sub(first, last) == part)
    assert(string.char(word:byte(first, last)) == part)
  end
end
results(word:sub(-2^53, 2^53), word:sub(2^53), word:sub(1, -2^63), word:sub(1.9, "1"))(
  word, "", "", "a")
results(word:byte())(97)
results(word:byte(-1))(255)
results(word:byte(0))()
results(word:byte(-9))()
results((""):byte())()
results(string.len(1.5), string.sub(12345, 2, -2), word:len())(3, "234", 3)

local long = ("x"):rep(9000)
assert(select("#", long:byte(1, 7997)) == 7997)
failure("stack overflow (string slice too long)", string.byte, long, 1, 7998)

results(string.char(), string.char("65"), string.char(0, 255.5))("", "A", "\0\255")
failure("bad argument #1 to '?' (invalid value)", string.char, 256)
failure("bad argument #2 to '?' (invalid value)", string.char, 0, -1)
failure("bad argument #2 to '?' (number expected, got no value)", string.sub, "x")
failure("bad argument #1 to '?' (string expected, got table)", string.upper, {})

results(("aZ\0\233@[`{"):upper(), ("aZ\0\201@[`{"):lower())("AZ\0\233@[`{", "az\0\201@[`{")
results(word:reverse(), (""):reverse())("\255\0a", "")
results(("ab"):rep(3), ("ab"):rep(0), ("ab"):rep(-1), (""):rep(1e6))("ababab", "", "", "")
results(("ab"):rep(2^32 + 2), ("-"):rep(("abcd"):find("bc")))("abab", "--")
