"""An item at a variable index is loaded once, until something may have changed it."""

import pytest

GRID = """
    local grid, sums, x = {}, {}, 0
    for row = 1, 3 do
      grid[row], sums[row] = {}, {0.5}
      for i = 1, N do grid[row][i] = i + 0.5 end
    end
    local function run(row)
      for i = 1, N do
        %s  --> statement
      end
    end
    run(2)
    print(x, sums[2][1], grid[2][N])
"""


@pytest.mark.parametrize("statement, rows, numbers", [
    ("x = x + grid[row][i]", 0, 1),
    ("x = x + grid[row][i] * grid[row][i]", 0, 1),
    ("grid[row][i] = i / 2; x = x + grid[row][i]", 0, 0),
    ("x = x + grid[i % 3 + 1][i] * grid[i % 3 + 1][1]", 1, 2),
    ("x = x + grid[row][i]; sums[row][1] = x; x = x - grid[row][i]", 0, 2),
])
def test_an_item_is_loaded_once(jit, statement, rows, numbers):
    line = jit(GRID % statement).line("statement")
    assert len(line.starting("getarrayitem_gc_r")) == rows
    assert len(line.starting("getarrayitem_gc_f")) == numbers


def test_replacing_an_item_or_a_number_does_not_look_at_the_metatable(jit):
    body = jit("""
        local class, objects = {__newindex = error}, {}
        for i = 1, 2 do objects[i] = setmetatable({1, 2, count = 0}, class) end
        for i = 1, N do
          local object = objects[i % 2 + 1]
          object[i % 2 + 1], object.count = i, i
        end
        print(objects[1][1], objects[2].count)""").body
    assert len(body.writes) == 2
    assert [each for each in body.reads if "w_metatable" in each.text] == []
