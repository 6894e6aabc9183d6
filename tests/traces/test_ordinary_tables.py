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
