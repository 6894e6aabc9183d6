"""Code grows with the program and its frozen data, and not with the paths through them."""

from tests.traces.rule_sets import RULES, WALKS, score
from tools.tracing.usage import in_use

TRACED_AT_ONCE = "-Omin_saving=0"


def trace_of_residual(run):
    """The largest one."""
    return max((root for root in in_use(run.log) if run.place("test") in root.places),
               key=lambda root: len(root.family))


def joins(run):
    return [each for trace in run.log.traces for each in trace.operations if each.is_join]


def test_bridges_and_code_grow_linearly_with_the_rules(jit):
    sizes = {}
    for count in (100, 200, 400):
        family = trace_of_residual(score(jit, count, WALKS["ipairs"], TRACED_AT_ONCE)).family
        assert count <= len(family) <= 3 * count
        sizes[count] = sum(len(trace.operations) for trace in family)
    assert sizes[400] < 2.5 * sizes[200] < 6.25 * sizes[100]


def test_a_join_allocates_neither_inlined_frames_nor_numbers(jit):
    run = score(jit, 100, WALKS["ipairs"], TRACED_AT_ONCE)
    tests = [operation for trace in trace_of_residual(run).family
             if any(each.is_join for each in trace.operations)
             for operation in trace.operations.at(run.place("test"))]
    assert len(tests) > 100
    # A label before the sum has first changed takes it in the box in which it came.
    costly = [operation for operation in tests if operation.name.startswith(("new", "call"))]
    assert len(costly) <= 2 and all("W_Int" in operation.text for operation in costly)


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


def test_a_join_keeps_the_class_of_the_input(jit):
    run = score(jit, 60, WALKS["ipairs"], TRACED_AT_ONCE, "-Ocopy_length=0")
    operations = trace_of_residual(run).operations
    assert sum(each.is_join for each in operations) >= 59
    assert len(operations.starting("guard_nonnull_class")) < 60 + 15
    assert operations.starting("force_token") == []


def test_a_flag_that_each_path_knows_costs_no_second_bridge(jit):
    run = score(jit, 60, """
        for _, rule in ipairs(rules) do
          local passes = true
          if input[rule.field] <= rule.limit then passes = false end  --> test
          if passes then sum = sum + rule.points end
        end""", TRACED_AT_ONCE, "-Ocopy_length=0")
    assert 60 <= len(trace_of_residual(run).bridges) < 75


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
        print(total)""", TRACED_AT_ONCE)
    assert 100 <= len(joins(run)) < 150
