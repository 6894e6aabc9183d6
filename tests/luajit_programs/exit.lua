kept = newproxy(true)
getmetatable(kept).__gc = function() print("finalized") end
coroutine.wrap(function() os.exit(3, true) end)()
