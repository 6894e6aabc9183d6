"""Hands the tracer's frames on from one call to the next, and from one trace to the next.

A frame takes 6 KB, and a short bridge needs dozens. Filling one with the constants of its function
can take longer than the call, so a function with many keeps frames of its own.
"""
from typing import Any

from rpython.jit.codewriter.jitcode import JitCode
from rpython.jit.metainterp.blackhole import BlackholeInterpBuilder
from rpython.jit.metainterp.pyjitpl import MetaInterp, MIFrame

from toolchain.changes import add, change, original, replaces

MANY_CONSTANTS = 6
MAX_SPARE = 400


class _Spare(object):
    def __init__(self):
        # type: () -> None
        self.for_any_function = None  # type: Any
        self.count = 0


_spare = _Spare()


def take_from(tracer):
    # type: (Any) -> None
    """When it has finished."""
    if tracer.framestack is not None:
        for frame in tracer.framestack:
            frame.cleanup_registers()
            _keep(frame)
    _keep_returned(tracer)


def _keep_returned(tracer):
    # type: (Any) -> None
    while tracer.free_frames_list:
        _keep(tracer.free_frames_list.pop())


def _has_own_frames(jitcode):
    # type: (Any) -> bool
    return len(jitcode.constants_i) + len(jitcode.constants_r) >= MANY_CONSTANTS


def _keep(frame):
    # type: (Any) -> None
    if _spare.count >= MAX_SPARE:
        return
    _spare.count += 1
    frame.metainterp = frame.greenkey = None
    if _has_own_frames(frame.jitcode):
        frame.next_spare, frame.jitcode.spare_frame = frame.jitcode.spare_frame, frame
    else:
        frame.next_spare, _spare.for_any_function = _spare.for_any_function, frame


def _take(jitcode):
    # type: (Any) -> Any
    frame = jitcode.spare_frame
    if frame is not None:
        jitcode.spare_frame = frame.next_spare
    else:
        frame = _spare.for_any_function
        if frame is None:
            return None
        _spare.for_any_function = frame.next_spare
    _spare.count -= 1
    return frame


class ReuseFrames(object):
    """RPython has a list of spare frames for each trace, and fills each anew."""
    framestack = None

    def newframe(self, jitcode, greenkey=None):
        # type: (Any, Any, Any) -> Any
        _keep_returned(self)
        frame = _take(jitcode)
        if frame is not None:
            frame.metainterp = self
            self.free_frames_list.append(frame)
        return MetaInterp.newframe(self, jitcode, greenkey)


class LinkSpareFrames(object):
    """They wait in linked lists, which allocate nothing."""
    next_spare = None


class KeepConstantsInFrames(object):
    """A frame that comes back to its function has the constants already. A checkout's frames have
    more state, and are filled anew."""
    jitcode = None

    def setup(self, jitcode, greenkey=None):
        # type: (Any, Any, Any) -> None
        if self.jitcode is not jitcode:
            MIFrame.setup(self, jitcode, greenkey)
            return
        self.greenkey = greenkey
        self._result_argcode = "v"
        self.parent_snapshot = None
        self.unroll_iterations = 1


@change
def give_functions_spare_frames():
    # type: () -> None
    """The head of each function's list of them."""
    add(JitCode, "spare_frame", None)


@change
def let_go_of_fallback_frames():
    # type: () -> None
    """Those that finish an instruction after a guard has failed are as large. RPython would keep
    all that a deep recursion has once needed."""
    take = original(BlackholeInterpBuilder, "acquire_interp")
    keep = original(BlackholeInterpBuilder, "release_interp")

    @replaces(BlackholeInterpBuilder)
    def acquire_interp(pool):
        # type: (Any) -> Any
        pool.spare_count = max(pool.spare_count - 1, 0)
        return take(pool)

    @replaces(BlackholeInterpBuilder)
    def release_interp(pool, frame):
        # type: (Any, Any) -> None
        if pool.spare_count < MAX_SPARE:
            pool.spare_count += 1
            keep(pool, frame)

    add(BlackholeInterpBuilder, "spare_count", 0)
