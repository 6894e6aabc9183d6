-- Each of 200 message types has a generated encoder, and a stream mixes them.
local encoders, messages = {}, {}
for t = 1, 200 do
  local lines = {"return function(m, out)"}
  for f = 1, 4 + t % 8 do
    lines[#lines + 1] = ("if m.f%d ~= nil then out[#out + 1] = %d; out[#out + 1] = m.f%d end"):format(f + t % 9, f, f + t % 9)
  end
  encoders[t] = assert(loadstring(table.concat(lines, "\n") .. " end"))()
end
local seed = 23
local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
for i = 1, 5000 do
  messages[i] = {type = random(200)}
  for f = 1, 20 do if random(3) > 1 then messages[i]["f" .. f] = random(2) == 1 and f or "text" end end
end
local size = 0
for pass = 1, 200 do
  for _, message in ipairs(messages) do local out = {} encoders[message.type](message, out) size = size + #out end
end
print(size)
