"""Tells the policies of `jit/paths/` what is being traced, and lets them steer the tracer."""
from typing import Any

from rpython.jit.backend.model import CompiledLoopToken
from rpython.jit.metainterp.compile import AbstractResumeGuardDescr
from rpython.jit.metainterp.pyjitpl import MetaInterp
from rpython.jit.metainterp.warmstate import WarmEnterState

from interpreter.process import attention
from jit.paths import current_trace, joins, warmup
from jit.paths.current_trace import JOINS, HAS_RESIDUAL, recorder
from toolchain.changes import change, original, replaces
from toolchain.jit_speed import spare_frames


@change
def announce_traces():
    # type: () -> None
    """RPython has no hook for the start of a trace, and a loop keeps no account of its bridges."""
    trace_root = original(MetaInterp, "_compile_and_run_once")
    trace_bridge = original(MetaInterp, "handle_guard_failure")
    create_loop = original(CompiledLoopToken, "__init__")
    add_bridge = original(CompiledLoopToken, "compiling_a_bridge")

    @replaces(MetaInterp)
    def _compile_and_run_once(tracer, variables):
        # type: (Any, Any) -> None
        is_lua = tracer.jitdriver_sd.virtualizable_info is not None
        current_trace.begin(0, 0, 0, is_lua and variables[0].getint() == 0)
        try:
            trace_root(tracer, variables)
        finally:
            spare_frames.take_from(tracer)
            current_trace.end()

    @replaces(MetaInterp)
    def handle_guard_failure(tracer, guard, dead_frame):
        # type: (Any, Any, Any) -> None
        loop = guard.rd_loop_token
        current_trace.begin(1 + loop.bridges_count, loop.recorded_length, loop.habits, False)
        try:
            trace_bridge(tracer, guard, dead_frame)
        finally:
            spare_frames.take_from(tracer)
            current_trace.end()

    @replaces(CompiledLoopToken)
    def __init__(loop, cpu, number):
        # type: (Any, Any, int) -> None
        create_loop(loop, cpu, number)
        loop.recorded_length = recorder.trace.length
        loop.habits = _habits()

    @replaces(CompiledLoopToken)
    def compiling_a_bridge(loop):
        # type: (Any) -> None
        add_bridge(loop)
        loop.recorded_length += recorder.trace.length
        loop.habits |= _habits()


def _habits():
    # type: () -> int
    """Not a callback, which the assembler may not make."""
    return HAS_RESIDUAL * int(recorder.trace.has_residual) | JOINS * int(recorder.trace.joins)


@change
def weigh_failures_of_guards():
    # type: () -> None
    """RPython gives every guard a bridge after the same number of failures. None counts here while
    the attention flag is raised, which is when a poll fails."""
    count_failure = original(AbstractResumeGuardDescr, "must_compile")

    @replaces(AbstractResumeGuardDescr)
    def must_compile(guard, dead_frame, jit_data, driver):
        # type: (Any, Any, Any, Any) -> bool
        if attention.is_polled():
            return False
        if guard.status & guard.ST_BUSY_FLAG:
            warmup.note_exit_without_bridge()
        loop, state, tracker = guard.rd_loop_token, driver.warmstate, jit_data.cpu.tracker
        plain_weight = state.increment_trace_eagerness
        state.increment_trace_eagerness = plain_weight * joins.weight_of_exit(
            loop.recorded_length, loop.habits,
            tracker.total_compiled_bridges - tracker.total_freed_bridges)
        try:
            return count_failure(guard, dead_frame, jit_data, driver)
        finally:
            state.increment_trace_eagerness = plain_weight


@change
def keep_inlining_recursion():
    # type: () -> None
    """Once a trace has reached `max_unroll_recursion`, RPython would never inline that function
    again."""
    make_callbacks = original(WarmEnterState, "make_jitdriver_callbacks")

    @replaces(WarmEnterState)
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
