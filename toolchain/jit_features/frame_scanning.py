"""How the collector finds the references in a frame of machine code."""
from typing import Any

from rpython.jit.backend.llsupport import jitframe
from rpython.rlib.rarithmetic import LONG_BIT
from rpython.rlib.unroll import unrolling_iterable

from toolchain.changes import IS_RPYTHON_0_2_1, change_if, replaces

_FIELDS = unrolling_iterable([
    jitframe.getofs(name) for name in jitframe.JITFRAME._names
    if getattr(getattr(jitframe.JITFRAME, name), "_needsgc", bool)()])


@change_if(IS_RPYTHON_0_2_1)
def scan_only_the_slots_in_use():
    # type: () -> None
    """RPython tests every bit of a frame's map, and makes a call for each of its empty fields."""

    @replaces(jitframe)
    def jitframe_trace(gc, frame, visit, argument):
        # type: (Any, Any, Any, Any) -> None
        for offset in _FIELDS:
            if (frame + offset).address[0]:
                gc._trace_callback(visit, argument, frame + offset)
        in_use = (frame + jitframe.getofs("jf_gcmap")).address[0]
        if not in_use:
            return
        slots = frame + jitframe.getofs("jf_frame") + jitframe.BASEITEMOFS
        word = (in_use + jitframe.GCMAPLENGTHOFS).signed[0]
        while word > 0:
            word -= 1
            bits = (in_use + jitframe.GCMAPBASEOFS + jitframe.UNSIGN_SIZE * word).unsigned[0]
            slot = word * LONG_BIT
            while bits:
                if bits & 1:
                    gc._trace_callback(visit, argument, slots + jitframe.SIGN_SIZE * slot)
                step = 1 if bits & 0xfe else 8
                bits, slot = bits >> step, slot + step
