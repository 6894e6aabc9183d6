-- Seeded random numbers and graphs of tables, for property tests.
local graphs = {}

function graphs.generator(seed)
  local state = seed * 7919 % 2147483646 + 1
  return function(count)
    state = state * 48271 % 2147483647
    return state % count + 1
  end
end

local function leaf() end
local KEYS = {1, 2, 3, 4, 5, 50, -1, 0.5, "a", "b", "c", "d", "e", "f", true, false, leaf}
local VALUES = {0, 1, 2, 1.5, 2^53, 0/0, "a", "b", "", true, false, leaf}

function graphs.key(random) return KEYS[random(#KEYS)] end
function graphs.value(random) return VALUES[random(#VALUES)] end

-- A list of tables with cycles, shared parts, tables as keys, metatables and snapshots.
function graphs.new(random, with_threads)
  local nodes = {}
  for i = 1, random(8) do nodes[i] = {} end
  local table_count = #nodes
  local function part(plain)
    if with_threads and random(30) == 1 then return coroutine.create(leaf) end
    return random(3) == 1 and nodes[random(#nodes)] or plain(random)
  end
  for _ = 1, random(24) do
    local node, action = nodes[random(table_count)], random(10)
    if action == 1 then
      setmetatable(node, nodes[random(#nodes)])
    elseif action == 2 then
      nodes[#nodes + 1] = table.snapshot(node)
    else
      node[part(graphs.key)] = part(graphs.value)
    end
  end
  return nodes
end

function graphs.is_table(value)
  return type(value) == "table" or type(value) == "tstate"
end

-- The set of the tables that `root` reaches, and whether it reaches a thread.
function graphs.reached(root)
  local tables, has_thread = {}, false
  local function reach(value)
    has_thread = has_thread or type(value) == "thread"
    if graphs.is_table(value) and not tables[value] then
      tables[value] = true
      for key, item in next, value do
        reach(key)
        reach(item)
      end
      reach(getmetatable(value))
    end
  end
  reach(root)
  return tables, has_thread
end

return graphs
