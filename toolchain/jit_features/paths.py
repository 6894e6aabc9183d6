"""Tells the policies of `jit/trace/` what is being traced, and lets them steer the tracer."""
from typing import Any

from rpython.jit.backend.model import CompiledLoopToken
from rpython.jit.metainterp.pyjitpl import MetaInterp
from rpython.jit.metainterp.warmstate import WarmEnterState

from jit import budget
from jit.profile import warmup
from jit.trace import compiled_loops, recording
from jit.trace.recording import recorder
from toolchain.changes import change, original, replaces
from toolchain.jit_features.admission import count_exits
from toolchain.jit_features.ownership import code_in
from toolchain.jit_speed import spare_frames


class AnnounceTraces(object):
    """RPython has no hook for the start of a trace, and a loop keeps no account of its bridges."""
    own_trace = None

    def _compile_and_run_once(self, variables):
        # type: (Any, Any) -> None
        is_lua = self.jitdriver_sd.virtualizable_info is not None
        recording.begin(0, 0, 0, is_lua and variables[0].getint() == 0)
        self.own_trace = recorder.trace
        try:
            MetaInterp._compile_and_run_once(self, variables)
        finally:
            recorder.trace = self.own_trace
            if self.is_aborted:
                compiled_loops.note_abort(code_in(variables))
            spare_frames.take_from(self)
            recording.end()

    def handle_guard_failure(self, guard, dead_frame):
        # type: (Any, Any, Any) -> None
        loop = guard.rd_loop_token
        token = loop.loop_token_wref()
        warmup.before_bridge()
        recording.begin(1 + loop.bridges_count, loop.recorded_length, loop.flags, False)
        self.own_trace = recorder.trace
        try:
            MetaInterp.handle_guard_failure(self, guard, dead_frame)
        finally:
            recorder.trace = self.own_trace
            if self.is_aborted:
                count_exits(loop, budget.exits_for(recorder.trace.progress.length))
            elif token is not None and token.loop:
                compiled_loops.note_length(token.loop, loop.recorded_length)
            spare_frames.take_from(self)
            recording.end()


@change
def remember_what_loops_hold():
    # type: () -> None
    """How long a loop's traces are, and what they do, for the traces that call it."""
    create_loop = original(CompiledLoopToken, "__init__")
    add_bridge = original(CompiledLoopToken, "compiling_a_bridge")

    @replaces(CompiledLoopToken)
    def __init__(loop, cpu, number):
        # type: (Any, Any, int) -> None
        create_loop(loop, cpu, number)
        loop.recorded_length = recorder.trace.progress.length
        loop.flags = recorder.trace.progress.flags

    @replaces(CompiledLoopToken)
    def compiling_a_bridge(loop):
        # type: (Any) -> None
        add_bridge(loop)
        loop.recorded_length += recorder.trace.progress.length
        loop.flags |= recorder.trace.progress.flags
        loop.exits = 0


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
            if not recorder.trace.decision.keeps_inlining:
                stop_inlining(green_key)

        state.dont_trace_here = dont_trace_here
