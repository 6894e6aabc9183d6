"""The reason that the JIT gives for each load."""

import textwrap

import pytest

from tools.tracing.model import Place


@pytest.mark.parametrize("setup, load, outcomes", [
    ("local t = table.freeze{x = 1}", "t.x", {"t.x": "folded"}),
    ("local t = {x = 1}", "t.x", {"t.x": "mutable"}),
    ("local t = {x = 1}", "(t.absent or 1)", {"t.absent": "mutable"}),
    ("local t = {1}", "#t", {"#t": "mutable"}),
    ("local t = table.freeze{inner = {x = 1}}", "t.inner.x",
     {"t.inner": "folded", "inner.x": "mutable"}),
    ("local t = table.freeze(setmetatable({x = 1}, {__mode = 'v'}))", "t.x", {"t.x": "weak"}),
    ("local t = table.freeze{1, 2, 3}", "t[i % 3 + 1]", {"t[?]": "key-varies"}),
    ("local t = table.freeze{1, 2, 3}", "(t[-i] or 1)", {"t[?]": "key-varies"}),
    ("local t = table.freeze{1, 2, 3}", "(t[7] or 1)", {"t[7]": "folded"}),
    ("local t, keys = table.freeze{a = 1, b = 2}, {'a', 'b'}", "t[keys[i % 2 + 1]]",
     {"keys[?]": "mutable", "t[?]": "key-varies"}),
    ("local all = {} for i = 1, 100 do all[i] = table.freeze{x = i} end", "all[i % 100 + 1].x",
     {"all[?]": "mutable", "?.x": "many-tables"}),
    ("local t = table.freeze(setmetatable({}, {__index = {x = 1}}))", "t.x",
     {"t.x": "folded", "t.x via __index": "mutable-metatable"}),
    ("local t = ujit.immutable(setmetatable({}, {__index = {x = 1}}))", "t.x",
     {"t.x": "folded", "t.x via __index": "folded"}),
    ("limit = 1", "limit", {"limit": "watched"}),
    ("", "({x = i}).x", {"?.x": "fresh"}),
])
def test_outcome(jit, setup, load, outcomes):
    run = jit(f"""
        local sum = 0 {setup}
        for i = 1, N do
          sum = sum + {load}  --> load
        end
        print(sum)""")
    assert run.outcomes("load") == outcomes


def test_a_global_that_keeps_changing_is_mutable(jit):
    run = jit("""
        count = 0
        for i = 1, N do
          count = count + 1  --> load
        end
        print(count)""")
    assert run.outcomes("load") == {"count": "mutable"}


def test_a_load_has_folded_only_if_it_has_for_every_caller(jit):
    run = jit("""
        local function get(t)
          return t.x  --> load
        end
        local frozen, mutable, sum = table.freeze{x = 1}, {x = 2}, 0
        for i = 1, N do sum = sum + get(frozen) end
        for i = 1, N do sum = sum + get(mutable) end
        for i = 1, N do sum = sum + get(frozen) end
        print(sum)""")
    assert run.outcomes("load") == {"t.x": "mutable"}


def test_freezing_in_a_hot_loop_ends_in_a_folded_load(jit):
    run = jit("""
        local t, sum = {x = 1}, 0
        for i = 1, 3 * N do
          sum = sum + t.x  --> load
          if i == N then table.freeze(t) end
        end
        print(sum)""")
    assert run.outcomes("load") == {"t.x": "folded"}
    assert [event.place for event in run.invalidations] == [Place("test.lua", 4)]


def test_nested_loops_that_enter_each_other_are_both_in_use(jit):
    run = jit("""
        local list, sum = {}, 0
        for i = 1, 9 do list[i] = i end
        for i = 1, N do
          for j = 1, #list do
            sum = sum + list[j]  --> inner
          end
        end
        print(sum)""")
    assert run.loop("inner").place == Place("test.lua", 6)
    assert run.outcomes("inner") == {"list[j]": "mutable"}


