-- Each turn of each kind of loop has its own locals, however the turn ends.
local LOOPS = {"for i = 1, 3 do %s end", "for i = 0.5, 3 do %s end",
  "for i in ipairs{1, 1, 1} do %s end", "for i in pairs{1, 1, 1} do %s end",
  "for i in ('123'):gmatch('.') do %s end", "while n < 3 do local i = n; %s end",
  "repeat local i = n; %s until (function() return i end)() > 1"}
local CAPTURES = {"keep(function() return i end)", "keep(function() i = i + 1 return i end)",
  "local v; keep(function() v = (v or i) + 1 return v end)",
  "do local v = i; keep(function() return v end); v = v * 2 end",
  "keep(function() return (function() return i end)() end); i = i + 0.25"}
local ENDS = {"", "if n == 2 then break end", "if n == 2 then return end",
  "if n == 2 then error() end", "if n == 2 then coroutine.yield() end"}
for _, loop in ipairs(LOOPS) do
  for _, capture in ipairs(CAPTURES) do
    for _, ending in ipairs(ENDS) do
      local source = loop:format(("%s; n = n + 1; %s"):format(capture, ending))
      local body = assert(loadstring("local n, keep = 0, ...; " .. source .. " local a, b, c = 0"))
      local kept = {}
      for _ = 1, 4 do
        coroutine.resume(coroutine.create(body), function(f) kept[#kept + 1] = f end)
      end
      for _, f in ipairs(kept) do io.write(f(), " ", f(), " ") end
      print(source)
    end
  end
end
