"""What the policies for inlining, unrolling and detours know of the trace being recorded."""
from typing import TYPE_CHECKING, Any

from rpython.rlib import jit
from rpython.rlib.nonconst import NonConstant

if TYPE_CHECKING:
    from interpreter.vm.code import Code


class Trace(object):
    def __init__(self, earlier_bridges, starts_function, detour_uses):
        # type: (int, bool, int) -> None
        self.earlier_bridges = earlier_bridges  # of the same loop; 0 unless this is a bridge
        self.starts_function = starts_function
        self.is_at_entry = starts_function
        self.unrolls_frozen = False
        self.caller = None  # type: Code
        self.is_close_to_base = False
        self.inlines_call = True
        self.keeps_inlining_callee = False
        self.detour_uses = detour_uses  # 0 unless it is to end as a detour
        self.is_detour = False


class _Recorder(object):
    """Lua code that runs while one trace is recorded can start another."""

    def __init__(self):
        # type: () -> None
        self.trace = Trace(0, False, 0)


recorder = _Recorder()


def reset():
    # type: () -> None
    """At start-up. A field that only the JIT writes would be translated as a constant."""
    zero = NonConstant(-1) + 1
    recorder.trace = Trace(zero, NonConstant(False), zero)


def is_at_entry():
    # type: () -> bool
    """True once, at the first instruction of the trace of a whole function."""
    return _take_entry(jit.current_trace_length())


@jit.elidable
def _take_entry(trace_length):
    # type: (int) -> bool
    if trace_length < 0 or not recorder.trace.is_at_entry:
        return False
    recorder.trace.is_at_entry = False
    return True


def patch_toolchain():
    # type: () -> None
    """At translation time."""
    from rpython.jit.backend.model import CompiledLoopToken
    from rpython.jit.metainterp.pyjitpl import MetaInterp
    from jit.paths import detours
    trace_root = MetaInterp._compile_and_run_once.im_func
    trace_bridge = MetaInterp.handle_guard_failure.im_func
    create_loop = CompiledLoopToken.__init__.im_func
    add_bridge = CompiledLoopToken.compiling_a_bridge.im_func

    def _compile_and_run_once(tracer, variables):
        # type: (Any, Any) -> None
        outer = recorder.trace
        is_lua = tracer.jitdriver_sd.virtualizable_info is not None
        recorder.trace = Trace(0, is_lua and variables[0].getint() == 0, 0)
        try:
            trace_root(tracer, variables)
        finally:
            recorder.trace = outer

    def handle_guard_failure(tracer, guard, dead_frame):
        # type: (Any, Any, Any) -> None
        outer, loop = recorder.trace, guard.rd_loop_token
        earlier = 1 + loop.bridges_count - loop.detour_count
        live = loop.cpu.tracker.total_compiled_bridges - loop.cpu.tracker.total_freed_bridges
        recorder.trace = Trace(
            earlier, False, detours.uses_for_bridge(earlier, loop.unrolls_frozen, live))
        try:
            trace_bridge(tracer, guard, dead_frame)
        finally:
            recorder.trace = outer

    def __init__(loop, cpu, number):
        # type: (Any, Any, int) -> None
        create_loop(loop, cpu, number)
        loop.unrolls_frozen = recorder.trace.unrolls_frozen
        loop.detour_count = 0

    def compiling_a_bridge(loop):
        # type: (Any) -> None
        add_bridge(loop)
        loop.unrolls_frozen |= recorder.trace.unrolls_frozen
        loop.detour_count += int(recorder.trace.is_detour)

    CompiledLoopToken.__init__ = __init__
    CompiledLoopToken.compiling_a_bridge = compiling_a_bridge
    MetaInterp._compile_and_run_once = _compile_and_run_once
    MetaInterp.handle_guard_failure = handle_guard_failure
