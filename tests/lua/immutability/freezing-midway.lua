-- native only
-- A table that is protected while compiled code is using it refuses the very next write.
local contents = require "contents"
local expect = require "outcomes"

local TURNS, MOMENT = 20000, 15000
local MESSAGES = {
  [table.freeze] = "attempt to modify a readonly table",
  [ujit.immutable] = "attempt to modify an immutable object",
  [ujit.seal] = "attempt to modify an immutable object",
}
-- A write in a loop over i, and how to read the i of the last one that succeeded.
local WRITES = {
  ["t.x = i"] = "t.x", ["t[1] = i"] = "t[1]", ["t[i] = i"] = "#t", ["t[0.5] = i"] = "t[0.5]",
  ["t[t] = i"] = "t[t]", ["t.x = t.x + 1"] = "t.x", ["rawset(t, 'x', i)"] = "t.x",
  ["table.insert(t, i)"] = "t[#t]", ["x = i"] = "t.x",
}

local function run(body, t, step)
  local loop = loadstring(([[
    local t, step, rawset, table = ...
    for i = 1, %d do step(i); %s end
  ]]):format(TURNS, body))
  return setfenv(loop, t)(t, step, rawset, table)
end

for protect, message in pairs(MESSAGES) do
  for write, read in pairs(WRITES) do
    local last_written = loadstring("local t = ... ; return " .. read)

    local t = {x = 0}
    expect.failure(message, run, write, t, function(i) if i == MOMENT then protect(t) end end)
    assert(last_written(t) == MOMENT - 1, write)

    t = {x = 0}
    local writer = coroutine.create(run)
    local ok, turn = coroutine.resume(writer, write, t, coroutine.yield)
    while ok do
      if turn == MOMENT then protect(t) end
      ok, turn = coroutine.resume(writer)
    end
    assert(turn:sub(-#message) == message and last_written(t) == MOMENT - 1, write)

    t = {x = 0}
    expect.failure(message, run, write, t, coroutine.wrap(function(i)
      while i < MOMENT do i = coroutine.yield() end
      protect(t)
    end))
    assert(last_written(t) == MOMENT - 1, write)
  end

  for _, moment in ipairs {1, 2, 50, MOMENT} do
    local t, calls, before = {}, 0, nil
    for i = 1, 5000 do t[i] = i * 7919 % 5003 end
    expect.failure(message, table.sort, t, function(a, b)
      calls = calls + 1
      if calls == moment then before = contents.pairs_of(protect(t)) end
      return a < b
    end)
    assert(contents.same_pairs(t, before))
  end
end

-- Compiled code sees changes to the children and the metatable of a frozen table.
for _, protect in ipairs {table.freeze, table.snapshot} do
  local child, metatable = {n = 1}, {__index = {inherited = 1}}
  local t = protect(setmetatable({child = child}, metatable))
  local total = 0
  for i = 1, TURNS do
    if i == MOMENT + 1 then child.n, metatable.__index = 2, {inherited = 3} end
    total = total + t.child.n + t.inherited
  end
  assert(total == 2 * MOMENT + 5 * (TURNS - MOMENT))
end

-- A copy that is taken in mid-loop gets none of the later writes.
for _, copy in ipairs {table.clone, table.snapshot, table.frozencopy} do
  local t, kept = contents.sequence(100), nil
  for i = 1, TURNS do
    t[1], t[0.5], t.x = i, i, i
    if i == MOMENT then kept = copy(t) end
  end
  assert(kept[1] == MOMENT and kept[0.5] == MOMENT and kept.x == MOMENT and t[1] == TURNS)
end

do
  local a, b, total = {1, x = 1}, {2.5, 3, y = 0, x = 10}, 0
  for i = 1, TURNS do
    if i == MOMENT + 1 then table.swap(a, b) end
    total = total + a[1] + a.x + #a
  end
  assert(total == 3 * MOMENT + 14.5 * (TURNS - MOMENT))
end
