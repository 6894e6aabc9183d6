-- native only
local path = os.tmpname()
local function drop_unflushed() assert(io.open(path, "w")):write("written") end
drop_unflushed()
collectgarbage()
assert(assert(io.open(path)):read("*a") == "written")

-- More files than a process may have open.
for _ = 1, 50000 do assert(io.open(path)) end

-- A finalizer can still use a file that only its own object reaches.
local function drop_owner()
  local file = assert(io.open(path, "w"))
  getmetatable(newproxy(true)).__gc = function() assert(file:write("late") and file:close()) end
end
drop_owner()
collectgarbage()
collectgarbage()
assert(assert(io.open(path)):read("*a") == "late")
assert(os.remove(path))
