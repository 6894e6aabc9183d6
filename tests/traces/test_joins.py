"""Code grows with the program and its frozen data, and not with the paths through them."""

import pytest

from tools.tracing.model import families
from tools.tracing.usage import in_use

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


def joins(run):
    return [each for trace in run.log.traces for each in trace.operations if each.is_join]


def loads_at(run, tag, trace):
    return [load for load in trace.loads if load.place == run.place(tag)]


@pytest.mark.parametrize("walk", WALKS)
def test_every_rule_folds_with_a_few_bridges_each(jit, walk):
    run = score(jit, 40, WALKS[walk])
    family = run.root("outer").family
    outcomes = {load.outcome for trace in family for load in loads_at(run, "test", trace)
                if load.expression.startswith("rule.")}
    assert outcomes == {"folded"}
    assert joins(run) and 40 <= len(family) <= 40 * 10
    assert run.aborts == []


def test_bridges_and_code_grow_linearly_with_the_rules(jit):
    sizes = {}
    for count in (100, 200, 400):
        family = score(jit, count, WALKS["ipairs"]).root("outer").family
        assert count <= len(family) <= 3 * count
        sizes[count] = sum(len(trace.operations) for trace in family)
    assert sizes[400] < 2.5 * sizes[200] < 6.25 * sizes[100]


def test_a_join_allocates_neither_inlined_frames_nor_numbers(jit):
    run = score(jit, 100, WALKS["ipairs"])
    tests = [operation for trace in run.root("outer").family
             if any(each.is_join for each in trace.operations)
             for operation in trace.operations.at(run.place("test"))]
    assert len(tests) > 100
    assert [operation for operation in tests if operation.name.startswith(("new", "call"))] == []


def test_independent_branches_of_plain_code_join_too(jit):
    branches = "\n".join(f"if seed % {100 + i} < 50 then sum = sum + {i} end" for i in range(60))
    run = jit(f"""
        local seed, sum = 1, 0
        for _ = 1, 10 * N do
          seed = seed * 16807 % 2147483647
          {branches}
        end
        print(sum)""")
    assert joins(run) and len(run.bridges) < 60 * 4


def test_few_paths_get_no_join(jit):
    run = jit("""
        local sum = 0
        for i = 1, N do
          sum = sum + i
          if i % 3 == 0 then sum = sum + 1 elseif i % 5 == 0 then sum = sum + 2 end
        end
        print(sum)""")
    assert run.bridges and joins(run) == []


def with_tenants(count):
    return RULES % 1 + f"""
        local tenants = {{}}
        for i = 1, {count} do tenants[i] = new_rules(3) end
        local function score(rules, input)
          local sum = 0
          {WALKS["ipairs"]}
          return sum
        end"""


def test_each_hot_table_of_many_gets_its_own_code(jit):
    run = jit(with_tenants(20) + """
        local total = 0
        for i = 1, 10 * N do
          total = total + score(tenants[random(20)], inputs[i % 500 + 1])  --> outer
        end
        print(total)""")
    family = run.root("outer").family
    versions = {guard.text.split(", ", 1)[1].split(" -- ")[0] for trace in family
                for guard in trace.operations.starting("guard_value") if "frozen{" in guard.text}
    folding = [trace for trace in family
               if any(load.outcome == "folded" for load in loads_at(run, "test", trace))]
    assert versions and len(folding) >= 20


def test_thousands_of_cold_tables_get_no_code(jit):
    run = jit(with_tenants(3000) + """
        local total = 0
        for i = 1, 10 * N do total = total + score(tenants[i % 3000 + 1], inputs[i % 500 + 1]) end
        print(total)""")
    assert len(run.log.traces) < 30


def test_data_that_is_replaced_all_the_time_stops_being_compiled(jit):
    run = jit(RULES % 1 + f"""
        local function score(input)
          local sum = 0
          {WALKS["ipairs"]}
          return sum
        end
        local total = 0
        for version = 1, 200 do
          rules = new_rules(4)
          for i = 1, 5000 do total = total + score(inputs[i % 500 + 1]) end
        end
        print(total)""")
    assert len(run.log.traces) < 200


