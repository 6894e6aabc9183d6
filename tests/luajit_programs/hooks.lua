-- One hook holds for all coroutines: older ones, newer ones, and whichever sets or clears it.
local seen = {}
local function note(_, line) seen[#seen + 1] = line end
local older = coroutine.wrap(function()
  coroutine.yield()
  debug.sethook()
  coroutine.yield(debug.gethook())
  debug.sethook(note, "l")
end)
debug.sethook(note, "l")
older()
coroutine.wrap(function()
  seen.inherited = debug.gethook() == note
end)()
local cleared = older()
older()
debug.sethook(coroutine.create(note))
local lines = {}
for _, line in ipairs(seen) do lines[line] = true end
print(lines[5], lines[6], lines[7], lines[13], lines[16], lines[17], lines[18])
print(seen.inherited, cleared, (debug.gethook()))

jit.off()
debug.sethook(function() debug.sethook() error("over the quota", 0) end, "", 1000)
print(coroutine.resume(coroutine.create(function() while true do end end)))
