"""Short bridges that hand the rest of an iteration to the interpreter.

A guard that fails without a bridge costs microseconds, so RPython soon gives it one. That bridge
repeats all the code after the guard, with guards of its own, so branchy code never stops compiling.
Once there are many bridges, a new one is therefore a detour: it stores the frame and leaves. Its
one guard counts its uses, and only a much used detour gets a real bridge from there.
"""
from typing import TYPE_CHECKING, Any

from rpython.rlib import jit

from jit.parameters import policy
from jit.paths.current_trace import recorder

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.frame import Frame

# The paths through an unrolled frozen loop gain more from bridges, and have a budget of their own.
FROZEN_BONUS = 4


class Detour(Exception):
    """Raised by compiled code. The frame goes on in the interpreter, at `pc`."""

    def __init__(self, frame, code, pc):
        # type: (Frame, Code, int) -> None
        self.frame = frame
        self.code = code
        self.pc = pc


class _Uses(object):
    def __init__(self, left):
        # type: (int) -> None
        self.left = left


_UNCOUNTED = _Uses(0)


def uses_for_bridge(earlier_bridges, loop_unrolls_frozen, live_bridges):
    # type: (int, bool, int) -> int
    """How often the next bridge of a loop is used as a detour first; 0 if it is to be none."""
    if loop_unrolls_frozen:
        is_eager = earlier_bridges <= policy.eager_bridges * FROZEN_BONUS
    else:
        is_eager = earlier_bridges <= policy.eager_bridges and live_bridges < policy.eager_total
    # Rising with the code there is, it keeps compiling a shrinking share of the time.
    return 0 if is_eager else 1 + policy.detour_uses * live_bridges


def starts_here():
    # type: () -> bool
    """Before each instruction of a trace."""
    uses = _plan(jit.current_trace_length())
    if uses is None:
        return False
    if uses is _UNCOUNTED:
        return True
    if uses.left > 0:
        uses.left -= 1
        return True
    _go_on(jit.current_trace_length())
    return False


@jit.elidable
def _plan(trace_length):
    # type: (int) -> _Uses
    trace = recorder.trace
    if trace_length < 0 or trace.detour_uses == 0:
        return None
    if trace.is_detour:  # since an inlined call, which has now returned
        return _UNCOUNTED
    trace.is_detour = True
    return _Uses(trace.detour_uses)


@jit.not_in_trace
def _go_on(trace_length):
    # type: (int) -> None
    if trace_length >= 0:
        recorder.trace.detour_uses = 0


def patch_toolchain():
    # type: () -> None
    """At translation time. A caller in machine code would need a bridge for the exception, so the
    code that ran the trace continues the frame, as it does after a guard that has no bridge."""
    from rpython.jit.metainterp import compile, jitexc
    from rpython.jit.metainterp.pyjitpl import MetaInterp
    from rpython.rtyper.annlowlevel import cast_gcref_to_instance, cast_instance_to_gcref
    from rpython.rtyper.lltypesystem import llmemory, lltype
    no_table = lltype.nullptr(llmemory.GCREF.TO)
    leave_machine_code = compile.ExitFrameWithExceptionDescrRef.handle_fail.im_func
    trace_bridge = MetaInterp.handle_guard_failure.im_func

    def continue_frame(reference):
        # type: (Any) -> None
        raised = cast_gcref_to_instance(Exception, reference)
        if isinstance(raised, Detour):
            raise jitexc.ContinueRunningNormally(
                [raised.pc], [cast_instance_to_gcref(raised.code), no_table], [],
                [], [cast_instance_to_gcref(raised.frame)], [])

    def handle_fail(descriptor, dead_frame, jit_data, driver):
        # type: (Any, Any, Any, Any) -> None
        continue_frame(jit_data.cpu.get_ref_value(dead_frame, 0))
        leave_machine_code(descriptor, dead_frame, jit_data, driver)

    def handle_guard_failure(tracer, guard, dead_frame):
        # type: (Any, Any, Any) -> None
        try:
            trace_bridge(tracer, guard, dead_frame)
        except jitexc.ExitFrameWithExceptionRef as leaving:
            continue_frame(leaving.value)
            raise leaving

    compile.ExitFrameWithExceptionDescrRef.handle_fail = handle_fail
    MetaInterp.handle_guard_failure = handle_guard_failure
