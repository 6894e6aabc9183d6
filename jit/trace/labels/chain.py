"""A trace with labels: segments that are optimized one by one, and assembled together."""
from typing import Any, Dict, List

from rpython.jit.metainterp import compile
from rpython.jit.metainterp.history import Const, TargetToken
from rpython.jit.metainterp.resoperation import OpHelpers, ResOperation, rop

from jit.trace.labels.segment import Segment
from jit.trace.labels.states import State
from jit.trace.labels.tracer_parts import Box


class ResumePoint(object):
    """Where the interpreter's own functions stand, and the constants in their variables."""

    def __init__(self):
        # type: () -> None
        self.numbers = []  # type: List[int]
        self.constants = []  # type: List[Box]

    def equals(self, other):
        # type: (ResumePoint) -> bool
        if self.numbers != other.numbers:
            return False
        for i in range(len(self.constants)):
            if not self.constants[i].same_constant(other.constants[i]):
                return False
        return True


class Label(object):
    def __init__(self, context, resume_point, state):
        # type: (int, ResumePoint, State) -> None
        self.context = context
        self.resume_point = resume_point
        self.state = state
        self.target = TargetToken()


class Labels(object):
    """By the hash of their join point. Only the resume point and the state make a jump correct."""

    def __init__(self):
        # type: () -> None
        self.by_point = {}  # type: Dict[int, List[Label]]
        self.outlives_invalidation = False

    def at(self, point):
        # type: (int) -> List[Label]
        return self.by_point.get(point, _NO_LABELS)

    def add(self, point, labels):
        # type: (int, List[Label]) -> None
        self.by_point[point] = self.at(point) + labels


_NO_LABELS = []  # type: List[Label]


def labels_of(loop):
    # type: (Any) -> Labels
    """Each loop has its own, so that they are freed and invalidated with their code."""
    labels = loop.join_labels
    if labels is None or (loop.invalidated and not labels.outlives_invalidation):
        labels = loop.join_labels = Labels()
        labels.outlives_invalidation = loop.invalidated
    return labels


class Chain(compile.ResumeFromInterpDescr):
    """It stands in for the origin of the trace, so RPython ends the last segment as it ends any."""

    def __init__(self, origin, first_boxes):
        # type: (Any, List[Box]) -> None
        self.origin = origin
        self.first_boxes = first_boxes
        self.inputs = None  # type: List[Box]
        self.operations = []  # type: List[Any]
        self.dependencies = {}  # type: Dict[Any, None]
        self.labels = Labels()
        self.last_arguments = None  # type: List[Box]
        self.length = 0  # as recorded

    def add_segment(self, inputs, operations, dependencies):
        # type: (List[Box], List[Any], Dict[Any, None]) -> None
        if self.inputs is None:
            self.inputs = inputs
        else:
            _rename(operations, inputs, self.last_arguments)
        self.operations.extend(operations)
        if dependencies is not None:
            self.dependencies.update(dependencies)

    def end_with_label(self, segment, point, label, arguments):
        # type: (Segment, int, Label, List[Box]) -> None
        operation = ResOperation(rop.LABEL, arguments[:], descr=label.target)
        self.add_segment(segment.inputs, segment.operations() + [operation], segment.dependencies())
        self.operations.pop()
        distinct = {}  # type: Dict[Box, None]  # as the back end wants them
        for i in range(operation.numargs()):
            box = operation.getarg(i)
            if isinstance(box, Const) or box in distinct:
                box = ResOperation(OpHelpers.same_as_for_type(box.type), [box])
                self.operations.append(box)
                operation.setarg(i, box)
            distinct[box] = None
        self.operations.append(operation)
        self.last_arguments = operation.getarglist()[:]
        self.labels.add(point, [label])

    def compile_and_attach(self, tracer, trace, last_boxes):
        # type: (Any, Any, List[Box]) -> None
        self.add_segment(trace.inputargs, trace.operations, trace.quasi_immutable_deps)
        for dependency in self.dependencies:
            if dependency.has_changed:  # while a later segment was being recorded
                compile.giveup()
        trace.inputargs = self.inputs
        trace.operations = self.operations
        trace.quasi_immutable_deps = self.dependencies
        self.origin.compile_and_attach(tracer, trace, self.first_boxes)
        for point, labels in self.labels.by_point.items():
            labels_of(labels[0].target.original_jitcell_token).add(point, labels)


def _rename(operations, old_names, new_names):
    # type: (List[Any], List[Box], List[Box]) -> None
    names = {}  # type: Dict[Box, Box]
    for i in range(len(old_names)):
        names[old_names[i]] = new_names[i]
    for operation in operations:
        for i in range(operation.numargs()):
            name = names.get(operation.getarg(i), None)
            if name is not None:
                operation.setarg(i, name)
        if operation.is_guard():
            operation.setfailargs([None if box is None else names.get(box, box)
                                   for box in operation.getfailargs()][:])
