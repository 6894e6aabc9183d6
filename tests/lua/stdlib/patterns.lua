local expect = require "outcomes"
local results, failure = expect.results, expect.failure
local find, match, gsub = string.find, string.match, string.gsub

-- Classes and sets
local bytes = {}
for code = 0, 255 do bytes[code + 1] = string.char(code) end
bytes = table.concat(bytes)
local function size(set) return select(2, gsub(bytes, set, "")) end
for class, count in pairs{a = 52, c = 33, d = 10, l = 26, p = 32, s = 6, u = 26, w = 62, x = 22,
                          z = 1} do
  assert(size("%" .. class) == count and size("[^%" .. class:upper() .. "]") == count, class)
end
results(size("[]]"), size("[^]]"), size("[a-]"), size("[z-a]"), size("[%]-a]"), size("%g"))(
  1, 255, 2, 0, 3, 1)
results(size("[\200-\255]"), size("[%d_-]"), size("."))(56, 12, 256)

-- Backtracking
results(match("aaab", "(a*)(a)b"))("aa", "a")
results(match("aaab", "(a-)(a?)b"))("aa", "a")
results(match("ab", "a?ab"))("ab")
results(match("a.b.c", "(.*)%.(.*)"))("a.b", "c")
results(match("  x y  ", "^%s*(.-)%s*$"))("x y")
results(match("aab", "a*b?a"))("aa")
results(match("ab1 ab;", "%a+;"))("ab;")
results(match("aaba", "(a+)b%1"))("a")
results(match("xaa", "()a-()$"))(2, 4)
results(match("a$b^", "a$b^"), match("ab", "^b"), match("*", "*"))("a$b^", nil, "*")
results(match("f(a(b)c)(", "%b()"), match("'a'b'", "%b''"), match("((", "%b()"))(
  "(a(b)c)", "'a'", nil)
results(gsub("the (cat)", "%f[%a]%a+%f[%A]", "<%0>"))("<the> (<cat>)", 2)
results(find("ab", "%f[%z]"))(3, 2)
results(match("aa", "()%1"))(nil)

-- Plain searches, starting positions and zero bytes
results(find("a.b", ".", 1, true))(2, 2)
results(find("abab", "ab", -2))(3, 4)
results(find(("a"):rep(20) .. "b", "aab"))(19, 21)
results(find(("a"):rep(20), "aab"), find("xa", "ab"))(nil, nil)
results(find("abc", "", 10))(4, 3)
results(find("abc", "^b", 2))(2, 2)
results(find("k=v", "(.)=()"))(1, 2, "k", 3)
results(find("a)", ")"))(2, 2)
results(find("a.b\0.", "\0."))(4, 5)
results(match("a\0b", "a\0c"), match("a\0b", "a%zb"))("a", "a\0b")

-- A flaw is an error only once a match gets to it.
for flaw, message in pairs{
  ["%"] = "malformed pattern (ends with '%')",
  ["[a"] = "malformed pattern (missing ']')",
  ["[^]"] = "malformed pattern (missing ']')",
  ["%fa"] = "missing '[' after '%f' in pattern",
  ["%b("] = "unbalanced pattern",
  ["%1"] = "invalid capture index",
  ["(%1)"] = "invalid capture index",
  [")"] = "invalid pattern capture",
  ["("] = "unfinished capture",
  [("()"):rep(33)] = "too many captures",
} do
  results(match("y", "x" .. flaw))(nil)
  failure(message, match, "x", "x" .. flaw)
end
assert(select("#", match("", ("()"):rep(32))) == 32)

-- gmatch
local function all(text, pattern)
  local found = {}
  for piece in text:gmatch(pattern) do found[#found + 1] = piece end
  return table.concat(found, "|")
end
results(all("ab,,c", "[^,]*"), all("ab", "()"), all("^a^b", "^."))("ab|||c|", "1|2|3", "^a|^b")
local one, other = ("a b"):gmatch("%a"), ("c d"):gmatch("%a")
results(one(), other(), one(), other(), one())("a", "c", "b", "d")

-- gsub
results(gsub("abc", "", "-"))("-a-b-c-", 4)
results(gsub("abc", "b*", "-"))("-a--c-", 4)
results(gsub("aaa", "^a", 1))("1aa", 1)
results(gsub("aaa", "a", "b", 2))("bba", 2)
results(gsub("aaa", "a", "b", -1))("aaa", 0)
results(gsub("k=v", "(.)=()(.)", "%3%2%1%%%x%0"))("v3k%xk=v", 1)
results(gsub("a", "a", "%1%"))("a\0", 1)
results(gsub("a", "(a", "b"))("b", 1)
results(gsub("abc", ".", setmetatable({a = 1.5, b = false}, {__index = {c = "C"}})))("1.5bC", 3)
results(gsub("ab", "()(.)", function(at, letter) return at == 2 and letter:upper() end))("aB", 2)
results(gsub("ab cd", "%a+", function() gsub("x yyy z", "%a+", "") end))("ab cd", 2)
results(gsub("b", "a", "%2"))("b", 0)
failure("invalid capture index", gsub, "a", "a", "%2")
failure("invalid replacement value (a table)", gsub, "a", "a", {a = {}})
failure("bad argument #3 to '?' (string/function/table expected)", gsub, "a", "b", true)

-- More patterns than the cache holds
for i = 1, 600 do assert(match("<" .. i .. ">", "^<(" .. i .. ")") == tostring(i)) end
