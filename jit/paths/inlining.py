"""Which calls a trace runs through, and which it makes to code of their own.

A bridge repeats all that follows its guard, inlined calls too, so inlining multiplies paths, while
a real call joins them again. A trace may therefore inline less the more bridges its loop has.
"""
from typing import TYPE_CHECKING, Any, List

from rpython.rlib import jit

from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, known_length
from jit.parameters import policy
from jit.paths import recursion
from jit.paths.current_trace import Trace, recorder
from jit.specializing import frozen
from jit.specializing.sites import MAX_PROFILED_ARGUMENTS

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# A call with a constant frozen argument gains more from inlining than others do.
FROZEN_BONUS = 4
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


def before_call(code, w_frozen):
    # type: (Code, W_Table) -> None
    _decide(code, w_frozen, jit.current_trace_length())


@jit.not_in_trace
def _decide(code, w_frozen, trace_length):
    # type: (Code, W_Table, int) -> None
    if trace_length < 0:
        return
    trace = recorder.trace
    caller, trace.caller = trace.caller, None
    recurses = caller is code and w_frozen is None
    # Recursion through one call is a chain. Through more it is a tree, whose paths multiply.
    is_chain = code.call_count <= int(recurses)
    levels = policy.linear_recursion if is_chain else min(policy.tree_recursion, MUTUAL_LEVELS)
    if not recurses:
        helps = caller is not None and recursion.is_part_of_level(caller, code)
        limit = _length_limit(
            trace, code, w_frozen, policy.recursion_length if helps else policy.short_trace)
    elif is_chain:
        limit = policy.long_trace if trace.unrolls_frozen else policy.inline_length
    else:
        levels = recursion.levels_to_inline(trace, code)
        limit = _length_limit(trace, code, w_frozen, policy.recursion_length)
    trace.inlines_call = trace_length <= min(limit, policy.long_trace)
    trace.keeps_inlining_callee = is_chain or recurses
    jit.set_param(None, "max_unroll_recursion", levels)


def _length_limit(trace, code, w_frozen, least):
    # type: (Trace, Code, W_Table, int) -> int
    if trace.unrolls_frozen or len(code.instructions) <= policy.tiny_function:
        return policy.long_trace
    # The trace of a whole function is often made again inside the loop that calls it.
    bridges = policy.entry_handicap if trace.starts_function else trace.earlier_bridges
    allowance = policy.inline_length * (1 if w_frozen is None else FROZEN_BONUS) // (1 + bridges)
    return max(allowance, least)


@jit.unroll_safe
def frozen_argument(arguments):
    # type: (List[W_Root]) -> W_Table
    """The first constant frozen table among the arguments, which becomes part of the green key.

    The JIT then sees no recursion in a walk over a frozen tree, and inlines it to any depth.
    """
    for i in range(MAX_PROFILED_ARGUMENTS):
        if jit.isconstant(known_length(arguments)) and i < len(arguments):
            w_argument = arguments[i]
            if (jit.isconstant(w_argument) and isinstance(w_argument, W_Table) and
                    frozen.folds(w_argument)):
                return w_argument
    return None


def patch_toolchain():
    # type: () -> None
    """At translation time. Once a trace has reached `max_unroll_recursion`, RPython would never
    inline that function again."""
    from rpython.jit.metainterp.warmstate import WarmEnterState
    make_callbacks = WarmEnterState.make_jitdriver_callbacks.im_func

    def make_jitdriver_callbacks(state):
        # type: (Any) -> None
        if hasattr(state, "dont_trace_here"):
            return
        make_callbacks(state)
        stop_inlining = state.dont_trace_here

        def dont_trace_here(green_key):
            # type: (Any) -> None
            if not recorder.trace.keeps_inlining_callee:
                stop_inlining(green_key)

        state.dont_trace_here = dont_trace_here

    WarmEnterState.make_jitdriver_callbacks = make_jitdriver_callbacks
