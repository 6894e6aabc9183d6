"""Lets `jit/budget.py` decide when the tracer starts, and when compiled code is given up."""
from typing import Any

from rpython.jit.backend.model import CompiledLoopToken
from rpython.jit.metainterp.compile import AbstractResumeGuardDescr, ResumeGuardForcedDescr
from rpython.jit.metainterp.pyjitpl import MetaInterp
from rpython.rlib.objectmodel import specialize

from interpreter.process import attention
from jit import budget
from jit.profile import warmup
from jit.trace import compiled_loops
from toolchain.changes import add, change, original, replaces

# Rebuilding the frames for a look at the stack costs so many ordinary exits.
EXITS_PER_FORCING = 3


class PaceTraces(object):
    """RPython traces whatever is hot at once, however much it has just compiled."""

    @specialize.arg(1)
    def compile_and_run_once(self, driver, *variables):
        # type: (Any, Any, *Any) -> None
        if warmup.admits_trace():
            MetaInterp.compile_and_run_once(self, driver, *variables)


@change
def weigh_failures_of_guards():
    # type: () -> None
    """RPython gives every guard a bridge after the same number of failures, and lets one that gets
    none fail for ever. None counts here while the attention flag is raised, which is when a poll
    fails."""
    count_failure = original(AbstractResumeGuardDescr, "must_compile")
    leave_forced = original(ResumeGuardForcedDescr, "handle_fail")
    add(CompiledLoopToken, "exits", 0)  # since its last bridge
    add(CompiledLoopToken, "first_exit", 0)

    @replaces(AbstractResumeGuardDescr)
    def must_compile(guard, dead_frame, jit_data, driver):
        # type: (Any, Any, Any, Any) -> bool
        if attention.is_polled():
            return False
        if guard.status & guard.ST_BUSY_FLAG:
            warmup.note_exit_without_bridge()
            return False
        loop, state = guard.rd_loop_token, driver.warmstate
        weight = warmup.weight_of_exit(loop.recorded_length, loop.flags)
        if weight == 0.0 or not count_exits(loop, 1):
            return False
        plain_weight = state.increment_trace_eagerness
        state.increment_trace_eagerness = plain_weight * weight
        try:
            return count_failure(guard, dead_frame, jit_data, driver)
        finally:
            state.increment_trace_eagerness = plain_weight

    @replaces(ResumeGuardForcedDescr)
    def handle_fail(guard, dead_frame, jit_data, driver):
        # type: (Any, Any, Any, Any) -> None
        count_exits(guard.rd_loop_token, EXITS_PER_FORCING)
        leave_forced(guard, dead_frame, jit_data, driver)


def count_exits(loop, count):
    # type: (Any, int) -> bool
    """False if the loop is given up for them."""
    if loop.exits == 0:
        loop.first_exit = attention.now()
    loop.exits += count
    if loop.exits < budget.exits_to_judge(loop.recorded_length):
        return True
    exits, loop.exits, token = loop.exits, 0, loop.loop_token_wref()
    if token is None or not token.loop or not budget.loses_by_exits(
            exits, attention.now() - loop.first_exit):
        return True
    compiled_loops.give_up(token.loop)
    return False
