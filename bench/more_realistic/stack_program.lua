-- A tariff held as a program of about 400 instructions for a stack machine, with jumps and a loop.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(19)

local FIELDS = { "minutes", "messages", "megabytes", "roaming", "months" }
local program = {}
local function emit(operation, operand)
  program[#program + 1] = { operation = operation, operand = operand }
  return program[#program]
end
for _ = 1, 36 do
  emit("field", FIELDS[random(5)]) emit("push", random(100))
  local skip = emit("jump_unless_above")
  emit("field", FIELDS[random(5)]) emit("push", random(9)) emit("multiply") emit("charge")
  local done = emit("jump")
  skip.operand = #program + 1
  emit("push", random(20)) emit("charge")
  done.operand = #program + 1
end
emit("field", "lines")
local again = #program + 1
emit("push", 7) emit("charge") emit("count_down", again) emit("stop")
freeze(program)

local stack = {}
local function run(usage)
  local pc, top, total = 1, 0, 0
  while true do
    local instruction = program[pc]
    local operation, operand = instruction.operation, instruction.operand
    pc = pc + 1
    if operation == "push" then top = top + 1; stack[top] = operand
    elseif operation == "field" then top = top + 1; stack[top] = usage[operand]
    elseif operation == "multiply" then top = top - 1; stack[top] = stack[top] * stack[top + 1]
    elseif operation == "charge" then total = total + stack[top]; top = top - 1
    elseif operation == "jump" then pc = operand
    elseif operation == "jump_unless_above" then
      top = top - 2
      if stack[top + 1] <= stack[top + 2] then pc = operand end
    elseif operation == "count_down" then
      stack[top] = stack[top] - 1
      if stack[top] > 0 then pc = operand end
    else return total end
  end
end

local usages = {}
for i = 1, 5000 do
  usages[i] = { lines = random(4) }
  for _, field in ipairs(FIELDS) do usages[i][field] = random(100) end
end
local sum = 0
for _ = 1, 150 do
  for i = 1, #usages do sum = sum + run(usages[i]) end
end
print(sum)
