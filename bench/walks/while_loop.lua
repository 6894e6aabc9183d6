-- Walk frozen data with while: a stack program by its counter, and a chain by its links.
local freeze = ujit and ujit.immutable or function(t) return t end

local program = freeze {
  { op = "input" }, { op = "push", value = 3 }, { op = "mul" }, { op = "push", value = 7 },
  { op = "add" }, { op = "input" }, { op = "mul" },
}
local filters = freeze {
  scale = 0.5, offset = 1,
  next = { scale = 2, offset = -3, next = { scale = 0.25, offset = 0, next = { scale = 4, offset = 2 } } },
}

local stack = { 0, 0, 0 }

local function execute(code, input)
  local pc, top = 1, 0
  while code[pc] do
    local op = code[pc].op
    if op == "input" then top = top + 1; stack[top] = input
    elseif op == "push" then top = top + 1; stack[top] = code[pc].value
    elseif op == "add" then top = top - 1; stack[top] = stack[top] + stack[top + 1]
    else top = top - 1; stack[top] = stack[top] * stack[top + 1] end
    pc = pc + 1
  end
  return stack[top]
end

local function filter(stage, value)
  while stage do
    value = value * stage.scale + stage.offset
    stage = stage.next
  end
  return value
end

local sum = 0
for i = 1, 6000000 do sum = sum + filter(filters, execute(program, i % 50)) end
print(string.format("%.6e", sum))
