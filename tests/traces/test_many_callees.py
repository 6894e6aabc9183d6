"""Calls that go to more functions than a trace can guess."""

FUNCTIONS = """
    local functions, sum = {}, 0
    for i = 1, 100 do
      functions[i] = loadstring("return function(x) return x + " .. i .. " end", "=f" .. i)()
    end"""


def test_a_megamorphic_call_guesses_no_callee(jit):
    run = jit(FUNCTIONS + """
        for i = 1, 10 * N do
          sum = sum + functions[i * 37 % 100 + 1](i)  --> call
        end
        print(sum)""")
    assert len(run.bridges) <= 2 and run.line("call").calls


def test_a_callee_that_later_takes_most_of_its_calls_is_inlined(jit):
    run = jit(FUNCTIONS + """
        for i = 1, 10 * N do
          sum = sum + functions[i < N and i * 37 % 100 + 1 or 7](i)
        end
        print(sum)""")
    inlined = {place.file for trace in run.bridges for place in trace.places}
    assert inlined - {"test.lua"} == {"f7"}


def test_a_method_of_many_classes_needs_no_bridge_for_each(jit):
    run = jit(FUNCTIONS + """
        local objects = {}
        for i = 1, 100 do
          local body = "return {size = function(self) return " .. i .. " end, m" .. i .. " = 1}"
          objects[i] = setmetatable({}, {__index = loadstring(body)()})
        end
        for i = 1, 10 * N do sum = sum + objects[i * 37 % 100 + 1]:size() end
        print(sum)""")
    assert run.loops and len(run.bridges) <= 8


def test_a_tree_of_closures_gets_bridges_for_its_kinds_and_not_for_its_paths(jit):
    run = jit("""
        local seed, kinds, trees, sum = 7, {}, {}, 0
        local function random(n) seed = seed * 48271 % 2147483647 return seed % n + 1 end
        for i = 1, 6 do
          kinds[i] = loadstring("local a, b = ... return function(x) return (a(x) + b(x)) % 1" ..
                                i .. " end")
        end
        local function tree(depth)
          if depth == 0 then return function(x) return x + seed % 3 end end
          return kinds[random(6)](tree(depth - 1), tree(random(depth) - 1))
        end
        for i = 1, 100 do trees[i] = tree(5) end
        for i = 1, 2 * N do sum = sum + trees[random(100)](i) end
        print(sum)""")
    assert 0 < len(run.bridges) < 6 * 7 * 7  # a kind, and those of its two parts
