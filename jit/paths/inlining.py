"""Which calls a trace runs through, and which it makes to code of their own.

Inlining copies the callee, while a real call shares it. So a trace may inline less the more bridges
its loop has.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from jit.paths import recursion, warmup
from jit.paths.current_trace import Trace, recorder

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# In recorded operations. A trace always inlines while it is short, and beyond that the bridges
# of a loop divide a length among themselves.
SHORT_TRACE, INLINE_LENGTH, RECURSION_LENGTH = 100, 6000, 3000
ENTRY_HANDICAP = 7  # the bridges that the trace of a whole function counts as having
# In instructions: a function that is always inlined, and one that is in a residual's trace.
TINY_FUNCTION, RESIDUAL_HELPER = 12, 150
CHAIN_LEVELS = 12  # inlined, of a recursive function that has one call
# Inlined turns of a recursion through several functions, until one of them is compiled itself.
MUTUAL_LEVELS = 2


def note_caller(code):
    # type: (Code) -> None
    """At each instruction that calls."""
    _note_caller(code, jit.current_trace_length())


@jit.not_in_trace
def _note_caller(code, trace_length):
    # type: (Code, int) -> None
    if trace_length >= 0:
        recorder.trace.caller = code


def calls_itself(code):
    # type: (Code) -> bool
    """Whether the function that is about to be entered is the one that made the call."""
    return _is_caller(code, jit.current_trace_length())


@jit.elidable
def _is_caller(code, trace_length):
    # type: (Code, int) -> bool
    return trace_length >= 0 and recorder.trace.caller is code


def before_call(code):
    # type: (Code) -> None
    _decide(code, jit.current_trace_length())


@jit.not_in_trace
def _decide(code, trace_length):
    # type: (Code, int) -> None
    if trace_length < 0:
        return
    trace = recorder.trace
    if trace.has_residual or not trace.is_short():
        code.may_compile_again = False
    caller, trace.caller = trace.caller, None
    if code.origins is not None:
        trace.inlines_call = code.origins.is_small and trace.has_room()
        trace.call_is_once_only = False
        return
    recurses = caller is code
    # Recursion through one call is a chain. Through more it is a tree, whose paths multiply.
    is_chain = code.call_count <= int(recurses)
    levels = CHAIN_LEVELS if is_chain else MUTUAL_LEVELS
    if not recurses:
        helps = caller is not None and recursion.is_part_of_level(caller, code)
        limit = _length_limit(trace, RECURSION_LENGTH if helps else SHORT_TRACE)
    elif is_chain:
        limit = INLINE_LENGTH
    else:
        levels = recursion.levels_to_inline(trace, code)
        limit = _length_limit(trace, RECURSION_LENGTH)
    if trace.has_residual and not recurses:
        trace.inlines_call = (trace.has_room() and not code.is_wrapper_of_c and
                              len(code.instructions) <= RESIDUAL_HELPER)
    else:
        trace.inlines_call = (trace.length <= limit or
                              (not recurses and len(code.instructions) <= TINY_FUNCTION))
    # A recursion through several functions usually walks a tree, with a choice at each call.
    trace.call_is_once_only = trace.inlines_call and not recurses and code.makes_calls and (
        code.is_reentered or trace.starts_function or
        trace.earlier_bridges > recursion.MAX_BRIDGES)
    trace.keeps_inlining_callee = is_chain or recurses
    jit.set_param(None, "max_unroll_recursion", levels)


def _length_limit(trace, least):
    # type: (Trace, int) -> int
    # The trace of a whole function is often made again inside the loop that calls it.
    bridges = ENTRY_HANDICAP if trace.starts_function else trace.earlier_bridges
    thrift = warmup.thrift()
    return max(INLINE_LENGTH // (1 + bridges * thrift), least // thrift)
