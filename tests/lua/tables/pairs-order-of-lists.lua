-- native only
-- Lists built in various ways, some with gaps; lua5.1 and luajit walk all of these in ascending order.
local function order(t) local o = {} for k in pairs(t) do o[#o + 1] = k end return table.concat(o, " ") end
local function each(name, make) local s; for _ = 1, 3000 do s = order(make()) end print(name, s) end
each("explicit keys", function() return { [1] = "a", [2] = "b", [3] = "c" } end)
each("backwards 4", function() local t = {} for i = 4, 1, -1 do t[i] = i end return t end)
each("swap by nil", function() local t = { 1, 2, 3, 4, 5 } t[2] = nil; t[5] = nil; t[4] = nil; t[5] = 5; t[4] = 4; t[2] = 2 return t end)
each("refill with gap", function() local t = { 1, 2, 3, 4, 5, 6 } for i = 1, 6 do t[i] = nil end t[5] = 5; t[2] = 2; t[4] = 4 return t end)
each("slots", function() local t = { nil, nil, nil, nil } t[4] = 4; t[2] = 2; t[3] = 3 return t end)
each("trailing nil", function() local t = { 1, nil, 3, nil, 5, nil } return t end)
each("one missing", function() local t = {} for _, i in ipairs { 1, 2, 3, 5, 6, 8, 7 } do t[i] = i end return t end)
each("multiple assignment", function() local t = {} t[1], t[2], t[3], t[4] = 1, 2, 3, 4 return t end)