def test_a_program_held_as_data_becomes_code_with_its_own_loop(jit):
    run = jit("""
        local program = ujit.immutable{
          {op = "add", n = 3}, {op = "halve_if_even"}, {op = "add", n = 1},
          {op = "again", to = 2}, {op = "stop"}}
        local function run(x, turns)
          local pc = 1
          while true do
            local instruction = program[pc]  --> fetch
            local op = instruction.op
            pc = pc + 1
            if op == "add" then x = x + instruction.n
            elseif op == "halve_if_even" then if x % 2 == 0 then x = x / 2 end
            elseif op == "again" then
              turns = turns - 1
              if turns > 0 then pc = instruction.to end
            else return x end
          end
        end
        local sum = 0
        for i = 1, N do sum = sum + run(i, 20 + i % 50) end  --> outer
        print(sum)""")
    family = run.root("outer").family
    outcomes = {load.outcome for trace in family for load in loads_at(run, "fetch", trace)}
    assert outcomes == {"folded"}
    assert len(family) < 100


def test_a_callback_without_a_lua_loop_around_it_folds(jit):
    run = jit(RULES % 100 + f"""
        local total, count = 0, 0
        local function score()
          count = count + 1
          local input, sum = inputs[count % 500 + 1], 0
          {WALKS["ipairs"]}
          total = total + sum  --> callback
        end
        string.gsub(("x"):rep(N), ".", score)
        print(total)""")
    [entry] = [root for root in in_use(run.log)
               if root.kind == "entry" and run.place("callback") in set().union(
                   *(trace.places for trace in root.family))]
    folded = [load for trace in families([entry]) for load in loads_at(run, "test", trace)
              if load.expression == "rule.limit" and load.outcome == "folded"]
    assert len(folded) >= 100


def test_a_walk_in_a_circle_can_be_stopped(native):
    assert native.output("""
        local a, b = {}, {}
        a.next, b.next = b, a
        print(require("frostlua.sandbox").run([[
          local function walk(node, steps)
            while steps ~= 0 do node, steps = node.next, steps - 1 end
          end
          for i = 1, 5000 do walk(ring, 100) end
          for i = 1, 5000 do walk(ring, i == 5000 and -1 or 100) end
        ]], {env = {ring = ujit.immutable(a)}, max_time = 1}))
        """) == "false\ttime limit exceeded\n"


@pytest.mark.parametrize("walk", ["ipairs", "pairs", "for"])
def test_a_list_that_had_to_wait_is_unrolled_on_every_path(jit, walk):
    # Two tests in a row put a label inside the iteration that begins the wait.
    body = WALKS[walk].replace(TEST, f"{TEST} if input.f1 > 50 then sum = sum + 1 end")
    run = score(jit, 100, body, "-Otrip_wait=100", "-Ocopy_length=0")
    folded = [load for trace in run.root("outer").family for load in loads_at(run, "test", trace)
              if load.expression == "rule.limit" and load.outcome == "folded"]
    assert len(folded) >= 100


def test_many_hot_tables_all_get_their_own_code(jit):
    # Other tables take identities in between, so that some of these meet in one entry.
    run = jit(with_tenants(100) + """
        local total, seen = 0, {}
        for i = 1, 100 do
          for _ = 1, random(400) do seen[{}] = true end
          seen[tenants[i]] = true
        end
        for i = 1, 100 * N do
          total = total + score(tenants[random(100)], inputs[i % 500 + 1])  --> outer
        end
        print(total)""", "-Oversion_uses=100")
    # Each version notes its use under its own number.
    numbers = {store.text.split(", ")[1] for trace in families(in_use(run.log))
               for store in trace.operations.starting("setarrayitem_gc")
               if [load.outcome for load in loads_at(run, "test", trace)
                   if load.expression == "rule.limit"] == ["folded"] * 3}
    assert len(numbers) == 100


def test_a_table_that_stands_out_late_in_a_crowd_gets_a_version(jit):
    run = jit(with_tenants(1000) + """
        local total = 0
        for i = 1, 100 * N do
          local tenant = tenants[i > 20 * N and i % 2 == 0 and 7 or i % 1000 + 1]
          total = total + score(tenant, inputs[i % 500 + 1])
        end
        print(total)""")
    reasons = [event.reason for event in run.invalidations]
    assert any("a table of many has become hot" in reason for reason in reasons)
    assert any(load.outcome == "folded" for trace in families(in_use(run.log))
               for load in loads_at(run, "test", trace))
    assert len(run.log.traces) < 80


