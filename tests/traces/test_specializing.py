"""Which frozen data gets residuals, and which gets none."""

import pytest

from tests.traces.rule_sets import RULES, WALKS, score

# The first keeps its position in an upvalue, and the second has little to fold.
GENERIC_WALKS = ["a closure as iterator", "an inner loop"]


def outcomes_at(run, tag, prefix=""):
    return {load.outcome for load in run.residual(tag).loads
            if load.place == run.place(tag) and load.expression.startswith(prefix)}


@pytest.mark.parametrize("walk", WALKS)
def test_every_rule_folds(jit, walk):
    run = score(jit, 40, WALKS[walk], "-Omin_saving=100")
    assert run.aborts == [] and len(run.bridges) <= 40 * 10
    if walk not in GENERIC_WALKS:
        assert outcomes_at(run, "test", "rule.") == {"folded"}
        assert 40 <= len(run.residual("test").instructions) <= 40 * 12


def test_a_long_list_is_specialized_in_pieces(jit):
    whole, pieces = [score(jit, 300, WALKS["ipairs"], *options).residuals[0]
                     for options in [[], ["-Omax_pause=5"]]]
    assert [each.text for each in pieces.instructions] == [each.text for each in whole.instructions]


def with_tenants(count, rules=3):
    return RULES % 1 + f"""
        local tenants = {{}}
        for i = 1, {count} do tenants[i] = new_rules({rules}) end
        local function score(rules, input)
          local sum = 0
          {WALKS["ipairs"]}
          return sum
        end"""


def test_each_hot_table_of_many_gets_one_residual(jit):
    run = jit(with_tenants(20, 11) + """
        local total = 0
        for i = 1, N do total = total + score(tenants[random(20)], inputs[i % 500 + 1]) end
        print(total)""", "-Omin_saving=10")
    assert len([each for each in run.residuals if each.anchor.pc == 0]) == 20
    assert len(run.residuals) <= 22


def test_a_table_that_stands_out_late_in_a_crowd_gets_a_residual(jit):
    run = jit(with_tenants(2000, 150) + """
        local total = 0
        for i = 1, N do
          local tenant = tenants[i > N / 2 and i % 2 == 0 and 7 or i % 2000 + 1]
          total = total + score(tenant, inputs[i % 500 + 1])
        end
        print(total)""")
    assert outcomes_at(run, "test", "rule.") == {"folded"}
    assert len(run.residuals) < 10


def test_thousands_of_cold_tables_get_no_code(jit):
    run = jit(with_tenants(3000) + """
        local total = 0
        for i = 1, 10 * N do total = total + score(tenants[i % 3000 + 1], inputs[i % 500 + 1]) end
        print(total)""")
    assert len(run.log.traces) < 30 and len(run.residuals) < 10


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
    assert outcomes_at(run, "fetch") == {"folded"}
    assert len(run.bridges) < 100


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
    assert outcomes_at(run, "test", "rule.") == {"folded"}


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


def test_a_crowd_that_the_interpreter_has_seen_costs_no_second_compilation(jit):
    run = jit(with_tenants(1000) + """
        local total = 0
        for i = 1, 100 * N do
          total = total + score(tenants[i % 1000 + 1], inputs[i % 500 + 1])  --> serve
        end
        print(total)""")
    assert run.root("serve").bridges
    assert not any("specializ" in event.reason for event in run.invalidations)


def test_a_place_that_sees_only_new_tables_lets_them_stay_unallocated(jit):
    run = jit("""
        local function step(state) return ujit.immutable{count = state.count + 1} end
        local state, history = ujit.immutable{count = 0}, {}
        for i = 1, 20 * N do
          state = step(state)  --> step
          if i % 64 == 0 then history[i % 256 + 1] = state end
        end
        print(state.count)""")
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
    assert outcomes_at(run, "limit") == {"folded"}
    assert sum(len(each.instructions) for each in run.residuals) < 12 * 100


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
    assert run.residuals and max(len(each.instructions) for each in run.residuals) < ways
    assert len(run.bridges) < ways / 2


@pytest.mark.parametrize("body, is_inlined", [
    ("sum = sum + rule.inner.x", True),
    ("if n % rule.inner.x == 0 then sum = sum + 1 end", True),
    ("if (n + sum) % 7 == 0 or n % 5 == 1 or n % 3 == sum then sum = sum + n end", False)])
def test_a_short_walk_is_unrolled_unless_it_leaves_mostly_tests(jit, body, is_inlined):
    run = jit("""
        local rules, total = {}, 0
        for i = 1, 6 do rules[i] = {inner = {x = i}} end
        ujit.immutable(rules)
        local function score(n)
          local sum = 0
          for _, rule in ipairs(rules) do BODY end
          return sum
        end
        for i = 1, N do total = total + score(i) end
        print(total)""".replace("BODY", body))
    assert bool(run.residuals) is is_inlined


def test_a_binary_search_of_a_long_list_is_declined_and_evicts_nothing(jit):
    run = jit("""
        local bounds, sum = {}, 0
        for i = 1, 50000 do bounds[i] = {from = 10 * i, zone = i % 7} end
        ujit.immutable(bounds)
        local function zone(key)
          local low, high = 1, #bounds
          while low < high do
            local middle = math.floor((low + high) / 2)
            if bounds[middle].from < key then low = middle + 1 else high = middle end
          end
          return bounds[low].zone
        end
        require("jit").prepare(zone)
        for i = 1, N do sum = sum + zone(i * 7919 % 500000) end
        print(sum)""", "-Ocode_memory=64")
    assert not run.residuals and "too little of it" in run.declines[0].reason
    assert not [event for event in run.invalidations if "memory" in event.reason]


@pytest.mark.parametrize("eagerness", [3, 10, 200])
def test_a_long_walk_is_specialized_though_the_loop_around_it_is_compiled_first(jit, eagerness):
    run = jit("""
        local rules, sum = {}, 0
        for i = 1, 3000 do rules[i] = {id = i, points = i % 7} end
        ujit.immutable(rules)
        for n = 1, 2000 do
          for _, rule in ipairs(rules) do  --> walk
            if rule.id == n then sum = sum + rule.points end
          end
        end
        print(sum)""", f"-Otrace_eagerness={eagerness}")
    assert run.residual("walk").instructions


@pytest.mark.parametrize("key, walk", [
    ("i", "for _, rule in ipairs(shop.rules) do"),
    ("'k' .. i", "for _, rule in pairs(shop.rules) do"),
    ("i", "for i = 1, #shop.rules do local rule = shop.rules[i]"),
    ("i", "for i = 1, #rules do local rule = rules[i]")])
@pytest.mark.parametrize("lists, length, runs", [(10, 1, 3000), (10, 5, 3000), (1, 2, 20000),
                                                 (2000, 3, 2)])
def test_a_long_walk_is_specialized_after_short_ones(jit, key, walk, lists, length, runs):
    run = jit(f"""
        local rules
        local function score(shop, id)
          local total = 0
          {walk}
            if rule.id == id then total = total + rule.points end
          end
          return total
        end
        local function serve(length, runs)
          rules = {{}}
          for i = 1, length do rules[{key}] = {{id = i, points = i % 7}} end
          local shop, total = ujit.immutable{{rules = rules}}, 0
          for n = 1, runs do total = total + score(shop, n % 900) end
          return total
        end
        for _ = 1, {lists} do serve({length}, {runs}) end
        print(serve(500, 5000))""")
    assert max([0] + [len(each.instructions) for each in run.residuals]) > 500
