local function keep(name, finalizer)
  _G[name] = newproxy(true)
  getmetatable(_G[name]).__gc = finalizer or function() print(name) end
end
keep("first")
a_table = setmetatable({}, {__gc = function() print("table") end})
keep("failing", function() error("ignored") end)
keep("last")
collectgarbage()
print("end")
