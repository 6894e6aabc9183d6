"""The reason that the JIT gives for each load."""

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
