"""Whether to inline a function that calls itself in several places.

Most calls of such a recursion are at its leaves, so a few inlined levels save most real calls. But
each level multiplies the paths. That pays only while there is little to test but the base case, and
while the levels agree with each other, as when they count down a number.
"""
from typing import TYPE_CHECKING

from jit.current_trace import Trace
from jit.parameters import policy

if TYPE_CHECKING:
    from interpreter.vm.code import Code

MAX_TESTS = 2


class Recursion(object):
    """Shared by the function and by the helpers that it calls."""

    def __init__(self, is_inlined):
        # type: (bool) -> None
        self.is_inlined = is_inlined


def inlines_level(trace, code):
    # type: (Trace, Code) -> bool
    if code.own_recursion is None:
        code.own_recursion = code.served_recursion = Recursion(code.test_count <= MAX_TESTS)
    recursion = code.own_recursion
    if recursion.is_inlined and trace.earlier_bridges > policy.recursion_budget:
        recursion.is_inlined = False
        code.assumptions.invalidate("a function's recursion took too many paths to be inlined")
    return recursion.is_inlined and trace.earlier_bridges <= policy.recursion_bridges


def inlines_helper(trace, caller, callee):
    # type: (Trace, Code, Code) -> bool
    """Whether the call is part of a level, and so may be inlined as far into a trace as one."""
    recursion = caller.served_recursion
    if recursion is None or not recursion.is_inlined:
        return False
    if callee.test_count > 0:
        recursion.is_inlined = False
        return False
    if callee.own_recursion is None:
        callee.served_recursion = recursion
    return trace.earlier_bridges <= policy.recursion_bridges
