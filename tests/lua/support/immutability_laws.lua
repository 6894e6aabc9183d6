-- Properties of immutability. Each takes a seeded generator, and tries one random case.
local contents = require "contents"
local graphs = require "graphs"

local laws = {}

local function level_of(t)
  return ujit.isimmutable(t) and "immutable" or table.isfrozen(t) and "frozen" or "mutable"
end

local function graph_at_mixed_levels(random)
  local nodes = graphs.new(random, true)
  for _, node in ipairs(nodes) do
    local choice = random(12)
    if choice <= 2 then pcall(choice == 1 and table.freeze or ujit.immutable, node) end
  end
  local levels, pairs_before = {}, {}
  for i, node in ipairs(nodes) do
    levels[i], pairs_before[i] = level_of(node), contents.pairs_of(node)
  end
  return nodes, levels, pairs_before
end

function laws.all_or_nothing(random)
  local nodes, levels, before = graph_at_mixed_levels(random)
  local root = nodes[random(#nodes)]
  local reached, has_thread = graphs.reached(root)
  assert(pcall(random(4) == 1 and ujit.seal or ujit.immutable, root) == not has_thread)
  for i, node in ipairs(nodes) do
    if reached[node] and not has_thread then
      assert(level_of(node) == "immutable")
    elseif has_thread or type(node) == "table" then
      assert(level_of(node) == levels[i])
    end
    assert(contents.same_pairs(node, before[i]))
  end
end

-- Text that two graphs share if one is a faithful copy of the other.
local function describe(value, depth)
  if not graphs.is_table(value) then return value ~= value and "nan" or tostring(value) end
  if depth == 0 then return type(value) end
  local parts = {}
  for key, item in next, value do
    parts[#parts + 1] = describe(key, depth - 1) .. "=" .. describe(item, depth - 1)
  end
  table.sort(parts)
  return ("%s{%s}%s"):format(
    type(value), table.concat(parts, ","), describe(getmetatable(value), depth - 1))
end

function laws.frozen_copies_are_faithful(random)
  local nodes, levels, before = graph_at_mixed_levels(random)
  local root = nodes[random(#nodes)]
  local originals, has_thread = graphs.reached(root)
  local succeeded, copy = pcall(table.frozencopy, root)
  assert(succeeded == not has_thread)
  for i, node in ipairs(nodes) do
    assert(level_of(node) == levels[i] and contents.same_pairs(node, before[i]))
  end
  if not succeeded then return end
  local copies = graphs.reached(copy)
  assert(ujit.table.size(copies) == ujit.table.size(originals))
  assert(describe(copy, 3) == describe(root, 3))
  for node in pairs(originals) do assert((copies[node] or false) == ujit.isimmutable(node)) end
  for node in pairs(copies) do
    assert(ujit.isimmutable(node))
    assert(type(node) == "table" or table.snapshot(table.clone(node)) == node)
  end
end

local function shuffled_copy(random, t)
  local keys, copy = {}, {}
  for key in next, t do table.insert(keys, random(#keys + 1), key) end
  for _ = 1, random(4) - 1 do copy[graphs.key(random)] = 1 end
  for key in next, copy do copy[key] = nil end
  for _, key in ipairs(keys) do copy[key] = rawget(t, key) end
  return setmetatable(copy, getmetatable(t))
end

function laws.snapshots_are_equal_when_contents_are(random)
  local nodes = graphs.new(random, true)
  nodes[#nodes + 1] = contents.sequence(30 + random(40))
  for i = 1, #nodes do nodes[#nodes + 1] = shuffled_copy(random, nodes[i]) end
  local states = {}
  for i, node in ipairs(nodes) do
    local state = table.snapshot(node)
    assert(contents.same_pairs(state, node) and getmetatable(state) == getmetatable(node))
    assert(table.snapshot(state) == state and table.snapshot(table.clone(state)) == state)
    states[i] = state
  end
  local i = random(#nodes)
  for j, other in ipairs(nodes) do
    local same = contents.same_pairs(nodes[i], other)
      and getmetatable(nodes[i]) == getmetatable(other)
    assert(rawequal(states[i], states[j]) == same)
  end
end

function laws.lazy_copies_behave_as_eager_ones(random)
  local tables = {contents.sequence(random(3) * 20)}
  for i = 1, (random(3) - 1) * 20 do tables[1][i + 0.5] = i end
  local models, kept = {contents.pairs_of(tables[1])}, {}
  for _ = 1, 25 do
    local i, j, action = random(#tables), random(#tables), random(12)
    local t, model = tables[i], models[i]
    if action <= 2 then
      tables[#tables + 1], models[#tables + 1] = table.clone(t), contents.pairs_of(model)
    elseif action == 3 then
      kept[(random(2) == 1 and table.snapshot or table.frozencopy)(t)] = contents.pairs_of(model)
    elseif action == 4 then
      table.swap(t, tables[j])
      models[i], models[j] = models[j], model
    elseif action == 5 and random(4) == 1 then
      table.clear(t)
      models[i] = {}
    elseif action == 6 then
      model[#t + 1] = 7
      table.insert(t, 7)
    elseif action == 7 then
      model[#t] = nil
      table.remove(t)
    else
      local key = action == 8 and random(20) + 0.5 or graphs.key(random)
      local value = graphs.value(random)
      if random(4) == 1 then value = nil end
      t[key], model[key] = value, value
    end
  end
  for i, t in ipairs(tables) do assert(contents.same_pairs(t, models[i])) end
  for copy, model in pairs(kept) do assert(contents.same_pairs(copy, model)) end
end

local function random_tree(random, depth)
  local t = {}
  for _ = 1, random(3) - 1 do
    local key = depth > 0 and random(6) == 1 and random_tree(random, depth - 1)
      or ({1, 2, "a"})[random(3)]
    t[key] = depth > 0 and random(2) == 1 and random_tree(random, depth - 1) or random(2)
  end
  return t
end

function laws.value_maps_behave_as_maps_of_text(random)
  local map, model = table.valuemap(), {}
  for step = 1, 25 do
    local key = random_tree(random, 2)
    local text = describe(key, 3)
    if random(3) == 1 then ujit.immutable(key) end
    assert(map[key] == model[text])
    model[text] = random(4) > 1 and step or nil
    map[key] = model[text]
  end
  assert(ujit.table.size(map) == ujit.table.size(model))
  for key, value in pairs(map) do assert(model[describe(key, 3)] == value) end
end

return function(first_seed, last_seed)
  for name, law in pairs(laws) do
    for seed = first_seed, last_seed do
      local succeeded, message = xpcall(law, debug.traceback, graphs.generator(seed))
      if not succeeded then error(("%s, seed %d: %s"):format(name, seed, message), 0) end
    end
  end
end
