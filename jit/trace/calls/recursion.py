"""Whether to inline a function that calls itself in several places.

Most calls of such a recursion are at its leaves, so inlining those saves most real calls. But each
level multiplies the paths, so it pays only if there is little to test but the base case.

If the base case compares a parameter with a constant, a trace tests how close the argument is, and
inlines the last few levels whole. Otherwise, or if a helper has tests too, only the first traces of
a loop inline one level.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.rarithmetic import r_uint

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Int
from interpreter.objects.values import W_Root
from jit.code_state import state_of
from jit.trace.calls.rule import EARLY_BRIDGES
from jit.trace.recording import Trace, recorder

if TYPE_CHECKING:
    from interpreter.vm.code import Code

TREE_LEVELS = 3  # inlined, above the base case
MAX_TESTS = 2
NO_PARAMETER = -1


class Recursion(object):
    """Shared by the function and by the helpers that it calls."""
    _immutable_fields_ = ["parameter", "base", "reach"]

    def __init__(self, tests_little, parameter, base, reach):
        # type: (bool, int, int, int) -> None
        self.tests_little = tests_little
        self.parameter = parameter
        self.base = base
        self.reach = reach  # how far from the base an argument counts as close


@jit.elidable
def _recursion_of(code):
    # type: (Code) -> Recursion
    state = state_of(code)
    if state.own_recursion is None:
        state.own_recursion = state.served_recursion = _examine(code)
    return state.own_recursion


def _examine(code):
    # type: (Code) -> Recursion
    parameter, base, reach = NO_PARAMETER, 0, TREE_LEVELS
    for instruction in code.instructions:
        opcode = op.opcode_of(instruction)
        if opcode in (op.LOOP, op.FORLOOP, op.EACHLOOP):
            reach = min(reach, 1)  # an inlined loop soon becomes a real call
        elif (op.EQ <= opcode <= op.GE and parameter == NO_PARAMETER and
              instruction & op.FLAG_B and op.a_of(instruction) < code.parameter_count):
            w_base = code.constants[op.b_of(instruction)]
            if isinstance(w_base, W_Int):
                parameter, base = op.a_of(instruction), w_base.value
    return Recursion(code.test_count <= MAX_TESTS, parameter, base, reach)


@jit.elidable
def _is_counted(recursion):
    # type: (Recursion) -> bool
    return recursion.tests_little and recursion.parameter != NO_PARAMETER


def test_closeness(code, arguments):
    # type: (Code, List[W_Root]) -> None
    """Its guard gives the calls that are close to the base case a path of their own."""
    recursion = _recursion_of(code)
    if _is_counted(recursion) and recursion.parameter < len(arguments):
        w_count = arguments[recursion.parameter]
        if isinstance(w_count, W_Int) and r_uint(
                w_count.value - recursion.base + recursion.reach) <= r_uint(2 * recursion.reach):
            _note_closeness(code, True, jit.current_trace_length())
        else:
            _note_closeness(code, False, jit.current_trace_length())


@jit.not_in_trace
def _note_closeness(code, is_close, trace_length):
    # type: (Code, bool, int) -> None
    if trace_length >= 0:
        recorder.trace.caller = code  # for a bridge that starts at the guard
        recorder.trace.is_close_to_base = is_close


def levels_to_inline(trace, code):
    # type: (Trace, Code) -> int
    recursion = _recursion_of(code)
    is_close, trace.is_close_to_base = trace.is_close_to_base, False
    if _is_counted(recursion):
        return 2 + recursion.reach if is_close else 0
    if code.test_count > MAX_TESTS or trace.progress.earlier_bridges > EARLY_BRIDGES:
        return 0
    return 1


def is_part_of_level(caller, callee):
    # type: (Code, Code) -> bool
    """Whether a call of a helper may be inlined as far into a trace as the recursion is."""
    recursion = state_of(caller).served_recursion
    if recursion is None or not recursion.tests_little:
        return False
    if callee.test_count > 0:
        recursion.tests_little = False
        return False
    if state_of(callee).own_recursion is None:
        state_of(callee).served_recursion = recursion
    return True
