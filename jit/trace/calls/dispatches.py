"""Finds the *dispatches* of a trace: calls that have one of several callees.

Each inlined dispatch multiplies the paths through the next. A call's site foresees that, but
not a coroutine that is resumed, an iterator or a metamethod. Those show in the bridges.
"""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.feedback.assumptions import MANY
from interpreter.vm.feedback.call_sites import CallSite
from jit.trace.calls import rule
from jit.trace.recording import Trace, recorder


def note_dispatch(callee_count, w_function, arguments):
    # type: (int, W_LuaFunction, List[W_Root]) -> None
    """A closure or an object that the trace knows decides the further calls too."""
    if jit.isconstant(w_function) and w_function.code.assumptions.closures.count == MANY:
        return
    if len(arguments) == 0 or not jit.isconstant(arguments[0]) or (
            not isinstance(arguments[0], W_Table)):
        _note_dispatch(callee_count, jit.current_trace_length())


@jit.not_in_trace
def _note_dispatch(callee_count, trace_length):
    # type: (int, int) -> None
    if trace_length >= 0:
        recorder.trace.callee_count = callee_count


def note_later_guess():
    # type: () -> None
    _note_later_guess(jit.current_trace_length())


@jit.not_in_trace
def _note_later_guess(trace_length):
    # type: (int) -> None
    if trace_length >= 0:
        recorder.trace.is_later_guess = True


def would_multiply(trace, code):
    # type: (Trace, Code) -> bool
    """If the call that is being recorded were inlined."""
    if trace.progress.inlines_only_leaves() and _may_call(code):
        return True
    return trace.callee_count > 1 and rule.multiplies_paths(
        trace.callee_count,
        [site.callee_count() for site in code.sites if isinstance(site, CallSite)])


def note_decision(trace, code):
    # type: (Trace, Code) -> None
    trace.enters_dispatch = trace.is_later_guess and trace.decision.inlines and _may_call(code)
    trace.is_later_guess, trace.callee_count = False, 1


def _may_call(code):
    # type: (Code) -> bool
    if not code.makes_calls:
        for instruction in code.instructions:
            if op.opcode_of(instruction) == op.EACHPREP:
                return True
    return code.makes_calls
