-- A line hook sees the lines that it sees on lua5.1, and the same locals there.
local function trace(source, describe)
  local chunk, events = assert(loadstring(source, "=traced")), {}
  debug.sethook(function(_, line)
    if debug.getinfo(2, "S").source == "=traced" then
      events[#events + 1] = describe and describe() or line
    end
  end, "l")
  chunk()
  debug.sethook()
  return table.concat(events, " ")
end

local function visits(source, expected)
  local lines = trace(source)
  assert(lines == expected, lines .. " from " .. source)
end

visits("local a\nlocal b = 1\nlocal c\nlocal d\nb = 2", "2 3 5")
visits("if\ntype(1)\nthen\nx = 1\nelse\nx = 2\nend", "2 4 7")
visits("local n = 0\nwhile n < 2 do\nn = n + 1\nend", "1 2 3 2 3 2 4")
visits("local n = 0\nwhile n < 2 do\nn = n + 1\nif n == 2 then\nx = n\nend\nend",
  "1 2 3 4 2 3 4 5 6 2 7")
visits("local n = 0\nrepeat\nn = n + 1\nuntil n == 2", "1 3 4 3 4")
visits("while true do\nif type(1) then\nbreak\nend\nend\nx = 1", "2 3 6")
visits("if not rawget(_G, 0)\nor x then\nx = 1 end", "1 2 3")
visits("for i = 1, 2 do\nx = function() return i end\nend", "1 2 1 2 1 3")
visits("for i = 1, 3 do x = i end", "1 1 1 1")
visits("for _, v in ipairs{1, 2} do\nx = v\nend", "1 2 1 2 1 3")
visits("x = {\na = 1,\nb = 2,\n}", "1 2 3 4")
visits("x = {\n1,\n2\n}", "1 2 4")
visits("local function f()\nreturn\nend\nf(\n1\n)", "3 4 6 4 2 6")
visits("local function f(a)\nx = function() return a end\nend\nf()", "3 4 2 3")

local function locals()
  local names = {}
  while true do
    local name, value = debug.getlocal(3, #names + 1)
    if not name or name == "(*temporary)" then return "[" .. table.concat(names, ",") .. "]" end
    names[#names + 1] = type(value) == "number" and name .. "=" .. value or name
  end
end

local seen = trace("(function(a, b, ...)\nx = function() return a end\nreturn end)(1, 2)", locals)
assert(seen == "[] [a=1,b=2,arg] [a=1,b=2,arg]", seen)
seen = trace("local a, b = 1, 2\nreturn function() return b end", locals)
assert(seen == "[] [a=1,b=2]", seen)
