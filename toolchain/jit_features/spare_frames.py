"""Hands the tracer's frames on from one trace to the next."""
from typing import Any, List

from rpython.jit.metainterp.pyjitpl import MetaInterp

from toolchain.changes import add, change, original, replaces

MAX_SPARE = 100


class _Spare(object):
    def __init__(self):
        # type: () -> None
        self.frames = []  # type: List[Any]


_spare = _Spare()


def take_from(tracer):
    # type: (Any) -> None
    """When it has finished."""
    if tracer.framestack is not None:
        for frame in tracer.framestack:
            frame.cleanup_registers()
            _keep(frame)
    for frame in tracer.free_frames_list:
        _keep(frame)


def _keep(frame):
    # type: (Any) -> None
    if len(_spare.frames) < MAX_SPARE:
        frame.metainterp = frame.greenkey = None
        _spare.frames.append(frame)


@change
def reuse_frames():
    # type: () -> None
    """Each takes 6 KB, and a short bridge needs dozens."""
    enter = original(MetaInterp, "newframe")

    @replaces(MetaInterp)
    def newframe(tracer, jitcode, greenkey=None):
        # type: (Any, Any, Any) -> Any
        if not tracer.free_frames_list and _spare.frames:
            frame = _spare.frames.pop()
            frame.metainterp = tracer
            tracer.free_frames_list.append(frame)
        return enter(tracer, jitcode, greenkey)

    add(MetaInterp, "framestack", None)
