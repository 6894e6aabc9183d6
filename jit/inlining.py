"""Which calls a trace runs through, and which it makes to code of their own.

A bridge repeats all that follows its guard, inlined calls too, so inlining multiplies paths, while
a real call joins them again. A trace may therefore inline less the more bridges its loop has.
"""
from typing import TYPE_CHECKING, Any, List

from rpython.rlib import jit
from rpython.rlib.nonconst import NonConstant

from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.table import W_Table
from interpreter.objects.values import W_Root, known_length
from jit import frozen
from jit.parameters import policy
from jit.sites import MAX_PROFILED_ARGUMENTS

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# A call with a constant frozen argument gains more from inlining than others do.
FROZEN_BONUS = 4


class _Trace(object):
    """The trace that is being recorded."""

    def __init__(self):
        # type: () -> None
        self.earlier_bridges = 0
        self.unrolls_frozen = False
        self.inlines_call = True
        self.callee_is_linear = False
        self.is_recursing = False


trace = _Trace()


def reset():
    # type: () -> None
    """At start-up. A field that only the JIT writes would be translated as a constant."""
    trace.earlier_bridges = NonConstant(-1) + 1
    trace.unrolls_frozen = False


def is_linear_recursion(code, w_callee):
    # type: (Code, W_Root) -> bool
    """Recursion through one call is worth inlining in every trace. Through more, it is a tree."""
    return (code.call_count <= 1 and isinstance(w_callee, W_LuaFunction) and
            jit.isconstant(w_callee.code) and w_callee.code is code)


@jit.not_in_trace
def note_recursion():
    # type: () -> None
    """Just before a call that `is_linear_recursion`."""
    trace.is_recursing = True


def before_call(code, w_frozen):
    # type: (Code, W_Table) -> None
    _decide(code, w_frozen, jit.current_trace_length())


@jit.not_in_trace
def _decide(code, w_frozen, trace_length):
    # type: (Code, W_Table, int) -> None
    if trace_length < 0:
        trace.is_recursing = False
        return
    is_recursing, trace.is_recursing = trace.is_recursing, False
    trace.callee_is_linear = is_recursing or code.call_count == 0
    limit = policy.long_trace
    if is_recursing and not trace.unrolls_frozen:
        limit = min(limit, policy.inline_length)
    elif not trace.unrolls_frozen and len(code.instructions) > policy.tiny_function:
        allowance = policy.inline_length * (1 if w_frozen is None else FROZEN_BONUS)
        limit = min(limit, max(allowance // (1 + trace.earlier_bridges), policy.short_trace))
    trace.inlines_call = trace_length <= limit
    jit.set_param(None, "max_unroll_recursion",
                  policy.linear_recursion if trace.callee_is_linear else policy.tree_recursion)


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
    """At translation time."""
    _note_where_traces_begin()
    _keep_inlining_linear_recursion()


def _note_where_traces_begin():
    # type: () -> None
    from rpython.jit.metainterp.pyjitpl import MetaInterp
    trace_root = MetaInterp._compile_and_run_once.im_func
    trace_bridge = MetaInterp.handle_guard_failure.im_func

    def _compile_and_run_once(tracer, variables):
        # type: (Any, Any) -> None
        # The trace of a whole function is often made again inside the loop that calls it.
        starts_function = variables[0].getint() == 0
        trace.earlier_bridges = policy.entry_handicap if starts_function else 0
        trace.unrolls_frozen = False
        trace_root(tracer, variables)

    def handle_guard_failure(tracer, guard, dead_frame):
        # type: (Any, Any, Any) -> None
        trace.earlier_bridges = 1 + guard.rd_loop_token.bridges_count
        trace.unrolls_frozen = False
        trace_bridge(tracer, guard, dead_frame)

    MetaInterp._compile_and_run_once = _compile_and_run_once
    MetaInterp.handle_guard_failure = handle_guard_failure


def _keep_inlining_linear_recursion():
    # type: () -> None
    """After one trace has reached `max_unroll_recursion`, RPython never inlines that function."""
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
            if not trace.callee_is_linear:
                stop_inlining(green_key)

        state.dont_trace_here = dont_trace_here

    WarmEnterState.make_jitdriver_callbacks = make_jitdriver_callbacks
