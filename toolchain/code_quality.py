"""Changes to RPython's JIT, made at translation time, that give Lua better machine code."""
import platform
from typing import Any

from interpreter.objects.values import w_false, w_true


def patch_toolchain():
    # type: () -> None
    _resume_branches_in_place()
    _forget_returned_frames()
    _store_booleans_without_barriers()
    if platform.machine() == "x86_64":
        _drop_profiler_bookkeeping()
        _convert_integers_without_waiting()


def _resume_branches_in_place():
    # type: () -> None
    """RPython lets a guard resume where the last side effect was, and code over frozen data has
    none. Each bridge would repeat the branches before it, and `guessing.py` would never stop."""
    from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
    from rpython.jit.metainterp.resoperation import rop
    emit_guard = Optimizer.emit_guard_operation.im_func

    def emit_guard_operation(optimizer, guard, pending_fields):
        # type: (Any, Any, Any) -> Any
        kind = guard.getopnum()
        if kind == rop.GUARD_TRUE or kind == rop.GUARD_FALSE:
            optimizer._last_guard_op = None
        return emit_guard(optimizer, guard, pending_fields)

    Optimizer.emit_guard_operation = emit_guard_operation


def _forget_returned_frames():
    # type: () -> None
    """Nothing reads a frame after it has returned, so its registers need not stay recoverable."""
    from rpython.jit.metainterp.pyjitpl import MetaInterp
    compile_return = MetaInterp.compile_done_with_this_frame.im_func

    def compile_done_with_this_frame(tracer, result):
        # type: (Any, Any) -> None
        if tracer.jitdriver_sd.virtualizable_info is not None:
            tracer.forced_virtualizable = tracer.virtualizable_boxes[-1]
        compile_return(tracer, result)

    MetaInterp.compile_done_with_this_frame = compile_done_with_this_frame


def _store_booleans_without_barriers():
    # type: () -> None
    """The two booleans never move and never die, so the collector need not hear of them."""
    from rpython.rlib import rgc

    def needs_write_barrier(reference):
        # type: (Any) -> bool
        return (bool(reference) and reference != rgc.cast_instance_to_gcref(w_true) and
                reference != rgc.cast_instance_to_gcref(w_false))

    rgc.needs_write_barrier = needs_write_barrier


def _drop_profiler_bookkeeping():
    # type: () -> None
    from rpython.jit.backend.x86.assembler import Assembler386

    def emit_nothing(assembler):
        # type: (Any) -> None
        pass

    Assembler386._call_header_vmprof = Assembler386._call_footer_vmprof = emit_nothing


def _convert_integers_without_waiting():
    # type: () -> None
    """CVTSI2SD keeps half of its target, so it waits for whatever last wrote that register."""
    from rpython.jit.backend.x86 import assembler
    from rpython.jit.metainterp.resoperation import rop

    def convert(backend, operation, arguments, result):
        # type: (Any, Any, Any, Any) -> None
        backend.mc.XORPD(result, result)
        backend.mc.CVTSI2SD(result, arguments[0])

    assembler.genop_list[rop.CAST_INT_TO_FLOAT] = convert
