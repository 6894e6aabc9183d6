-- Values, statuses and nesting, as in Lua 5.1.
local expect = require "outcomes"
local results, failure = expect.results, expect.failure
local create, resume, yield = coroutine.create, coroutine.resume, coroutine.yield
local status, wrap = coroutine.status, coroutine.wrap

local echo = create(function(...) return yield(yield(...)) end)
results(status(echo), resume(echo, 1, nil))("suspended", true, 1, nil)
results(resume(echo))(true)
results(status(echo), resume(echo, nil, nil, 3))("suspended", true, nil, nil, 3)
results(status(echo), resume(echo))("dead", false, "cannot resume dead coroutine")

-- The results of a yield are cut and padded as those of any call are.
local shapes = wrap(function()
  local a, b = yield()
  local list = {yield(a, b), yield()}
  return (yield(unpack(list)))
end)
shapes()
results(shapes(1))(1, nil)
shapes(2, 3)
results(shapes(4, 5))(2, 4, 5)
results(shapes(6, 7))(6)
failure("cannot resume dead coroutine", shapes)

local outer, inner
inner = create(function()
  yield(status(outer), status(inner), coroutine.running() == inner)
  yield(resume(outer))
  yield(resume(inner))
end)
outer = create(function() while true do yield(resume(inner)) end end)
results(resume(outer))(true, true, "normal", "running", true)
results(resume(outer))(true, true, false, "cannot resume normal coroutine")
results(resume(outer))(true, true, false, "cannot resume running coroutine")
results(coroutine.running())(nil)

local function chain(depth)
  return wrap(function()
    if depth == 0 then yield(0) return 100 end
    local below = chain(depth - 1)
    yield(below() + 1)
    return below() + 1
  end)
end
local top = chain(10)
results(top(), top())(10, 110)

-- Every frame continues, in order, also after more tail calls than are nested.
local function descend(depth)
  if depth == 0 then return yield("bottom") end
  if depth % 10 > 2 then return descend(depth - 1) end
  return descend(depth - 1) .. yield(depth)
end
local deep = wrap(descend)
results(deep(19), deep("a"), deep("b"), deep("c"), deep("d"), deep("e"), deep("f"))(
  "bottom", 1, 2, 10, 11, 12, "abcdef")

-- A closure shares a local with a coroutine that is suspended.
local sharing = wrap(function(n) yield(function() n = n + 1 end) return n end)
local increment = sharing(1)
increment()
results(sharing())(2)

failure("attempt to yield across metamethod/C-call boundary", yield)
failure("bad argument #1 to '?' (Lua function expected)", create, print)
failure("bad argument #1 to '?' (Lua function expected)", wrap)
failure("bad argument #1 to '?' (coroutine expected)", resume, {})
failure("bad argument #1 to '?' (coroutine expected)", status)

-- A built-in that calls Lua is a barrier only while it runs.
for _, through in ipairs{
  function(f) table.sort({1, 2}, f) end,
  function(f) string.gsub("a", "a", f) end,
  function(f) table.foreach({1}, f) end,
  function(f) table.foreachi({1}, f) end,
  function(f) package.preload[tostring(f)] = f; package.loaded[tostring(f)] = nil
    require(tostring(f)) end,
} do
  results(wrap(function()
    through(function() end)
    failure("attempt to yield across metamethod/C-call boundary", through, function() yield() end)
    yield("free")
  end)())("free")
end
