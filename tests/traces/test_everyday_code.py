"""Common Lua that is not frozen keeps its allocations and calls out of the loop."""

import pytest

from tests.support.compiled import TIMED

LOOPS = {
    "a method of a class": (
        """local Point = {}
        Point.__index = Point
        function Point:twice() return self.x * 2 end""",
        "sum = sum + setmetatable({x = i}, Point):twice()"),
    "a metatable for each object": (
        """local Point = {}
        function Point:twice() return self.x * 2 end""",
        "sum = sum + setmetatable({x = i}, {__index = Point}):twice()"),
    "a numeric field": ("body = {x = 0.5}", "body.x = body.x + 0.25; sum = body.x"),
    "a numeric global": ("count = 0", "count = count + 1; sum = count"),
    "a numeric upvalue": (
        "local n = 0 local function bump() n = n + 1 return n end", "sum = bump()"),
    "a closure": ("", "sum = sum + (function() return i end)()"),
    "several results": (
        "local function two(x) return x, x + 1 end", "local a, b = two(i); sum = sum + a + b"),
    "varargs": ("""
        local function add(...)
          local total = 0
          for j = 1, select("#", ...) do total = total + select(j, ...) end
          return total
        end""", "sum = sum + add(unpack{i, 2, 3})"),
    "tail calls": ("""
        local function inner(x) return x + 1 end
        local function outer(x) return inner(x) end""", "sum = sum + outer(i)"),
    "pcall": ("local function half(x) return x / 2 end", "sum = sum + select(2, pcall(half, i))"),
    "an error": (
        "local function fail() error(false) end", "if not pcall(fail) then sum = sum + i end"),
    "a character": (
        "local text = ('ab'):rep(N)", "if text:byte(i) == 97 or i > 0 then sum = sum + 1 end"),
    "an array of floats": (
        "local t = {} for i = 1, 100 do t[i] = 0.5 end",
        "t[i % 100 + 1] = t[i % 50 + 1] + 1; sum = t[1]"),
}


@pytest.mark.parametrize("name", LOOPS)
def test_the_loop_has_no_allocation_and_no_call(jit, name):
    setup, statements = LOOPS[name]
    body = jit(f"""{setup}
        local sum = 0
        for i = 1, N do
          {statements}  --> hot
        end
        print(sum)""").loop("hot").body
    assert body.starting("int_")
    assert body.allocations == body.calls == []


def test_a_step_of_a_coroutine_is_inlined_in_its_resumer(jit):
    run = jit("""
        local step = coroutine.wrap(function() while true do coroutine.yield(2) end end)
        local sum = 0
        for i = 1, N do
          sum = sum + step()  --> resume
        end
        print(sum)""")
    assert run.loop("resume").body.starting("call_assembler", "call_may_force") == []


def test_a_call_of_many_functions_gets_few_bridges(jit):
    run = jit("""
        local handlers, sum = {}, 0
        for i = 1, 200 do handlers[i] = loadstring("return ... + " .. i) end
        for i = 1, 200000 do sum = handlers[i % 200 + 1](sum) end
        print(sum)""")
    assert run.stdout == "20100000\n"
    assert len(run.log.traces) < 30


def test_a_load_from_many_shapes_gets_few_bridges(jit):
    run = jit("""
        local objects, sum = {}, 0
        for i = 1, 200 do objects[i] = loadstring("return {field" .. i .. " = 0, value = 1}")() end
        for i = 1, 200000 do sum = sum + objects[i % 200 + 1].value end
        print(sum)""")
    assert run.stdout == "200000\n"
    assert len(run.log.traces) < 15


def test_a_key_that_varies_is_found_in_a_frozen_table_without_a_call(jit):
    run = jit("""
        local weights, sum = table.freeze{red = 1, green = 2, blue = 3, black = 4}, 0
        local names = {"red", "green", "blue", "black"}
        for i = 1, N do
          sum = sum + weights[names[i % 4 + 1]]  --> hot
        end
        print(sum)""")
    assert run.loop("hot").body.starting("call") == []


def test_rules_with_countless_paths_get_a_bounded_number_of_traces(jit):
    run = jit("""
        local limits, seed, sum = {}, 1, 0
        for i = 1, 30 do limits[i] = {limit = 500} end
        ujit.immutable(limits)
        local function score()
          local total = 0
          for _, rule in ipairs(limits) do
            seed = seed * 16807 % 2147483647
            if seed % 1000 < rule.limit then total = total + 1 end
          end
          return total
        end
        for _ = 1, 100000 do sum = sum + score() end
        print(sum)""")
    assert 0 < len(run.log.traces) < 30 * 3


TWO_LOOPS = """
    local sum = 0
    for i = 1, 5000 do sum = sum + i end
    for i = 1, 400000 do
      sum = sum + i  --> hot
    end
    print(sum)"""


def test_a_large_program_compiles_only_its_hottest_loops(jit):
    run = jit("""
        for _ = 1, 20 do
          local in_use = assert(loadstring(("x = y "):rep(200)))
          for _ = 1, 40 do in_use() end
        end""" + TWO_LOOPS, TIMED)
    assert run.loops == [run.loop("hot")]


def test_code_that_runs_once_does_not_make_a_program_large(jit):
    run = jit('assert(loadstring(("x = y "):rep(20000)))()' + TWO_LOOPS, TIMED)
    assert len(run.loops) == 2


def test_a_missing_global_is_compiled_again_only_when_it_appears(jit):
    run = jit("""
        local sum = 0
        for version = 1, 10 do
          _G["other" .. version] = version
          if version == 8 then STEP = 2 end
          for i = 1, N do sum = sum + (STEP or 1) end
        end
        print(sum)""")
    assert len(run.invalidations) == 1


def test_a_global_that_keeps_changing_costs_one_recompilation(jit):
    run = jit("""
        local sum = 0
        for version = 1, 10 do
          STEP = version
          for i = 1, N do sum = sum + STEP end
        end
        print(sum)""")
    assert len(run.invalidations) == 1


def test_a_table_of_functions_is_watched_like_a_module(jit):
    run = jit("""
        local operators = {add = function(a, b) return a + b end, max = math.max, min = math.min}
        local sum = 0
        for i = 1, N do
          sum = operators.add(sum, i)  --> call
        end
        print(sum)""")
    assert run.outcomes("call") == {"operators.add": "watched"}
