-- Positions at and beyond both ends, and patterns that can match nothing.
local POSITIONS = {-2 ^ 31, -40, -4, -3, -1, 0, 1, 2, 3, 4, 5, 40, 2 ^ 31, 1.9, "2"}
for _, text in ipairs{"", "a", "abc"} do
  for _, i in ipairs(POSITIONS) do
    for _, j in ipairs(POSITIONS) do print(text, i, j, text:sub(i, j), text:byte(i, j)) end
    print(text:match("().?", i), text:find("", i), text:find("c", i, true), text:find("%a*$", i))
  end
end

local ITEMS = {"", "a*", "[^,]*", "a-", ",?", "()", "(a?)", "^", "$", "%f[%a]", "%b,,", "(.*)"}
for _, text in ipairs{"", "a", "aa,,b,", ",^a$"} do
  for _, first in ipairs(ITEMS) do
    for _, second in ipairs(ITEMS) do
      local pattern = first .. second
      io.write(text, " ", pattern, " ")
      for a, b in text:gmatch(pattern) do io.write("<", a, "/", b or "", ">") end
      print(text:gsub(pattern, "[%0]"), text:gsub(pattern, {a = 1}, 2))
    end
  end
end
