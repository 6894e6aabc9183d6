-- Lists of values are spread at the end of a list and cut to one anywhere else.
local function show(...)
  local parts = {}
  for i = 1, select("#", ...) do parts[i] = tostring((select(i, ...))) end
  return table.concat(parts, " ")
end
local function pass(...) return ... end

assert(show(pass()) == "" and show(pass(nil)) == "nil" and show(pass(1, nil, nil)) == "1 nil nil")
assert(show(pass(1, 2), pass(3, 4)) == "1 3 4" and show((pass(1, 2))) == "1")
assert(show(pass(), pass()) == "nil" and show((pass())) == "nil")

local function forms(first, ...)
  local a, b, c = ...
  local d = ...
  local e, f = ..., "f"
  first = ...
  return a, b, c, d, e, f, first, (...), #{...}, ...
end
assert(show(forms(0, 1, 2)) == "1 2 nil 1 1 f 1 1 2 1 2")
assert(show(forms()) == "nil nil nil nil nil f nil nil 0")

local function surplus(...) local a = 1, ...; local b, c = 2, 3, 4, pass(...); return a, b, c end
assert(show(surplus(7, 8)) == "1 2 3")

local function loops(...)
  local sum = 0
  for i = ..., ... do sum = sum + i end
  for _, value in select(3, ...) do sum = sum + value end
  return sum
end
assert(loops(4, 100, ipairs{10, 20}) == 34)

local object = {name = "o"}
function object:join(...) return self.name, ... end
assert(show(object:join(pass(1, 2))) == "o 1 2" and show(object:join"s") == "o s")

-- A function that never uses `...` gets Lua 5.0's `arg`. In any other it is a local that is nil.
local function old_style(first, ...) return first, arg.n, arg[1], arg[3] end
assert(show(old_style(1, 2, nil, 4)) == "1 3 2 4")
local function captures(...) return function() return arg.n end end
assert(captures(nil, nil)() == 2)
assert((function(...) local _ = ...; return arg end)(1) == nil)
assert(loadstring("return arg")(1) == arg)