WALK = """
    local function score(input)
      local sum = 0
      for _, rule in ipairs(rules) do  --> walk
        sum = sum + LOAD  --> load
      end
      return sum
    end
    local inputs, total = {{size = 1, name = "a"}, {size = 2, name = "b"}}, 0
    for i = 1, N do total = total + score(inputs[i % 2 + 1]) end
    print(total)"""


@pytest.mark.parametrize("options", [(), ("-Ohotloop=1000000",)],
                         ids=["traced", "interpreted"])
@pytest.mark.parametrize("rule, load, outcomes", [
    ("{x = i}", "rule.x * input.size", {"rule.x": "folded", "input.size": "mutable"}),
    ("{1, 2}", "#rule + rule[input.size]",
     {"#rule": "folded", "input.size": "mutable", "rule[size]": "key-varies"}),
    ("{x = 'abc'}", "#rule.x + rule.x:len()", {"rule.x": "folded"}),
    ("{x = i}", "math.abs(rule.x)", {"math": "watched", "math.abs": "watched", "rule.x": "folded"}),
    ("{inner = {x = i}}", "rule.inner.x", {"rule.inner": "folded", "inner.x": "mutable"}),
    ("{inner = table.freeze(setmetatable({x = i}, {__mode = 'v'}))}", "rule.inner.x",
     {"rule.inner": "folded", "inner.x": "weak"}),
    ("setmetatable({}, ujit.immutable{__index = {x = i}})", "rule.x",
     {"rule.x": "folded", "rule.x via __index": "folded"}),
    ("setmetatable({y = i}, {__index = {x = i}})", "rule.x * (rule.y * 2 + 1) ^ 2",
     {"rule.x": "folded", "rule.x via __index": "mutable-metatable", "rule.y": "folded"}),
])
def test_outcome_in_a_residual(jit, options, rule, load, outcomes):
    run = jit(f"local rules = {{}} for i = 1, 6 do rules[i] = table.freeze({rule}) end "
              "table.freeze(rules)" + WALK.replace("LOAD", load), *options)
    assert run.place("load") in run.residual("walk").places
    assert run.outcomes("walk")["next item"] == "folded"
    assert run.outcomes("load") == outcomes


def test_a_residual_does_not_know_the_frozen_table_that_its_input_picks(jit):
    run = jit("local rules = {} for i = 1, 6 do rules[i] = {{x = i}, {x = -i}} end "
              "ujit.immutable(rules)" + WALK.replace("LOAD", "rule[input.size].x"),
              "-Ohotloop=1000000")
    assert run.outcomes("load")["?.x"] == "table-varies"


def test_a_residual_overrules_the_traces_of_its_warm_up(jit):
    run = jit("local rules = {} for i = 1, 50 do rules[i] = {x = i} end ujit.immutable(rules)" +
              WALK.replace("LOAD", "rule.x * input.size"), "-Ospecialize=4000,min_saving=0")
    early = [trace for trace in run.log.traces if trace.number <= run.residual().earlier_traces]
    assert any(load.expression == "rule.x" and load.outcome != "folded"
               for trace in early for load in trace.loads)
    assert run.outcomes("load") == {"rule.x": "folded", "input.size": "mutable"}


def test_the_trace_of_a_residual_names_the_original_lines_and_loads(jit):
    run = jit("""
        local rules = ujit.immutable{{x = 2}, {x = 3}, {x = 4}}
        local function part(rule, input)
          return rule.x * input.size  --> part
        end""" + textwrap.indent(WALK, "    ").replace("LOAD", "part(rule, input)"))
    assert {each.depth for each in run.residual().instructions
            if each.place == run.place("part")} == {1}
    assert run.line("part").starting("int_mul", "int_add", "int_lshift")
    assert {load.expression for trace in run.log.traces for load in trace.loads
            if load.place == run.place("part")} == {"input.size"}
