"""Chooses the state of a new label: what the segment knows, less what other paths may not.

Where the join point has a label already, the new state keeps only what the two have in common. So a
join point needs few labels before every path fits one.
"""
from typing import Dict, List

from rpython.jit.metainterp.history import CONST_FALSE, CONST_NULL
from rpython.jit.metainterp.optimizeopt import info

from jit.trace.joins import roles
from jit.trace.labels.matching import has_layout
from jit.trace.labels.segment import Segment, is_number_or_boolean
from jit.trace.labels.states import Argument, Constant, Node, Number, State, Unallocated
from jit.trace.labels.tracer_parts import Box, descriptors

NO_ROLE = " "  # of a value that is not in a register
# The fields and items that one value may keep unallocated. Each may become an argument.
MAX_PARTS = 48
# A closure or a cell, but no table.
MAX_PARTS_OF_LONG_LIVED = 6
_NULL, _ZERO = Constant(CONST_NULL), Constant(CONST_FALSE)


def new_state(segment, root_roles, array_roles, earlier, is_last_resort):
    # type: (Segment, List[str], Dict[Box, str], State, bool) -> State
    """`array_roles` are those of the registers of inlined frames. `earlier` may be None."""
    if earlier is not None and earlier.top is None:
        segment.make_store_to_top()
    while True:
        builder = _Builder(segment, array_roles, is_last_resort)
        state = builder.build(root_roles, earlier)
        if not builder.to_allocate:
            return state
        for box in builder.to_allocate:
            segment.allocate(box)


