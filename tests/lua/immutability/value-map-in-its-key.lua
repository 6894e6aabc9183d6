-- The key is copied before it is stored, so the copy must not see the new pair.
for _, count in ipairs {3, 100} do
  for _, wrapped in ipairs {false, true} do
    local map = table.valuemap()
    for i = 1, count do map[-i] = i end
    map[wrapped and {map} or map] = "new"

    local copy
    for key, value in pairs(map) do
      if value == "new" then copy = wrapped and key[1] or key end
    end
    assert(ujit.isimmutable(copy) and ujit.table.size(copy) == count)
    assert(ujit.table.size(map) == count + 1 and map[wrapped and {copy} or copy] == "new")
  end
end
