"""Whether the end of a segment may jump to a label, and with which arguments."""
from typing import Any, Dict, List

from rpython.jit.metainterp.optimizeopt import info

from jit.trace.labels.segment import Segment
from jit.trace.labels.states import Argument, Constant, Node, Number, State, Unallocated
from jit.trace.labels.tracer_parts import Box, descriptors


def arguments_for(state, segment):
    # type: (State, Segment) -> List[Box]
    """None if the segment cannot promise that state. It may have allocated objects even then."""
    match = _Match(segment)
    if not match.fits(state):
        return None
    if match.to_allocate or (state.top is None and segment.store_to_top is not None):
        if state.top is None:
            segment.make_store_to_top()
        for box in match.to_allocate:
            segment.allocate(box)
        # Allocating one object allocates those that it holds, which the label may want unallocated.
        match = _Match(segment)
        if not match.fits(state):
            return None
    for number, field in match.numbers.items():
        value = segment.value(match.boxes[number], field)
        match.boxes[number.value] = value if field is number.field else segment.as_float(value)
    segment.optimizer.flush()
    return [segment.allocate(match.boxes[argument]) for argument in state.arguments]


class _Match(object):
    """It adds no operation to the segment."""

    def __init__(self, segment):
        # type: (Segment) -> None
        self.segment = segment
        self.boxes = {}  # type: Dict[Node, Box]
        self.numbers = {}  # type: Dict[Number, Any]  # arguments, with their present fields
        self.unallocated = {}  # type: Dict[Box, None]
        self.to_allocate = []  # type: List[Box]

    def fits(self, state):
        # type: (State) -> bool
        store = self.segment.store_to_top
        if state.top is not None and (store is None or not self._fits(state.top, store.getarg(1))):
            return False
        return self._all_fit(state.roots, self.segment.roots)

    def _all_fit(self, nodes, boxes):
        # type: (List[Node], List[Box]) -> bool
        if len(nodes) != len(boxes):
            return False
        for i in range(len(nodes)):
            if not self._fits(nodes[i], boxes[i]):
                return False
        return True

    def _fits(self, node, box):
        # type: (Node, Box) -> bool
        box = box.get_box_replacement()
        if isinstance(node, Constant):
            constant = self.segment.constant(box)
            return constant is not None and node.box.same_constant(constant)
        if node in self.boxes:
            return self.boxes[node].same_box(box)
        self.boxes[node] = box
        if isinstance(node, Argument):
            if self.segment.is_virtual(box):
                self.to_allocate.append(box)
            return node.known_class is None or self.segment.has_class(box, node.known_class)
        if isinstance(node, Number):
            return self._is_number(node, box)
        assert isinstance(node, Unallocated)
        known = self.segment.unallocated(box)
        if known is None or not has_layout(node, known) or box in self.unallocated:
            return False
        self.unallocated[box] = None
        return self._all_fit(node.parts, self.segment.parts(known))

    def _is_number(self, node, box):
        # type: (Number, Box) -> bool
        field = self.segment.number_field(box, True)
        if isinstance(node.value, Constant):
            value = self.segment.known_value(box, field) if field is node.field else None
            return value is not None and self._fits(node.value, value)
        if field is not node.field and not (
                node.takes_integers and field is descriptors(self.segment.jit_data).int_value):
            return False
        self.numbers[node] = field
        return True


def has_layout(node, known):
    # type: (Unallocated, Any) -> bool
    if isinstance(known, info.ArrayPtrInfo):
        return (node.layout is known.descr and node.is_cleared == known._clear and
                len(node.parts) == known.getlength())
    assert isinstance(known, info.AbstractStructPtrInfo)
    return node.layout is known.descr
