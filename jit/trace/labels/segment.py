"""The end of an optimized stretch of a trace, where the values that go on are examined."""
from typing import Any, Dict, List

from rpython.jit.metainterp import compile
from rpython.jit.metainterp.history import Const, ConstFloat, ConstInt
from rpython.jit.metainterp.optimizeopt import bridgeopt, info
from rpython.jit.metainterp.resoperation import ResOperation, rop
from rpython.rtyper.annlowlevel import cast_gcref_to_instance

from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.values import W_Root, w_false, w_true
from jit.trace.labels import tracer_parts
from jit.trace.labels.tracer_parts import Box, descriptors


class Segment(object):
    """Raises InvalidLoop. `roots` are the optimizer's names for the tracer's boxes."""

    def __init__(self, tracer, boxes, guard):
        # type: (Any, List[Box], Any) -> None
        """`guard` is where the segment starts, or None."""
        self.jit_data = tracer.staticdata
        self.optimizer = tracer_parts.new_optimizer(tracer)
        tracer.history.record(rop.JUMP, boxes, None)
        tracer_parts.finish_history(tracer)
        operations = tracer.history.trace.get_iter()
        self.inputs = operations.inputargs
        if isinstance(guard, compile.ResumeGuardCopiedDescr):
            guard = guard.prev
        if isinstance(guard, compile.ResumeGuardDescr):
            bridgeopt.deserialize_optimizer_knowledge(
                self.optimizer, guard, tracer.history.trace.inputargs, self.inputs)
        end, _ = self.optimizer.propagate_all_forward(operations, tracer.call_pure_results, False)
        self.roots = end.jump_op.getarglist()
        self.store_to_top = self._take_store_to_top()
        self.optimizer.flush()

    def _take_store_to_top(self):
        # type: () -> Any
        """Making it now would allocate a reference to each inlined frame at each label."""
        field = descriptors(self.jit_data).top
        cache = self.optimizer.optheap.cached_fields.get(field, None)
        store = None if cache is None else cache._lazy_set
        if (store is None or self.constant(store.getarg(0)) is None or
                self.unallocated(store.getarg(1)) is None):
            return None
        cache._lazy_set = None
        return store

    def make_store_to_top(self):
        # type: () -> None
        if self.store_to_top is not None:
            self.optimizer.emit(self.store_to_top)
            self.store_to_top = None

    def operations(self):
        # type: () -> List[Any]
        self.optimizer.flush()
        return self.optimizer._newoperations

    def dependencies(self):
        # type: () -> Dict[Any, None]
        return self.optimizer.quasi_immutable_deps

    def constant(self, box):
        # type: (Box) -> Box
        return self.optimizer.get_constant_box(box)

    def is_virtual(self, box):
        # type: (Box) -> bool
        return self.optimizer.is_virtual(box)

    def allocate(self, box):
        # type: (Box) -> Box
        return self.optimizer.force_box(box)

    def unallocated(self, box):
        # type: (Box) -> Any
        """The optimizer's record of an object or a plain array that does not exist yet, or None."""
        if box.type != "r":
            return None
        known = tracer_parts.pointer_info(self.optimizer, box)
        if known is None or not known.is_virtual() or isinstance(known, info.ArrayStructInfo):
            return None
        if isinstance(known, info.AbstractStructPtrInfo) or isinstance(known, info.ArrayPtrInfo):
            return known
        return None

    def parts(self, known):
        # type: (Any) -> List[Box]
        if isinstance(known, info.ArrayPtrInfo):
            zero = self.optimizer.new_const_item(known.descr)
            return [zero if item is None else item for item in known.all_items()]
        assert isinstance(known, info.AbstractStructPtrInfo)
        parts = []
        for field in known.descr.get_all_fielddescrs():
            part = known.getfield(field)
            parts.append(self.optimizer.new_const(field) if part is None else part)
        return parts

    def known_class(self, box):
        # type: (Box) -> Box
        """None unless the box is known to be an object of one class."""
        known = tracer_parts.pointer_info(self.optimizer, box) if box.type == "r" else None
        return None if known is None else known.get_known_class(self.optimizer.cpu)

    def has_class(self, box, wanted):
        # type: (Box, Box) -> bool
        its_class = self.known_class(box)
        return its_class is not None and its_class.same_constant(wanted)

    def number_field(self, box, is_lua_value):
        # type: (Box, bool) -> Any
        """The field that holds the value, if the box is known to be a number; otherwise None."""
        if box.type != "r":
            return None
        names = descriptors(self.jit_data)
        constant = self.constant(box)
        if constant is not None:
            w_value = _lua_value(constant) if is_lua_value else None
            if isinstance(w_value, W_Int):
                return names.int_value
            return names.float_value if isinstance(w_value, W_Float) else None
        its_class = self.known_class(box)
        if its_class is None:
            return None
        if its_class.getint() == names.int_value.get_parent_descr().get_vtable():
            return names.int_value
        if its_class.getint() == names.float_value.get_parent_descr().get_vtable():
            return names.float_value
        return None

    def known_value(self, box, field):
        # type: (Box, Any) -> Box
        """What a number holds, or None if that takes a load."""
        constant = self.constant(box)
        if constant is not None:
            w_value = _lua_value(constant)
            if isinstance(w_value, W_Int):
                return ConstInt(w_value.value)
            assert isinstance(w_value, W_Float)
            return ConstFloat(w_value.value)
        known = self.unallocated(box)
        return None if known is None else known.getfield(field)

    def value(self, box, field):
        # type: (Box, Any) -> Box
        value = self.known_value(box, field)
        if value is not None:
            return value
        kind = rop.GETFIELD_GC_F if field.is_float_field() else rop.GETFIELD_GC_I
        return self._add(ResOperation(kind, [box], descr=field))

    def as_float(self, integer):
        # type: (Box) -> Box
        return self._add(ResOperation(rop.CAST_INT_TO_FLOAT, [integer]))

    def _add(self, operation):
        # type: (Any) -> Box
        self.optimizer.send_extra_operation(operation)
        return operation.get_box_replacement()


def _lua_value(constant):
    # type: (Box) -> W_Root
    assert isinstance(constant, Const)
    return cast_gcref_to_instance(W_Root, constant.getref_base())


def is_number_or_boolean(constant):
    # type: (Box) -> bool
    w_value = _lua_value(constant)
    return (w_value is w_true or w_value is w_false or isinstance(w_value, W_Int) or
            isinstance(w_value, W_Float))
