-- `..` remembers its results for short strings that have been keys. More pairs meet than it can hold.
local names, seen = {}, {}
for i = 1, 1500 do
  names[i] = i % 50 == 0 and ("n"):rep(i / 25) or "n" .. i
  seen[names[i]] = true
end
for _ = 1, 3 do
  for _, name in ipairs(names) do
    assert("on_" .. name == table.concat { "on_", name })
    assert(name .. "on_" == table.concat { name, "on_" })
    assert("at_" .. name:upper():lower() == table.concat { "at_", name })
  end
end
