local log
local function proxy(name)
  local object = newproxy(true)
  getmetatable(object).__gc = function() log[#log + 1] = name end
  return object
end
local function finalized(make)
  collectgarbage()
  log = {}
  collectgarbage("stop")
  make()
  collectgarbage()
  return table.concat(log, " ")
end
local logging = {__gc = function(object) log[#log + 1] = object.name end}

assert(finalized(function() proxy("a") proxy("b") proxy("c") end) == "c b a")

-- A userdata's __gc is looked up when it dies; a table's must be there when the metatable is set.
assert(finalized(function() getmetatable(proxy("a")).__gc = nil end) == "")
assert(finalized(function()
  local metatable = {}
  setmetatable({name = "early"}, metatable)
  metatable.__gc = logging.__gc
  setmetatable({name = "late"}, metatable)
end) == "late")
assert(finalized(function() debug.setmetatable(newproxy(), getmetatable(proxy("a"))) end) == "a a")

-- One collection is enough for a chain and for a cycle.
assert(finalized(function()
  local first = setmetatable({name = 1}, logging)
  local last = first
  for i = 2, 5 do last = setmetatable({name = i, next = last}, logging) end
  first.next = last
end) == "5 4 3 2 1")

-- A revived object is whole, and is not finalized again.
local revived
assert(finalized(function()
  setmetatable({child = {7}}, {__gc = function(object) revived, log[1] = object, "once" end})
end) == "once")
assert(revived.child[1] == 7)
assert(finalized(function() setmetatable(revived, getmetatable(revived)) revived = nil end) == "")

-- A finalizer sees its object as a weak key, but no longer as a weak value.
local notes, cache = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
assert(finalized(function()
  local object = newproxy(true)
  notes[object], cache[1] = "note", object
  getmetatable(object).__gc = function(dead)
    for i = 1, 50 do notes[i] = i end
    for i = 1, 50 do notes[i] = nil end
    log = {notes[dead], tostring(next(notes) == dead), tostring(cache[1])}
  end
end) == "note true nil")
collectgarbage()
assert(next(notes) == nil)

-- An error comes out of the collection, and the other finalizers still run.
log = {}
local function fail()
  proxy("after")
  getmetatable(newproxy(true)).__gc = function() error("in __gc", 0) end
end
collectgarbage("stop")
fail()
assert(select(2, pcall(collectgarbage)) == "in __gc")
collectgarbage()
assert(log[1] == "after")

-- A finalizer cannot yield.
local thread = coroutine.create(function()
  collectgarbage("stop")
  getmetatable(newproxy(true)).__gc = function() coroutine.yield() end
  collectgarbage()
end)
assert(select(2, coroutine.resume(thread)):find("attempt to yield across"))

assert(getmetatable(newproxy()) == nil and type(newproxy(false)) == "userdata")
assert(select(2, pcall(newproxy, io.stdout)):find("boolean or proxy expected"))
assert(not pcall(newproxy, newproxy()))
