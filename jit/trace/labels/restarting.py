"""Starts a new recording after a label, from nothing but the label's state.

The tracer and the optimizer both begin afresh, as they do for a bridge. So the code after a label
cannot rely on anything that a jump to it does not promise.
"""
from typing import Any, Dict, List

from rpython.jit.metainterp.history import ConstFloat, ConstInt, ConstPtr
from rpython.jit.metainterp.resoperation import rop

from jit.trace.labels import tracer_parts
from jit.trace.labels.states import Constant, Node, Number, State, Unallocated
from jit.trace.labels.tracer_parts import Box, Slot, descriptors


def restart(tracer, state, slots, runtime):
    # type: (Any, State, List[Slot], Box) -> None
    """`slots` hold the roots. `runtime` is a constant, or None if the state has no `top`."""
    field = descriptors(tracer.staticdata).top
    restorer = _Restorer(tracer)
    for i in range(len(slots)):
        restorer.find_values(state.roots[i], slots[i].get())
    if state.top is not None:
        restorer.find_values(state.top, _read_field(tracer.cpu, runtime, field))
    inputs = []  # type: List[Box]
    for argument in state.arguments:
        inputs.append(tracer_parts.new_input(len(inputs), restorer.values[argument]))
        restorer.boxes[argument] = inputs[-1]
    tracer_parts.begin_history(tracer, inputs)
    tracer.heapcache.reset()
    tracer.current_merge_points = []
    for argument in state.arguments:
        if argument.known_class is not None:
            box = restorer.boxes[argument]
            tracer.history.record(rop.RECORD_EXACT_CLASS, [box, argument.known_class], None)
            tracer.heapcache.class_now_known(box)
    for i in range(len(slots)):
        slots[i].set(restorer.box_for(state.roots[i]))
    if state.top is not None:
        tracer.execute_setfield_gc(field, runtime, restorer.box_for(state.top))
    if tracer.jitdriver_sd.virtualizable_info is not None:
        tracer.synchronize_virtualizable()


class _Restorer(object):
    def __init__(self, tracer):
        # type: (Any) -> None
        self.tracer = tracer
        self.values = {}  # type: Dict[Node, Box]  # in the run that is being traced
        self.boxes = {}  # type: Dict[Node, Box]

    def find_values(self, node, value):
        # type: (Node, Box) -> None
        if isinstance(node, Constant) or node in self.values:
            return
        self.values[node] = value
        if isinstance(node, Number):
            self.find_values(node.value, _read_field(self.tracer.cpu, value, node.field))
        elif isinstance(node, Unallocated):
            for i in range(len(node.parts)):
                self.find_values(node.parts[i], _read_part(self.tracer.cpu, node, value, i))

    def box_for(self, node):
        # type: (Node) -> Box
        if isinstance(node, Constant):
            return node.box
        box = self.boxes.get(node, None)
        if box is not None:
            return box
        tracer = self.tracer
        if isinstance(node, Number):
            box = self.boxes[node] = tracer.execute_new_with_vtable(node.field.get_parent_descr())
            tracer.execute_setfield_gc(node.field, box, self.box_for(node.value))
            return box
        assert isinstance(node, Unallocated)
        return self._restore_array(node) if node.is_array else self._restore_object(node)

    def _restore_object(self, node):
        # type: (Unallocated) -> Box
        """The object exists in this run, and keeps its identity."""
        tracer, names = self.tracer, descriptors(self.tracer.staticdata)
        existing = self.values[node].getref_base()
        kind = rop.NEW_WITH_VTABLE if node.layout.is_object() else rop.NEW
        box = self.boxes[node] = tracer.history.record(kind, [], existing, node.layout)
        tracer.heapcache.new(box)
        if node.layout.is_object():
            tracer.heapcache.class_now_known(box)
        fields = node.layout.get_all_fielddescrs()
        for i in range(len(fields)):
            part = self.box_for(node.parts[i])
            if _is_null(node.parts[i]):
                # The tracer itself may have written the field, to watch a constant.
                if not _read_field(tracer.cpu, box, fields[i]).nonnull():
                    tracer.heapcache.setfield(box, part, fields[i])
            elif fields[i] is names.token or fields[i] is names.forced:
                # While it is being traced, the reference to a frame holds other values.
                tracer.history.record(rop.SETFIELD_GC, [box, part], None, fields[i])
            else:
                tracer.execute_setfield_gc(fields[i], box, part)
        return box

    def _restore_array(self, node):
        # type: (Unallocated) -> Box
        tracer, length = self.tracer, ConstInt(len(node.parts))
        kind = rop.NEW_ARRAY_CLEAR if node.is_cleared else rop.NEW_ARRAY
        box = tracer.history.record(kind, [length], self.values[node].getref_base(), node.layout)
        self.boxes[node] = box
        tracer.heapcache.new_array(box, length)
        for i in range(len(node.parts)):
            part = self.box_for(node.parts[i])
            if node.is_cleared and _is_null(node.parts[i]):
                tracer.heapcache.setarrayitem(box, ConstInt(i), part, node.layout)
            else:
                tracer.execute_setarrayitem_gc(node.layout, box, ConstInt(i), part)
        return box


def _is_null(node):
    # type: (Node) -> bool
    return isinstance(node, Constant) and node.box.type == "r" and not node.box.nonnull()


def _read_field(cpu, owner, field):
    # type: (Any, Box, Any) -> Box
    if field.is_pointer_field():
        return ConstPtr(cpu.bh_getfield_gc_r(owner.getref_base(), field))
    if field.is_float_field():
        return ConstFloat(cpu.bh_getfield_gc_f(owner.getref_base(), field))
    return ConstInt(cpu.bh_getfield_gc_i(owner.getref_base(), field))


def _read_part(cpu, node, owner, index):
    # type: (Any, Unallocated, Box, int) -> Box
    layout = node.layout
    if not node.is_array:
        return _read_field(cpu, owner, layout.get_all_fielddescrs()[index])
    if layout.is_array_of_pointers():
        return ConstPtr(cpu.bh_getarrayitem_gc_r(owner.getref_base(), index, layout))
    if layout.is_array_of_floats():
        return ConstFloat(cpu.bh_getarrayitem_gc_f(owner.getref_base(), index, layout))
    return ConstInt(cpu.bh_getarrayitem_gc_i(owner.getref_base(), index, layout))
