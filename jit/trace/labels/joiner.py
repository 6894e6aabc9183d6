"""Ends the recording at a join: in a jump to a label that fits, or else in a new label."""
from typing import Any, Dict, List

from rpython.jit.metainterp import blackhole, compile
from rpython.jit.metainterp.history import CONST_NULL, Const
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.resoperation import ResOperation, rop

from jit.reporting.hooks import stopwatch
from jit.trace.joins import steering
from jit.trace.labels import matching, restarting, tracer_parts, widening
from jit.trace.labels.chain import Chain, ResumePoint, Label, labels_of
from jit.trace.labels.frames import LuaFrames
from jit.trace.labels.segment import Segment
from jit.trace.labels.tracer_parts import Box, InlinedFrameSlot, RootFrameSlot, Slot

# After this many labels for one point and context, the next forgets all that it can.
PRECISE_LABELS = 3
SHARED_CONTEXT = 0


def recorded_length(tracer):
    # type: (Any) -> int
    chain = tracer.resumekey
    return tracer.history.length() + (chain.length if isinstance(chain, Chain) else 0)


def has_labels(tracer):
    # type: (Any) -> bool
    return isinstance(tracer.resumekey, Chain)


def join(tracer, frames, makes_label):
    # type: (Any, LuaFrames, bool) -> bool
    """Whether it has made a label. After a jump it does not return."""
    at_point = _labels_at(tracer, frames.point)
    context = frames.context
    labels = [label for label in at_point if label.context == context]
    if at_point and not labels and steering.is_crowded():
        context = SHARED_CONTEXT
        labels = [at_point[0]] + [label for label in at_point if label.context == context]
    if not (labels or makes_label) or tracer.forced_virtualizable is not None:
        return False
    frames.clear_leftovers()
    roots = _Roots(tracer, frames)
    labels = [label for label in labels if label.resume_point.equals(roots.resume_point)]
    try:
        _end_segment(tracer, roots, frames.point, context, labels)
    except InvalidLoop:
        compile.giveup()
    return True


def _labels_at(tracer, point):
    # type: (Any, int) -> List[Label]
    labels = []  # type: List[Label]
    if tracer.resumekey_original_loop_token is not None:
        labels.extend(labels_of(tracer.resumekey_original_loop_token).at(point))
    chain = tracer.resumekey
    if isinstance(chain, Chain):
        labels.extend(chain.labels.at(point))
    return labels


class _Roots(object):
    """Every box that the tracer may use again."""

    def __init__(self, tracer, frames):
        # type: (Any, LuaFrames) -> None
        self.inlined = [frame for frame in frames.inlined if frame.registers is not None]
        self.resume_point = ResumePoint()
        self.slots = []  # type: List[Slot]
        self.roles = []  # type: List[str]
        for i in range(len(tracer.virtualref_boxes) - 1, -1, -1):
            self._add_variable(InlinedFrameSlot(tracer, i))
        if frames.has_root():
            self._add(RootFrameSlot(tracer, 0), widening.NO_ROLE)
            for register in range(len(frames.root_roles)):
                self._add(RootFrameSlot(tracer, 1 + register), frames.root_roles[register])
            self._add_variable(RootFrameSlot(tracer, 1 + len(frames.root_roles)))
        for frame in tracer.framestack:
            self.resume_point.numbers.append(frame.jitcode.index)
            self.resume_point.numbers.append(frame.pc)
            for slot in tracer_parts.live_slots(frame, frame is not tracer.framestack[-1]):
                self._add_variable(slot)
        self.resume_point.numbers.append(len(self.slots))

    def _add_variable(self, slot):
        # type: (Slot) -> None
        """The tracer may depend on such a constant, so it is never forgotten."""
        if isinstance(slot.get(), Const):
            self.resume_point.numbers.append(len(self.slots))
            self.resume_point.constants.append(slot.get())
        else:
            self._add(slot, widening.NO_ROLE)

    def _add(self, slot, role):
        # type: (Slot, str) -> None
        self.slots.append(slot)
        self.roles.append(role)


def _end_segment(tracer, roots, point, context, labels):
    # type: (Any, _Roots, int, int, List[Label]) -> None
    origin = tracer.resumekey
    chain = origin if isinstance(origin, Chain) else Chain(origin, tracer.history.inputargs[:])
    chain.length += tracer.history.length()
    boxes = [slot.get() for slot in roots.slots] + [frame.registers for frame in roots.inlined]
    segment = Segment(tracer, boxes, origin)
    array_roles = {}  # type: Dict[Box, str]
    for i in range(len(roots.inlined)):
        array = segment.roots[len(roots.slots) + i]
        array_roles[array.get_box_replacement()] = roots.inlined[i].roles
    segment.roots = segment.roots[:len(roots.slots)]
    for label in labels:
        arguments = matching.arguments_for(label.state, segment)
        if arguments is not None:
            _jump(tracer, chain, segment, label, arguments)
    state = widening.new_state(segment, roots.roles, array_roles,
                               labels[-1].state if labels else None, len(labels) >= PRECISE_LABELS)
    arguments = matching.arguments_for(state, segment)
    if arguments is None:
        raise InvalidLoop("a segment does not fit its own label")
    chain.end_with_label(segment, point, Label(context, roots.resume_point, state), arguments)
    tracer.resumekey = chain
    store = segment.store_to_top
    restarting.restart(
        tracer, state, roots.slots, None if store is None else segment.constant(store.getarg(0)))


def _jump(tracer, chain, segment, label, arguments):
    # type: (Any, Chain, Segment, Label, List[Box]) -> None
    """Compiles the trace, and leaves the rest of this run to the interpreter."""
    jit_data = tracer.staticdata
    jit_data.jitlog.start_new_trace(jit_data, faildescr=chain.origin, entry_bridge=False,
                                    jd_name=tracer.jitdriver_sd.jitdriver.name)
    trace = compile.create_empty_loop(tracer)
    trace.inputargs = segment.inputs
    trace.operations = segment.operations() + [
        ResOperation(rop.JUMP, arguments[:], descr=label.target)]
    trace.quasi_immutable_deps = segment.dependencies()
    chain.compile_and_attach(tracer, trace, trace.inputargs)
    tracer_parts.note_attached(tracer, trace)
    _leave(tracer)


def end_piece(tracer):
    # type: (Any) -> None
    """In a guard that always fails. Its bridge is the next piece."""
    if tracer.forced_virtualizable is None:
        tracer_parts.record_failing_guard(tracer)
        if tracer.jitdriver_sd.virtualizable_info is not None:
            tracer.forced_virtualizable = tracer.virtualizable_boxes[-1]  # so nothing is stored
        tracer.compile_exit_frame_with_exception(CONST_NULL)
        _leave(tracer)


def _leave(tracer):
    # type: (Any) -> None
    stopwatch.pause()
    blackhole.convert_and_run_from_pyjitpl(tracer, False)
    raise AssertionError("the interpreter leaves by an exception")
