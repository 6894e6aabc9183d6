"""Programs that score inputs against frozen rules, in many styles."""

# Each rule goes both ways, independently of the others.
RULES = """
    local seed = 1
    local function random(n) seed = seed * 16807 %% 2147483647 return seed %% n + 1 end
    local function new_rules(count)
      local rules = {}
      for i = count, 1, -1 do
        rules[i] = {field = "f" .. random(8), limit = 20 + random(60), points = random(9),
                    next = rules[i + 1]}
      end
      return ujit.immutable(rules)
    end
    local rules, inputs = new_rules(%d), {}
    local named = {}
    for i, rule in ipairs(rules) do
      named["r" .. i] = {rule = rule, near = "r" .. i + 1, far = "r" .. i + 2}
    end
    ujit.immutable(named)
    for i = 1, 500 do
      inputs[i] = {}
      for j = 1, 8 do inputs[i]["f" .. j] = random(100) end
    end
"""
TEST = "if input[rule.field] > rule.limit then sum = sum + rule.points end  --> test\n"
WALKS = {
    "ipairs": f"for _, rule in ipairs(rules) do {TEST} end",
    "pairs": f"for _, rule in pairs(rules) do {TEST} end",
    "for": f"for i = 1, #rules do local rule = rules[i] {TEST} end",
    "index": f"local i = 1 while rules[i] do local rule = rules[i] {TEST} i = i + 1 end",
    "link": f"local rule = rules[1] while rule do {TEST} rule = rule.next end",
    "a chosen index": f"""
        local i = 1
        while rules[i] do
          local rule = rules[i]
          {TEST}
          i = input.f2 > rule.limit and i + 1 or i + 2
        end""",
    "names": f"""
        local name = "r1"
        while named[name] do
          local rule = named[name].rule
          {TEST}
          name = input.f2 > rule.limit and named[name].near or named[name].far
        end""",
    "next": f"""
        local key, rule = next(rules)
        while key do {TEST} key, rule = next(rules, key) end""",
    "an iterator": f"""
        local function step(list, i) if list[i + 1] then return i + 1, list[i + 1] end end
        for _, rule in step, rules, 0 do {TEST} end""",
    "a closure as iterator": f"""
        local function items(list) local i = 0 return function() i = i + 1 return list[i] end end
        for rule in items(rules) do {TEST} end""",
    "recursion": f"""
        local function from(rule, sum)
          if not rule then return sum end
          {TEST}
          return from(rule.next, sum) + 0
        end
        sum = from(rules[1], 0)""",
    "a real call": f"""
        for _, rule in ipairs(rules) do
          sum = sum + #("x"):gsub(".", tostring)
          {TEST}
        end""",
    "an inner loop": f"""
        for _, rule in ipairs(rules) do
          for _ = 0, input.f1 % 3 do {TEST} end
        end""",
    "an early return": f"""
        for _, rule in ipairs(rules) do
          {TEST}
          if sum == 50 then return sum end
        end""",
    "the best so far": f"""
        local best = rules[1]
        for _, rule in ipairs(rules) do
          {TEST}
          if input.f2 > rule.limit then best = rule end
        end
        sum = sum + best.points""",
}


def score(jit, count, walk, *options):
    return jit(RULES % count + f"""
        local function score(input)
          local sum = 0
          {walk}
          return sum
        end
        local total = 0
        for i = 1, N do total = total + score(inputs[i % 500 + 1]) end  --> outer
        print(total)""", *options)
