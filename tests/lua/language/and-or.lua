-- and, or and not give the same value in every place, and disturb no other local.
local shapes = {
  {"a and b or c", function(a, b, c) if a then if b then return b end end return c end},
  {"b or a and c", function(a, b, c) if b then return b elseif a then return c end return a end},
  {"(b or c) and a", function(a, b, c) if b then return a elseif c then return a end return c end},
  {"not b and a", function(a, b) if b then return false end return a end},
  {"not (b or a)", function(a, b) if a then return false elseif b then return false end
    return true end},
  {"b == c or a", function(a, b, c) if b == c then return true end return a end},
  {"b ~= a and 7", function(a, b) if b == a then return false end return 7 end},
  {"b and nil or a", function(a) return a end},
  {"same(b) or same(a)", function(a, b) if b then return b end return a end},
}
local places = {
  "return E", "local r = E; return r", "a = E; return a", "b = E; return b",
  "local t = {}; t.r = E; return t.r", "return same(E)", "return ({E})[1]",
  "local function get() return a end a = E; return get()",
  "if E then return E end return E", "for _ = 1, 1 do c = E end return c",
}
local values = {nil, false, 1}

for _, shape in ipairs(shapes) do
  local expression, expected = shape[1], shape[2]
  for _, place in ipairs(places) do
    local source = place:gsub("E", expression)
    local compiled = assert(loadstring("local same, a, b, c = ... " .. source))
    for case = 0, 17 do
      local a, b, c = values[case % 3 + 1], values[math.floor(case / 3) % 3 + 1], case > 8 and 3
      if b then b = 2 end
      assert(compiled(function(x) return x, "extra" end, a, b, c) == expected(a, b, c), source)
    end
  end
end

local function two() return 1, 2 end
do
  local target, neighbour = nil, "kept"
  target = target or two()
  assert(target == 1 and neighbour == "kept")
  local first, second = nil or two()
  assert(first == 1 and second == nil and select("#", true and two()) == 1)
end

local nan = 0 / 0
assert(not (nan < 1) and not (1 <= nan) and not (nan > 1) and not (1 >= nan) and nan ~= nan)
local five = 5
assert(4 < five and 5 <= five and 6 > five and 5 >= five and not (5 < five) and nil ~= five)
