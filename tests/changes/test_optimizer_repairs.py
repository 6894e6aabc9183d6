"""Repairs that no Lua program is known to need, on traces that are written out."""

import pytest

from tests.changes.translator import run_python2

# The module of the repair, the trace, and the result without and with the repair.
CASES = {
    "checked sum after an unchecked one": ("integers", """
        [i0, i1]
        i2 = int_add(i0, i1)
        i3 = int_add_ovf(i0, i1)
        guard_no_overflow() []
        finish(i3)
    """, "int_add finish", "int_add int_add_ovf guard_no_overflow finish"),
    "bound through a sum that wraps": ("integers", """
        [i0]
        i1 = int_add(i0, 1)
        i2 = int_lt(i1, 10)
        guard_true(i2) []
        i3 = int_lt(i0, 10)
        finish(i3)
    """, "int_add int_lt guard_true finish", "int_add int_lt guard_true int_lt finish"),
    "guard on another constant float": ("floats", """
        [f0]
        guard_value(f0, 1.5) []
        guard_value(f0, 2.5) []
        finish(f0)
    """, "guard_value finish", "refused"),
    "guard on a float that may be NaN": ("floats", """
        [f0]
        guard_value(f0, 0.0) []
        finish(f0)
    """, "guard_value finish", "convert_float_bytes_to_longlong guard_value finish"),
    "item that was never stored": ("heap", """
        []
        p0 = new_array(2, descr=arraydescr)
        i0 = getarrayitem_gc_i(p0, 1, descr=arraydescr)
        finish(i0)
    """, "aborted", "refused"),
    "store beyond a virtual array": ("heap", """
        [i0]
        p0 = new_array(2, descr=arraydescr)
        setarrayitem_gc(p0, 5, i0, descr=arraydescr)
        finish(i0)
    """, "aborted", "refused"),
    "large index at a guard": ("heap", """
        [p0, i0]
        i1 = getarrayitem_gc_i(p0, 40000, descr=arraydescr)
        guard_true(i0) [p0, i1]
        finish(i1)
    """, "aborted", "getarrayitem_gc_i guard_true finish"),
}


def optimized(trace, *arguments):
    result = run_python2("-m", "tests.changes.optimize", *arguments, stdin=trace)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()[-1]


@pytest.mark.parametrize("case", CASES)
def test_repair(case):
    module, trace, faulty, repaired = CASES[case]
    assert optimized(trace) == faulty
    assert optimized(trace, module) == repaired
