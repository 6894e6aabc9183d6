-- Runs each of the interpreter's forms, since the C compiler makes what it has not seen run small and slow.
local rounds = tonumber((...))
local statements = {}
local function add(pattern, ...) statements[#statements + 1] = pattern:format(...) end

for _, operands in ipairs { { "i", "j" }, { "i", "3" }, { "3", "j" }, { "x", "y" }, { "x", "0.5" }, { "2", "y" } } do
  local left, right = unpack(operands)
  for operator in ("+-*/%"):gmatch(".") do add("r = %s %s %s", left, operator, right) end
  for operator in ("< <= > >= == ~="):gmatch("%S+") do
    add("if %s %s %s then r = 1 end", left, operator, right)
    add("if not (%s %s %s) then r = 1 else r = nil end", left, operator, right)
  end
end
for _, constant in ipairs { "nil", "true", "'west'", "record" } do
  add("if any == %s then r = not any end if any ~= %s then r = any and 1 or 2 end", constant, constant)
end
for field in ("abcdef"):gmatch(".") do
  add("r = record.%s record.%s = i r = record.%s", field, field, field)
  add("r = links.%s links.%s = links links.%s = false", field, field, field)
  add("r = floats.%s floats.%s = x r = module:%s()", field, field, field)
end
for _, list in ipairs { { "integers", "i" }, { "doubles", "x" }, { "objects", "record" }, { "objects", "true" } } do
  local name, item = unpack(list)
  add("r = %s[j] %s[j] = %s r = %s[2] %s[2] = %s r = #%s", name, name, item, name, name, item, name)
end
add "r = {} for k = 1, 3 do r[k] = k end for k = 3, 1, -1 do r[k] = r[k + 1] end"
add "counter = counter + 1 count = count + 1 count = 0 r = math.pi"
add "r = 3 while r > 0 do r = r - 1 end"
add "r = nothing(i, j) r = nothing(nothing()) r, any = pair(any) r = forward(i)"

assert(loadstring([[
  local rounds = ...
  local record, links, floats = {}, {}, {}
  for field in ("abcdef"):gmatch(".") do record[field], links[field], floats[field] = 1, false, 0.5 end
  local module, count = {}, 0
  for field in ("abcdef"):gmatch(".") do module[field] = function() return true end end
  local integers, doubles, objects = { 1, 2, 3, 4, 5 }, { 0.5, 1, 2, 3, 4 }, { {}, {}, {}, {}, {} }
  local values = { true, "west", "east", record, links }
  local function nothing() end
  local function pair(value) return count, value end
  local function forward(value) return pair(value) end
  counter = 0
  local function run(i, j, x, y, any)
    local r
    ]] .. table.concat(statements, "\n") .. [[

  end
  for round = 1, rounds do run(round % 7, round % 5 + 1, round % 4 / 4, round % 3 + 0.25, values[round % 6]) end
]]))(rounds)
