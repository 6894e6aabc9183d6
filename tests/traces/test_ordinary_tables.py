"""Tables that use no snapshot, copy or level pay nothing for those that do."""

import pytest

OTHERS = """
    local source = {1, 2, x = 1, y = 2}
    local others = {table.snapshot(source), table.clone(source), table.frozencopy(source),
                    table.valuemap(), table.freeze{x = 1, y = 2}}
    table.swap(source, {})
"""


@pytest.mark.parametrize("statement", [
    "point.x = point.y + i",
    "list[i % 2 + 1] = list[i % 3 + 1] + 1",
    "list[#list + 1] = i",
])
def test_their_loads_and_stores_compile_as_before(jit, statement):
    program = f"""
    local point, list = {{x = 1, y = 2}}, {{1, 2, 3}}
    for i = 1, N do {statement} end
    print(point.x, list[1], #list)"""
    alone = jit(program).body
    assert alone.writes and alone.calls == alone.allocations == []
    assert jit(OTHERS + program).body.names == alone.names


@pytest.mark.parametrize("statements", [
    "local t = {i, nil, i}",
    "local t = {i, i, i} t[2] = nil",
    "local t = {} t[1] = i t[2] = i t[2] = nil",
    "local t = {} t[1] = i t[2] = i t[3] = i t[2] = nil",
    "local t = {i, nil, i, i} t.n = 4",
    "local t = {i, i, i} t.n = 3",
])
def test_small_lists_stay_virtual_with_holes_and_fields(jit, statements):
    body = jit(f"""
    local sum = 0
    for i = 1, N do {statements} sum = sum + #t + t[1] end
    print(sum)""").body
    assert body.calls == body.allocations == []


@pytest.mark.parametrize("fill", [
    "for i = 100, 1, -1 do list[i] = i + 0.5 end",
    "for i = 1, 100, 2 do list[i], list[i + 1] = 0.5, 1.5 end",
])
def test_numbers_stay_unboxed_in_any_order(jit, fill):
    body = jit(f"""
    local list = {{}}
    {fill}
    for i = 1, N do list[i % 50 + 1] = list[i % 7 + 1] + #list end
    print(list[1])""").body
    assert body.calls == body.allocations == []


def test_documents_with_optional_fields_are_read_without_a_bridge_for_each_shape(jit):
    run = jit("""
        local documents, sum = {}, 0
        for i = 1, 1024 do
          local document = {}
          for bit = 0, 9 do document["k" .. bit] = i % 2 ^ (bit + 1) >= 2 ^ bit or nil end
          document.last = i
          documents[i] = document
        end
        for i = 1, 5 * N do
          sum = sum + documents[i % 1024 + 1].last  --> load
        end
        print(sum)""")
    assert len(run.loop("load").family) < 10


def test_documents_with_optional_fields_share_a_shape(jit):
    run = jit("""
        local seed, documents, sum = 1, {}, 0
        for i = 1, 500 do
          documents[i] = {}
          for field = 1, 20 do
            seed = seed * 16807 % 2147483647
            if field == 1 or seed % 4 > 0 then documents[i]["f" .. field] = field end
          end
        end
        for i = 1, N do
          sum = sum + (documents[i % 400 + 100].f15 or 0)  --> load
        end
        print(sum)""")
    assert run.line("load").calls == []
    assert len(run.loop("load").bridges) == 1


def test_a_field_with_one_slot_in_many_shapes_is_read_without_a_call(jit):
    run = jit("""
        local nodes, sum = {}, 0
        for i = 1, 50 do nodes[i] = loadstring("return {size = 1, field" .. i .. " = 0}")() end
        for i = 1, N do
          sum = sum + nodes[i % 50 + 1].size  --> load
        end
        print(sum)""")
    assert run.loop("load").body.calls == []


@pytest.mark.parametrize("statement", [
    "for key, value in pairs(record) do last = value end",
    "last = record[keys[i % 6 + 1]]",
])
def test_values_that_are_only_passed_on_need_no_bridge_for_each_type(jit, statement):
    def bridges(values):
        return len(jit(f"""
        local values, keys, record = {{{values}}}, {{"a", "b", "c", "d", "e", "f"}}, {{}}
        for i, key in ipairs(keys) do record[key] = values[i] end
        local last
        for i = 1, N do {statement} end
        print(type(last))""").bridges)

    assert bridges("1, 0.5, 'x', true, {}, print") == bridges("1, 2, 3, 4, 5, 6")
