"""Takes out of compiled calls what RPython puts there for features that frostlua lacks."""
import platform
from typing import Any


def patch_toolchain():
    # type: () -> None
    """At translation time."""
    _forget_returned_frames()
    if platform.machine() == "x86_64":
        _drop_profiler_bookkeeping()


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


def _drop_profiler_bookkeeping():
    # type: () -> None
    from rpython.jit.backend.x86.assembler import Assembler386

    def emit_nothing(assembler):
        # type: (Any) -> None
        pass

    Assembler386._call_header_vmprof = Assembler386._call_footer_vmprof = emit_nothing
