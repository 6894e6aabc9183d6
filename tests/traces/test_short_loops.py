"""A short loop in an inlined function stays in the trace. A long one keeps its own code."""

import pytest

from tools.tracing.model import Operations

LOOPS = {
    "for": "for i = 1, #list do sum = sum + list[i] end",
    "ipairs": "for _, item in ipairs(list) do sum = sum + item end",
    "pairs": "for _, item in pairs(list) do sum = sum + item end",
    "while": "local i = 1 while list[i] do sum = sum + list[i] i = i + 1 end",
    "a branch at the end": """local i = 1
        while list[i] do if list[i] % 2 == 0 then i = i + 1 else sum, i = sum + 1, i + 1 end end""",
    "an early return": "for i = 1, #list do if list[i] == 4 then return i end end",
}


def operations_of_caller(jit, loop, longest):
    run = jit(f"""
        local lists = {{}}
        for i = 1, 100 do
          lists[i] = {{}}
          for j = 1, {longest} - i % 4 do lists[i][j] = i + j end
        end
        local function total(list)
          local sum = 0
          {loop}
          return sum
        end
        local all = 0
        for i = 1, N do all = all + total(lists[i % 100 + 1]) end  --> caller
        print(all)""")
    return Operations(each for trace in run.root("caller").family for each in trace.operations)


@pytest.mark.parametrize("loop", LOOPS)
def test_a_short_loop_takes_no_call_and_no_frame(jit, loop):
    operations = operations_of_caller(jit, LOOPS[loop], 6)
    assert any(each.is_join for each in operations)
    assert operations.starting("call_assembler") == []
    assert [each for each in operations.allocations if "Frame" in each.text] == []


@pytest.mark.parametrize("loop", LOOPS)
def test_a_long_loop_is_called(jit, loop):
    assert operations_of_caller(jit, LOOPS[loop], 200).starting("call_assembler")
