-- The `table` functions of Lua 5.1, on lists in every kind of storage.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function refuse() error("a metamethod ran") end
local builders = {
  function(...) return {...} end,
  function(...)
    local list = {}
    for i = select("#", ...), 1, -1 do list[i] = select(i, ...) end
    return list
  end,
  function(...) return setmetatable({label = 0, ...}, {__index = refuse, __newindex = refuse}) end,
}

for _, list_of in ipairs(builders) do
  for _, items in ipairs{{1, 2, 3}, {0.5, 1.5, 2.5}, {"a", "b", "c"}} do
    local a, b, c = unpack(items)
    local list = list_of(a, b, c)
    results(table.insert(list, "end"))()
    table.insert(list, 1, 0.25)
    table.insert(list, 3, false)
    results(unpack(list))(0.25, a, false, b, c, "end")
    results(table.remove(list), table.remove(list, 1), table.remove(list, 2))("end", 0.25, false)
    results(table.remove(list, 4))()
    results(table.remove(list, 0))()
    results(table.getn(list), table.maxn(list), table.concat(list, "-"))(
      3, 3, a .. "-" .. b .. "-" .. c)
    results(table.concat(list, 0, 2), table.concat(list, "", 3, 2))(b .. "0" .. c, "")
    table.insert(list, 6, "far")
    results(unpack(list, 3, 6))(c, nil, nil, "far")

    list = list_of(b, c, a)
    table.sort(list)
    results(unpack(list))(a, b, c)
    table.sort(list, function(x, y) return x > y end)
    results(unpack(list))(c, b, a)
    results(table.foreachi(list, function(i, item) if item == b then return i end end))(2)
    results(table.foreach(list, function(key, item) if item == a then return key end end))(3)
  end
end

local shifted = {"a"}
table.insert(shifted, -1, "m")
results(unpack(shifted, -1, 2))("m", nil, nil, "a")
results(table.remove({}))()
results(table.maxn({}), table.maxn({[-4] = 1, ["9"] = 1}), table.maxn({1, [7.5] = 1}))(0, 0, 7.5)
results(table.maxn({1, 2, nil, nil}))(2)
results(table.foreachi({1}, function() end))()

failure("wrong number of arguments to 'insert'", table.insert, {})
failure("wrong number of arguments to 'insert'", table.insert, {}, 1, 2, 3)
failure("bad argument #2 to '?' (number expected, got nil)", table.insert, {}, nil, 2)
failure("invalid value (boolean) at index 2 in table for 'concat'", table.concat, {1, true})
failure("invalid value (nil) at index 2 in table for 'concat'", table.concat, {1}, "", 1, 2)
failure("attempt to compare two table values", table.sort, {{}, {}})
failure("attempt to compare string with number", table.sort, {1, "a"})
failure("bad argument #2 to '?' (function expected, got number)", table.sort, {}, 1)
failure("'setn' is obsolete", table.setn, {}, 1)
