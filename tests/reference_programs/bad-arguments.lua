-- Each function that leaves the world alone, on up to three arguments of each type.
local FUNCTIONS = [[
assert error getfenv getmetatable ipairs newproxy next pairs rawequal rawget rawset select
setmetatable tonumber tostring type unpack coroutine.create coroutine.resume coroutine.status
coroutine.wrap debug.getfenv debug.getmetatable debug.getupvalue debug.setupvalue io.type os.getenv
os.difftime string.byte string.char string.find string.format string.gmatch string.gsub string.len
string.lower string.match string.rep string.reverse string.sub string.upper table.concat
table.foreach table.foreachi table.getn table.insert table.maxn table.remove table.setn table.sort
math.abs math.atan2 math.ceil math.floor math.fmod math.frexp math.ldexp math.log math.max math.min
math.modf math.pow math.random math.randomseed math.sqrt]]
local VALUES = {"nil", "true", "2", "-1.5", "'x'", "'1'", "{3, 1}", "function() end", "newproxy()"}

local function describe(...)
  local words = {}
  for i = 1, select("#", ...) do
    words[i] = tostring((select(i, ...))):gsub("0x%x+", ""):gsub("%-nan", "nan")
  end
  return table.concat(words, ", ")
end

local function try(name, arguments, left)
  local call = ("%s(%s)"):format(name, arguments)
  print(call, describe(pcall(loadstring("return " .. call, "=call"))))
  for _, value in ipairs(left > 0 and VALUES or {}) do
    try(name, arguments == "" and value or arguments .. ", " .. value, left - 1)
  end
end

for name in FUNCTIONS:gmatch("%S+") do
  -- The third argument of string.rep is an addition.
  try(name, "", (name:find("^math") or name == "string.rep") and 2 or 3)
end
