"""A load from a constant frozen table leaves no load and no call in the loop."""

import pytest

DATA = """
    local methods = table.freeze{size = function(self) return self.a.b.c end}
    local data = ujit.immutable(setmetatable(
      {10, 20, 30, a = {b = {c = 3}}}, table.freeze{__index = methods}))
"""
LOADS = {"chain": "T.a.b.c", "length": "#T", "item": "T[2]", "absent": "(T.absent or 1)",
         "method": "T:size()"}

# Each names the table, and has a loop that adds LOAD and runs STORE.
HOLDERS = {
    "global": ("config", """
        config = data
        for i = 1, N do
          sum = sum + LOAD  --> load
          STORE
        end"""),
    "upvalue": ("data", """
        local function run()
          local total = 0
          for i = 1, N do
            total = total + LOAD  --> load
            STORE
          end
          return total
        end
        sum = run()"""),
    "local": ("config", """
        local config = data
        for i = 1, N do
          sum = sum + LOAD  --> load
          STORE
        end"""),
    "argument": ("config", """
        local function run(config, other, list)
          local total = 0
          for i = 1, N do
            total = total + LOAD  --> load
            STORE
          end
          return total
        end
        sum = run(data, other, list)"""),
    "field": ("config", """
        local object = {config = data}
        for i = 1, N do
          local config = object.config
          sum = sum + LOAD  --> load
          STORE
        end"""),
}


def program(holder, load, store=""):
    name, loop = HOLDERS[holder]
    loop = loop.replace("LOAD", LOADS[load].replace("T", name)).replace("STORE", store)
    return f"{DATA} local sum, other, list = 0, {{a = {{}}, c = 0}}, {{0, 0}} {loop} print(sum)"


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("holder", HOLDERS)
def test_the_loop_has_no_load_and_no_call(jit, holder, load):
    run = jit(program(holder, load))
    assert run.body.reads == run.body.calls == run.body.allocations == []
    assert set(run.outcomes("load").values()) - {"watched"} == {"folded"}


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("holder", HOLDERS)
def test_stores_to_other_tables_change_nothing(jit, holder, load):
    run = jit(program(holder, load, "other.a = list; other.c = i; list[i % 2 + 1] = i"))
    assert run.body.writes
    assert run.line("load").reads == run.body.calls == []
    assert set(run.outcomes("load").values()) - {"watched"} == {"folded"}


def test_a_mutable_object_finds_its_method_through_a_frozen_metatable(jit):
    run = jit("""
        local class = ujit.immutable{__index = {step = function() return 2 end}}
        local object, sum = setmetatable({}, class), 0
        for i = 1, N do
          sum = sum + object:step()  --> call
        end
        print(sum)""")
    assert run.body.reads == run.body.calls == []
    assert run.outcomes("call")["object:step via __index"] == "folded"


@pytest.mark.parametrize("value", [
    "@{10, 20, a = @{b = 3}}",
    "table.snapshot{10, 20, a = table.snapshot{b = 3}}",
    "table.frozencopy{10, 20, a = {b = 3}}",
    "table.freeze{10, 20, a = table.freeze{b = 3}}",
    "ujit.seal{10, 20, a = {b = 3}}",
])
def test_every_kind_of_frozen_value_folds(jit, value):
    run = jit(f"""
        local t, sum, other = {value}, 0, {{0, 0}}
        for i = 1, N do
          sum = sum + (t.a.b + #t + t[2] + (t.absent or 1))  --> load
          other[i % 2 + 1] = i
        end
        print(sum)""")
    assert run.line("load").reads == run.body.calls == []
    assert set(run.outcomes("load").values()) == {"folded"}


def test_a_load_from_a_mutable_table_stays(jit):
    """Without this, the tests above might pass because nothing counts as a read."""
    run = jit("""
        local list, sum = {1, 2}, 0
        for i = 1, N do
          sum = sum + list[2]  --> load
          list[i % 2 + 1] = i
        end
        print(sum)""")
    assert run.line("load").reads


@pytest.mark.parametrize("load", ["t.value", "t[1]", "#t", "t.inner.value"])
def test_a_thousand_frozen_tables_through_one_load_give_few_bridges(jit, load):
    run = jit(f"""
        local tables, sum = {{}}, 0
        for i = 1, 1000 do tables[i] = ujit.immutable{{i, value = i, inner = {{value = i}}}} end
        for i = 1, 1000 do
          local t = tables[i]
          for j = 1, 500 do sum = sum + {load} end
        end
        for i = 1, 50 * N do
          local t = tables[i % 1000 + 1]
          sum = sum + {load}
        end
        print(sum)""")
    assert len(run.bridges) <= 12
    assert len(run.log.traces) <= 24
