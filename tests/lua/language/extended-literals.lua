-- The escapes and numerals of LuaJIT. A malformed escape means what it does in Lua 5.1.
assert("\x41\x6a\xFf\x000" == "Aj\255\0000")
assert("\x" == "x" and "\x4" == "x4" and "\xg1" == "xg1")

assert("a\z   b" == "ab" and "\z" == "" and "a\z
          b" == "ab")
local _, message = loadstring("x = 'a\\z \n\r\n b' ?", "=s")
assert(message == "s:3: unexpected symbol near '?'", message)

assert("\u{0}\u{7F}" == "\0\127" and "\u{000041}" == "A")
assert("\u{80}\u{7ff}" == "\194\128\223\191")
assert("\u{800}\u{FFFF}" == "\224\160\128\239\191\191")
assert("\u{10000}\u{10FFFF}" == "\240\144\128\128\244\143\191\191")
assert("C:\users" == "C:users" and "\u{}" == "u{}" and "\u{41" == "u{41")
assert("\u{110000}" == "u{110000}" and "\u{FFFFFFFFFFFFFFFFFF}" == "u{FFFFFFFFFFFFFFFFFF}")

-- lua5.1 merges these two constants.
local zero, negative_zero = 0, -0
assert(1 / zero == math.huge and 1 / negative_zero == -math.huge)

assert(0x1.8 == 1.5 and 0x.4 == 0.25 and 0xA.8p1 == 21 and 0X3P-2 == 0.75 and 0xep+1 == 28)
assert(0x1p-1074 == 2 ^ -1074 and 0xe+1 == 15 and 0x1.. "" == "1")
assert(select(2, loadstring("return 0x1.8p", "=t")) == "t:1: malformed number near '0x1.8p'")
