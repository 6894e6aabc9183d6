"""Puts the joins of `jit/trace/labels/` into the tracer."""
from typing import Any

from rpython.jit.metainterp import compile, history, opencoder, pyjitpl
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.unroll import UnrollOptimizer
from rpython.jit.metainterp.pyjitpl import MetaInterp, MIFrame
from rpython.jit.metainterp.resoperation import rop

from jit.trace.joins import points, steering
from jit.trace.labels import joiner
from jit.trace.labels.frames import LuaFrames
from jit.trace.labels.tracer_parts import descriptors
from toolchain.changes import IS_RPYTHON_0_2_1, add, change, change_if, original, replaces

_NO_OPERAND = [] if IS_RPYTHON_0_2_1 else None  # type: Any


class JoinBeforeInstructions(object):
    """RPython ends a trace only at the head of a loop of its outermost frame."""

    @pyjitpl.arguments(*MIFrame.opimpl_jit_merge_point.argtypes)
    def opimpl_jit_merge_point(self, driver_index, greens, reds_position, reds, own_position):
        # type: (Any, int, Any, int, Any, int) -> None
        tracer = self.metainterp
        if driver_index != descriptors(tracer.staticdata).lua_driver_index:
            MIFrame.opimpl_jit_merge_point(
                self, driver_index, greens, reds_position, reds, own_position)
            return
        position, code = greens[0].getint(), greens[1].getref_base()
        is_inlined, closes_loop = tracer.portal_call_depth > 0, _closes_loop(tracer)
        action = steering.before_instruction(
            code, position, tracer.portal_call_depth, _is_called_from_lua(tracer), closes_loop,
            joiner.recorded_length(tracer), tracer.history.length(), tracer.new_guards)
        tracer.new_guards = 0
        if _has_just_begun(tracer, closes_loop):
            action = 0
        if action & steering.END_PIECE:
            joiner.end_piece(tracer)
        if action & steering.STAYS:
            frames = LuaFrames(tracer, position, True)
            tracer.seen_loop_header_for_jdindex = -1
            self.debug_merge_point(
                tracer.staticdata.jitdrivers_sd[driver_index], driver_index,
                tracer.portal_call_depth, tracer.call_ids[-1], greens)
            _join(tracer, frames, True)
            return
        if action & steering.MAY_RECUR:
            LuaFrames(tracer, position, False)
            if points.recurs(code):
                # At the head of a loop, RPython turns an inlined call into a real one.
                tracer.seen_loop_header_for_jdindex = driver_index
        _repeat.stays_unboxed = stays_unboxed = (
            closes_loop and not is_inlined and _repeats_short_loop(tracer, greens))
        try:
            MIFrame.opimpl_jit_merge_point(
                self, driver_index, greens, reds_position, reds, own_position)
        finally:
            _repeat.stays_unboxed = False
        if stays_unboxed:
            if _starts_at_other_mode(tracer):
                steering.note_changed_list(code)
            joiner.join(tracer, LuaFrames(tracer, position, True), True)
        elif action & steering.AT_LOOP and not is_inlined:
            # RPython can close a loop only within one segment.
            _join(tracer, LuaFrames(tracer, position, True),
                  joiner.has_labels(tracer) or steering.is_in_pieces())
        elif action & (steering.LOOK | steering.MAKE):
            frames = LuaFrames(tracer, position, False)
            _join(tracer, frames, bool(action & steering.MAKE) and not points.parts_at_once())


@change
def keep_labels_with_loops():
    # type: () -> None
    """The labels of a loop and of its bridges die with it."""
    add(history.JitCellToken, "join_labels", None)


class _Repeat(object):
    stays_unboxed = False


_repeat = _Repeat()


@change
def repeat_at_labels():
    # type: () -> None
    """A bridge that finds no peeled loop to fit goes back to the first iteration, with its numbers
    boxed. So would every iteration, if the types have changed for good or the loop was recorded on
    its way out. Then the bridge gets a label."""
    jump = original(UnrollOptimizer, "jump_to_preamble")

    @replaces(UnrollOptimizer)
    def jump_to_preamble(optimizer, loop, *arguments):
        # type: (Any, Any, *Any) -> Any
        if _repeat.stays_unboxed:
            raise InvalidLoop("a bridge does not fit its peeled loop")
        return jump(optimizer, loop, *arguments)


def _repeats_short_loop(tracer, greens):
    # type: (Any, Any) -> bool
    loop = tracer.resumekey_original_loop_token
    return (loop is not None and bool(loop.target_tokens) and
            not isinstance(tracer.resumekey, compile.ResumeAtPositionDescr) and
            tracer.forced_virtualizable is None and
            tracer.get_procedure_token(greens) is loop and steering.is_short_loop())


def _starts_at_other_mode(tracer):
    # type: (Any) -> bool
    """The mode of a table is nearly the only integer that a guard compares with a constant."""
    guard = tracer.resumekey
    return (isinstance(guard, compile.AbstractResumeGuardDescr) and
            guard.status & guard.ST_TYPE_MASK == guard.TY_INT)


def _is_called_from_lua(tracer):
    # type: (Any) -> bool
    """The trace of a sort or of tail calls has no Lua frame of its own."""
    return tracer.portal_call_depth > int(tracer.jitdriver_sd.virtualizable_info is None)


def _closes_loop(tracer):
    # type: (Any) -> bool
    return tracer.seen_loop_header_for_jdindex >= 0


def _has_just_begun(tracer, closes_loop):
    # type: (Any, bool) -> bool
    """At its own head, or after a jump into a loop has failed, which must go to its start."""
    if isinstance(tracer.resumekey, compile.ResumeAtPositionDescr):
        return closes_loop
    return len(tracer.current_merge_points) == 1 and not tracer.history.any_operation()


def _join(tracer, frames, makes_label):
    # type: (Any, LuaFrames, bool) -> None
    if joiner.join(tracer, frames, makes_label):
        steering.note_label()


class CountGuards(object):
    """Labels go where the trace may have split."""
    resumekey_original_loop_token = None  # RPython sets it only for a bridge
    new_guards = 1  # the one at which a bridge starts

    def generate_guard(self, kind, box=None, operand=_NO_OPERAND, resumepc=-1):
        # type: (Any, int, Any, Any, int) -> Any
        guard = MetaInterp.generate_guard(self, kind, box, operand, resumepc)
        if guard is not None and kind not in (
                rop.GUARD_NOT_INVALIDATED, rop.GUARD_NO_EXCEPTION, rop.GUARD_NOT_FORCED):
            self.new_guards += 1
        return guard


@change_if(not IS_RPYTHON_0_2_1)
def check_indexes_of_constants():
    # type: () -> None
    """A constant of the interpreter remembers its index in a recording, and outlives it at a
    label."""
    find = original(opencoder.Trace, "_cached_const_ptr")

    @replaces(opencoder.Trace)
    def _cached_const_ptr(recording, box):
        # type: (Any, Any) -> int
        if isinstance(box, history.ConstPtrJitCode):
            index = box.opencoder_index
            if index >= len(recording._refs) or (
                    index >= 0 and recording._refs[index] != box.getref_base()):
                box.opencoder_index = -1
        return find(recording, box)