def test_a_crowd_that_the_interpreter_has_seen_costs_no_second_compilation(jit):
    run = jit(with_tenants(1000) + """
        local total = 0
        for i = 1, 100 * N do
          total = total + score(tenants[i % 1000 + 1], inputs[i % 500 + 1])  --> serve
        end
        print(total)""")
    assert run.root("serve").bridges
    assert not any("no table of many" in event.reason for event in run.invalidations)


def test_a_join_keeps_the_class_of_the_input(jit):
    run = score(jit, 60, WALKS["ipairs"], "-Ocopy_length=0")
    operations = run.root("outer").operations
    assert sum(each.is_join for each in operations) >= 59
    assert len(operations.starting("guard_nonnull_class")) < 60 + 15
    assert operations.starting("force_token") == []


def test_a_flag_that_each_path_knows_costs_no_second_bridge(jit):
    run = score(jit, 60, """
        for _, rule in ipairs(rules) do
          local passes = true
          if input[rule.field] <= rule.limit then passes = false end
          if passes then sum = sum + rule.points end
        end""", "-Ocopy_length=0")
    assert 60 <= len(run.root("outer").bridges) < 75


def test_a_place_that_sees_only_new_tables_lets_them_stay_unallocated(jit):
    run = jit("""
        local function step(state) return ujit.immutable{count = state.count + 1} end
        local state, history = ujit.immutable{count = 0}, {}
        for i = 1, 20 * N do
          state = step(state)  --> step
          if i % 64 == 0 then history[i % 256 + 1] = state end
        end
        print(state.count)""")
    assert any("no table of many is hot" in event.reason for event in run.invalidations)
    assert run.loop("step").body.allocations == []


def test_a_recursion_by_names_folds_without_a_copy_for_each_way(jit):
    run = jit("""
        local roles = {}
        for i = 1, 12 do
          roles["role" .. i] = {limit = 60 + i,
                                parents = i > 2 and {"role" .. i - 1, "role" .. i - 2} or {}}
        end
        ujit.immutable(roles)
        local function allows(name, level)
          local role = roles[name]
          if level == role.limit then return true end  --> limit
          for _, parent in ipairs(role.parents) do
            if allows(parent, level) then return true end
          end
          return false
        end
        local count = 0
        for i = 1, N do
          if allows("role12", i % 100) then count = count + 1 end  --> outer
        end
        print(count)""")
    walked = {load.outcome for trace in run.root("outer").family
              for load in loads_at(run, "limit", trace)}
    assert walked == {"folded"}
    assert len(run.bridges) < 12 * 30


SHARED_PARTS = {
    "tables": """
        local function new_part(i, below) return ujit.immutable{limit = 20 + i, below, below} end
        local function weigh(part, input)
          local sum = input[part.limit] > 50 and 1 or 2
          for _, below in ipairs(part) do sum = sum + weigh(below, input) end
          return sum
        end""",
    "closures": """
        local function new_part(i, below)
          local parts = ujit.immutable{below, below}
          return function(input)
            local sum = input[20 + i] > 50 and 1 or 2
            for _, part in ipairs(parts) do sum = sum + part(input) end
            return sum
          end
        end
        local function weigh(part, input) return part(input) end""",
}


@pytest.mark.parametrize("kind", SHARED_PARTS)
def test_a_part_with_several_parents_is_not_copied_for_each_way_to_it(jit, kind):
    run = jit(SHARED_PARTS[kind] + """
        local top, inputs, total = nil, {}, 0
        for i = 1, 10 do top = new_part(i, top) end
        for i = 1, 97 do
          inputs[i] = {}
          for j = 1, 30 do inputs[i][j] = i * j * j % 101 end
        end
        for i = 1, N do total = total + weigh(top, inputs[i % 97 + 1]) end
        print(total)""")
    ways = 2 ** 10
    assert 10 <= len(run.bridges) < ways / 2


def test_no_label_stands_where_the_other_way_of_a_test_cannot_arrive(jit):
    run = jit(RULES % 100 + """
        local function points(rule)
          local points = rule.points
          if rule.limit > 50 then points = 2 * points end  --> callee
          return points  --> result
        end
        local function score(input)
          local sum = 0
          for _, rule in ipairs(rules) do
            if input[rule.field] > rule.limit then sum = sum + points(rule) end
          end
          return sum
        end
        local total = 0
        for i = 1, N do total = total + score(inputs[i % 500 + 1]) end  --> outer
        print(total)""")
    assert 100 <= len(joins(run)) < 150
