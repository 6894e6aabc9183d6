-- Repeatable English-like text, and a checksum for what is made of it.
local prose = {}

local WORDS = {}
for word in ([[the a of to and in that is for it with as on by table value frozen loop trace
compiler string function closure interpreter memory collector program library garbage shape
reads writes returns becomes keeps changes quickly never always rarely small large constant
naïve café 1984 3.14 don't R&D x<y "quoted"]]):gmatch("%S+") do
  WORDS[#WORDS + 1] = word
end

function prose.words(random, count)
  local words = {}
  for i = 1, count do words[i] = WORDS[random(#WORDS)] end
  return table.concat(words, " ")
end

function prose.checksum(text)
  local sum = 0
  for i = 1, #text do sum = (sum * 31 + text:byte(i)) % 1000000007 end
  return sum
end

return prose