class _Builder(object):
    def __init__(self, segment, array_roles, is_last_resort):
        # type: (Segment, Dict[Box, str], bool) -> None
        self.segment = segment
        self.array_roles = array_roles
        self.is_last_resort = is_last_resort
        self.nodes = {}  # type: Dict[Box, Node]
        self.models = {}  # type: Dict[Box, Node]
        self.arguments = []  # type: List[Argument]
        self.to_allocate = []  # type: List[Box]
        self.parts_left = 0

    def build(self, root_roles, earlier):
        # type: (List[str], State) -> State
        roots = []
        for i in range(len(root_roles)):
            model = None if earlier is None else earlier.roots[i]
            roots.append(self._whole(self.segment.roots[i], model, root_roles[i]))
        store, top = self.segment.store_to_top, None
        if store is not None:
            top = self._whole(store.getarg(1), None if earlier is None else earlier.top, NO_ROLE)
        return State(roots, top, self.arguments)

    def _whole(self, box, model, role):
        # type: (Box, Node, str) -> Node
        if role != NO_ROLE and role != roles.CONTROL and self.is_last_resort:
            self.parts_left = 0
        elif role == roles.OUTER or role == roles.CARRIED:
            self.parts_left = MAX_PARTS_OF_LONG_LIVED
        else:
            self.parts_left = MAX_PARTS
        return self._node(box, model, role)

    def _node(self, box, model, role):
        # type: (Box, Node, str) -> Node
        box = box.get_box_replacement()
        constant = self.segment.constant(box)
        if constant is not None:
            # One path may load the position that another computes, so only its value counts.
            is_position = role == roles.CONTROL and self.segment.number_field(box, True) is not None
            if not is_position and not self._forgets(constant, role) and _agrees(model, constant):
                return _constant_node(constant, model)
            return self._leaf(box, model, role)
        # Two roots share a node only if they did before. Variables that change soon part.
        shared = self.nodes.get(box, None)
        if isinstance(shared, Unallocated) or (
                shared is not None and self.models[box] is model and not _changes(role)):
            return shared
        known = self.segment.unallocated(box)
        if known is not None and self.segment.number_field(box, False) is None:
            node = self._unallocated(box, model)
            if node is not None:
                return node
        node = self._leaf(box, model, role)
        if not _changes(role):
            self.nodes[box] = node
            self.models[box] = model
        return node

    def _forgets(self, constant, role):
        # type: (Box, str) -> bool
        if role == roles.CARRIED:
            return True
        if role == roles.CHANGED or (self.is_last_resort and role in roles.FIXED + roles.OUTER):
            return is_number_or_boolean(constant)
        return False

    def _leaf(self, box, model, role):
        # type: (Box, Node, str) -> Node
        field = self.segment.number_field(box, role != NO_ROLE or isinstance(model, Number))
        if field is None or not self._may_unbox(box, model, role):
            if self.segment.is_virtual(box):
                self.to_allocate.append(box)
            return self._argument(self._lasting_class(box, model, role))
        value = self.segment.known_value(box, field)
        constant = None if value is None else self.segment.constant(value)
        earlier = model.value if isinstance(model, Number) else model
        if (constant is not None and not _changes(role) and _agrees(earlier, constant) and
                not (self.is_last_resort and role != roles.CONTROL)):
            return Number(field, Constant(constant))
        node = Number(field, self._argument(None))
        node.takes_integers = (
            field is descriptors(self.segment.jit_data).float_value and _changes(role))
        return node

    def _may_unbox(self, box, model, role):
        # type: (Box, Node, str) -> bool
        if isinstance(model, Constant):
            return role != NO_ROLE and self.segment.number_field(model.box, True) is not None
        if model is not None:
            return isinstance(model, Number)
        # A number that exists already would have to be made again by whatever stores it.
        return _changes(role) or role == roles.CONTROL or self.segment.is_virtual(box)

    def _lasting_class(self, box, model, role):
        # type: (Box, Node, str) -> Box
        """That of a variable which is assigned once spares the code after the label a guard."""
        if self.is_last_resort or role not in roles.FIXED + roles.OUTER:
            return None
        if model is None:
            return self.segment.known_class(box)
        earlier = model.known_class if isinstance(model, Argument) else None
        return earlier if earlier is not None and self.segment.has_class(box, earlier) else None

    def _argument(self, known_class):
        # type: (Box) -> Node
        node = Argument(known_class)
        self.arguments.append(node)
        return node

    def _unallocated(self, box, model):
        # type: (Box, Node) -> Node
        """None if the object is to be allocated."""
        known = self.segment.unallocated(box)
        models = None  # type: List[Node]
        if model is not None:
            if not isinstance(model, Unallocated) or not has_layout(model, known):
                return None
            models = model.parts
        parts = self.segment.parts(known)
        register_roles = self.array_roles.get(box, None)
        if register_roles is None:
            if len(parts) > self.parts_left:
                return None
            self.parts_left -= len(parts)
        is_array = isinstance(known, info.ArrayPtrInfo)
        node = Unallocated(known.get_descr(), is_array, _is_cleared(known))
        self.nodes[box] = node
        for i in range(len(parts)):
            part_model = None if models is None else models[i]
            if register_roles is not None:
                parts_left = self.parts_left
                node.parts.append(self._whole(parts[i], part_model, register_roles[i]))
                self.parts_left = parts_left
            elif not is_array and self._is_token(node, i):
                # Only as a constant is a stand-in recognized; see `jit_features/late_tokens.py`.
                node.parts.append(self._node(parts[i], None, NO_ROLE))
            else:
                node.parts.append(self._node(parts[i], part_model, NO_ROLE))
        return node

    def _is_token(self, node, index):
        # type: (Unallocated, int) -> bool
        return node.layout.get_all_fielddescrs()[index] is descriptors(self.segment.jit_data).token


def _constant_node(constant, model):
    # type: (Box, Node) -> Node
    """Labels last as long as their code, and most of a state is nil or as in the label before."""
    if model is not None:
        return model
    if constant.type == "r" and not constant.nonnull():
        return _NULL
    return _ZERO if constant.type == "i" and not constant.nonnull() else Constant(constant)


def _is_cleared(known):
    # type: (object) -> bool
    return isinstance(known, info.ArrayPtrInfo) and known._clear  # type: ignore


def _changes(role):
    # type: (str) -> bool
    return role == roles.CHANGED or role == roles.CARRIED


def _agrees(model, constant):
    # type: (Node, Box) -> bool
    return model is None or (isinstance(model, Constant) and model.box.same_constant(constant))
