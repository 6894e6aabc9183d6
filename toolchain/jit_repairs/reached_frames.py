"""A repair that lets a new hook stop any compiled code that is on the stack."""
from typing import Any

from rpython.jit.metainterp.history import Const
from rpython.jit.metainterp.pyjitpl import MetaInterp, SwitchToBlackhole
from rpython.rlib.jit import Counters
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.vm.frame import REPLACED, Frame


def _is_on_the_stack(frame):
    # type: (Any) -> bool
    return not cast_gcref_to_instance(Frame, frame.getref_base()).state & REPLACED


def _has_lost_its_outermost_frame(tracer):
    # type: (Any) -> bool
    if (tracer.jitdriver_sd.virtualizable_info is not None and
            _is_on_the_stack(tracer.virtualizable_boxes[-1])):
        return False
    inlined = tracer.virtualref_boxes  # each frame, and its reference or else a constant
    for i in range(0, len(inlined), 2):
        if _is_on_the_stack(inlined[i]):
            return isinstance(inlined[i + 1], Const)
    return False


class KeepOneFrameWatched(object):
    """Compiled code leaves when a call touches one of its frames, except for an inlined frame that
    was touched while tracing. RPython counts on the root for the rest, and gives up a trace whose
    root is touched. But a root that has made a tail call is off the stack, and a sort has none."""

    def vable_after_residual_call(self, function):
        # type: (Any, Any) -> None
        MetaInterp.vable_after_residual_call(self, function)
        if _has_lost_its_outermost_frame(self):
            raise SwitchToBlackhole(Counters.ABORT_ESCAPE, raising_exception=True)
