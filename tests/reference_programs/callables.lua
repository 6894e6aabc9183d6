-- Values with and without `__call`, in every place that calls.
local function echo(self, ...) return type(self), select("#", ...), ... end
local proxy = newproxy(true)
getmetatable(proxy).__call = echo
local callable = setmetatable({}, {__call = echo})
local CALLEES = {callable, proxy, setmetatable({}, {__call = type}),
  setmetatable({}, {__call = callable}), setmetatable({}, {__call = 1}), {}, "text"}
local function with(event, f) return setmetatable({}, {[event] = f}) end
local PLACES = {
  function(f) return (f(1, nil)) end,
  function(f) return f(1, nil) end,
  function(f) return f(unpack{1, 2, 3}) end,
  function(f) return ({m = f}):m(1) end,
  function(f) return pcall(f, 1) end,
  function(f) return xpcall(f, tostring) end,
  function(f) return xpcall(error, f) end,
  function(f) for a, b in f, 1, 2 do return a, b end end,
  function(f) return with("__add", f) + 1 end,
  function(f) return -with("__unm", f) end,
  function(f) return with("__concat", f) .. "" end,
  function(f) return with("__lt", f) < with("__lt", f) end,
  function(f) return with("__eq", f) == with("__eq", f) end,
  function(f) return with("__index", f).x end,
  function(f) return tostring(with("__tostring", f)) end,
  function(f) return table.sort({1, 2}, f) end,
  function(f) return coroutine.wrap(function() return f(1) end)() end,
}
local function show(...)
  for i = 1, select("#", ...) do io.write(tostring((select(i, ...))):gsub("0x%x+", ""), " ") end
  io.write("\n")
end
for i, place in ipairs(PLACES) do
  for j, callee in ipairs(CALLEES) do
    for _ = 1, 10 do show(i, j, pcall(place, callee)) end
  end
end
