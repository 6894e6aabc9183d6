"""A walk over frozen data compiles to straight-line code, with no load or call on the data."""

import pytest

DATA = """
    local rules = ujit.immutable{{add = 1}, {add = 20}, {add = 300}, {add = 4}, {add = 5}}
    local named = ujit.immutable{a = {add = 1}, b = {add = 20}, c = {add = 3}, d = {add = 4}}
    local chain = ujit.immutable{add = 1, next = {add = 2, next = {add = 3, next = {add = 4}}}}
    local tree = ujit.immutable{
      left = {left = {left = {left = {left = {add = 1}, right = {add = 2}}, right = {add = 3}},
                      right = {add = 4}}, right = {add = 5}},
      right = {left = {add = 6}, right = {add = 7}}}
"""
WALKS = {
    "ipairs": ("rules", "for _, rule in ipairs(data) do x = x + rule.add end"),
    "pairs over a list": ("rules", "for _, rule in pairs(data) do x = x + rule.add end"),
    "pairs over a record": ("named", "for key, rule in pairs(data) do x = x + rule.add + #key end"),
    "next": ("named", "for _, rule in next, data do x = x + rule.add end"),
    "for": ("rules", "for i = 1, #data do x = x + data[i].add end"),
    "for, backwards": ("rules", "for i = #data, 1, -1 do x = x + data[i].add end"),
    "while, by index": ("rules", "local i = 1 while data[i] do x = x + data[i].add; i = i + 1 end"),
    "while, by link": ("chain", "while data do x = x + data.add; data = data.next end"),
    "nested": ("rules", """
        for _, rule in ipairs(data) do for _, add in pairs(rule) do x = x + add end end"""),
    "recursion": ("tree", """
        if data.add then return x + data.add end
        x = walk(data.right, walk(data.left, x))"""),
}


@pytest.mark.parametrize("walk", WALKS)
@pytest.mark.parametrize("scope", ["local", ""], ids=["local", "global"])
def test_the_walk_leaves_only_its_arithmetic(jit, scope, walk):
    data, statements = WALKS[walk]
    run = jit(f"""{DATA}
        local function walk(data, x)
          {statements}
          return x
        end
        {scope} root = {data}
        local sum = 0
        for i = 1, N do
          sum = sum + walk(root, i)  --> outer
        end
        print(sum)""")
    loop = run.loop("outer")
    assert loop.body.starting("int_add")
    assert loop.body.reads == loop.body.calls == loop.body.allocations == []
    assert run.loops == [loop]


def test_a_walk_in_the_hot_function_itself_is_unrolled(jit):
    run = jit(f"""{DATA}
        local sum = 0
        for i = 1, N do
          for _, rule in ipairs(rules) do
            sum = sum + rule.add  --> inner
          end
        end
        print(sum)""")
    assert run.line("inner").reads == run.body.reads == run.body.calls == []
    assert run.outcomes("inner") == {"rule.add": "folded"}


def test_a_list_beyond_the_budget_stays_a_loop(jit):
    run = jit("""
        local list, sum = {}, 0
        for i = 1, 2000 do list[i] = i end
        table.freeze(list)
        for i = 1, 1500 do
          for _, item in ipairs(list) do  --> walk
            sum = sum + item
          end
        end
        print(sum)""", "-Ounroll_budget=1000")
    assert run.outcomes("walk")["next item"] == "not-unrolled"
    assert max(len(trace.operations) for trace in run.log.traces) < 500


def test_a_binary_search_in_frozen_brackets_becomes_a_tree_of_tests(jit):
    run = jit("""
        local brackets = {}
        for i = 1, 20 do brackets[i] = {up_to = 50 * i, rate = i % 7} end
        ujit.immutable(brackets)
        local function rate_of(amount)
          local low, high = 1, #brackets
          while low < high do
            local middle = math.floor((low + high) / 2)
            if brackets[middle].up_to < amount then low = middle + 1 else high = middle end
          end
          return brackets[low].rate  --> found
        end
        local sum = 0
        for i = 1, 3 * N do sum = sum + rate_of(i * 37 % 1000) end  --> outer
        print(sum)""")
    family = run.root("outer").family
    assert not any(trace.operations.calls for trace in family) and len(family) < 40
    assert set(run.outcomes("found").values()) == {"folded"}


def test_the_leaves_of_frozen_expressions_take_no_call(jit):
    run = jit("""
        local formula = ujit.immutable{"+", {"*", "x", {"+", 2, "y"}}, {"+", {"*", "y", "y"}, 5}}
        local function value(node, scope)
          if type(node) == "number" then return node end
          if type(node) == "string" then return scope[node] end
          local left, right = value(node[2], scope), value(node[3], scope)
          if node[1] == "+" then return left + right end
          return left * right
        end
        local sum = 0
        for i = 1, N do sum = sum + value(formula, {x = i, y = i % 5 + 1}) end
        print(sum)""")
    assert run.body.calls == run.body.allocations == []
