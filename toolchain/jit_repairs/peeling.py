"""Repairs to RPython's loop peeling.

The optimizer copies a loop's body, and assumes in the copy what the first iteration has shown. A
jump to the copy must establish those facts again, and can meet values that contradict them. Then
InvalidLoop is the safe answer: the jump goes to the first iteration, or the loop is not copied.
"""
from typing import Any

from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.heap import OptHeap
from rpython.jit.metainterp.optimizeopt.info import InstancePtrInfo, NonNullPtrInfo
from rpython.jit.metainterp.optimizeopt.intbounds import OptIntBounds
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.optimizeopt.shortpreamble import (
    ExtendedShortPreambleBuilder, ShortBoxes)
from rpython.jit.metainterp.optimizeopt.unroll import UnrollOptimizer
from rpython.jit.metainterp.resoperation import AbstractResOp, rop
from rpython.rlib.rarithmetic import ovfcheck

from toolchain.changes import IS_RPYTHON_0_2_1, add, change, change_if, original, replaces

MAX_CONSTANT_INDEX = 1 << 22


@change
def refuse_wild_indexes():
    # type: () -> None
    """In the copy of a loop's body, an index can become a constant that fails its bounds check. The
    optimizer would use it, unchecked, in a list of its own. Such a loop is compiled uncopied."""
    find_cache = original(OptHeap, "arrayitem_cache")

    @replaces(OptHeap)
    def arrayitem_cache(heap, array, index):
        # type: (Any, Any, int) -> Any
        if index < 0 or index > MAX_CONSTANT_INDEX:
            raise InvalidLoop("a constant index is out of range")
        return find_cache(heap, array, index)


@change
def refuse_constants_that_overflow():
    # type: () -> None
    """In the copy, the operands of a checked operation can become constants that fail the check.
    Folding them would end the process."""
    fold = original(Optimizer, "constant_fold")

    def checked_result(kind, left, right):
        # type: (int, int, int) -> int
        try:
            if kind == rop.INT_ADD_OVF:
                return ovfcheck(left + right)
            if kind == rop.INT_SUB_OVF:
                return ovfcheck(left - right)
            return ovfcheck(left * right)
        except OverflowError:
            raise InvalidLoop("constants overflow")

    @replaces(Optimizer)
    def constant_fold(optimizer, operation):
        # type: (Any, Any) -> Any
        kind = operation.getopnum()
        if not rop.is_ovf(kind):
            return fold(optimizer, operation)
        return ConstInt(checked_result(
            kind, optimizer.get_constant_box(operation.getarg(0)).getint(),
            optimizer.get_constant_box(operation.getarg(1)).getint()))


@change
def define_late_loop_arguments():
    # type: () -> None
    """A value that a loop knows in two ways gets a second name, which is defined before the loop.
    The optimizer lists those names too early, and misses one that only a delayed store uses. An
    argument that comes later still is missing from the jump; that loop is compiled uncopied."""
    optimize_body = original(UnrollOptimizer, "optimize_peeled_loop")

    @replaces(UnrollOptimizer)
    def optimize_peeled_loop(unroller, *arguments):
        # type: (Any, *Any) -> Any
        loop, operations = optimize_body(unroller, *arguments)
        jump, label = operations[-1], loop.label_op
        if jump.getdescr() is label.getdescr() and jump.numargs() != label.numargs():
            raise InvalidLoop("a loop's jump lacks an argument")
        loop.extra_same_as = unroller.optimizer.optunroll.short_preamble_producer.extra_same_as[:]
        return loop, operations


@change_if(IS_RPYTHON_0_2_1)
def infer_bounds_within_one_iteration():
    # type: () -> None
    """From `b = a + 1` in the first iteration and a guard on `b` in the copy, the optimizer infers
    bounds for `a`, although a bridge may come back with any two values. It also reasons backwards
    through products and shifts that have wrapped around."""
    begin_copy = original(Optimizer, "init_inparg_dict_from")
    emit = original(Optimizer, "_emit_operation")
    infer = original(OptIntBounds, "propagate_bounds_backward")

    @replaces(Optimizer)
    def init_inparg_dict_from(optimizer, arguments):
        # type: (Any, Any) -> None
        begin_copy(optimizer, arguments)
        optimizer.integers_of_copy = {}

    @replaces(Optimizer)
    def _emit_operation(optimizer, operation):
        # type: (Any, Any) -> None
        emit(optimizer, operation)
        if optimizer.integers_of_copy is not None and operation.type == "i":
            optimizer.integers_of_copy[operation] = None

    def may_wrap(bounds, operation):
        # type: (Any, Any) -> bool
        kind = operation.getopnum()
        if kind != rop.INT_MUL and kind != rop.INT_LSHIFT:
            return False
        left = bounds.getintbound(operation.getarg(0))
        right = bounds.getintbound(operation.getarg(1))
        result = left.mul_bound(right) if kind == rop.INT_MUL else left.lshift_bound(right)
        return not result.bounded()

    @replaces(OptIntBounds)
    def propagate_bounds_backward(bounds, value):
        # type: (Any, Any) -> None
        own = bounds.optimizer.integers_of_copy
        if isinstance(value, AbstractResOp) and (
                (own is not None and value not in own) or may_wrap(bounds, value)):
            known = bounds.getintbound(value)
            if known.is_constant():
                bounds.make_constant_int(value, known.getint())
        else:
            infer(bounds, value)

    add(Optimizer, "integers_of_copy", None)


@change_if(IS_RPYTHON_0_2_1)
def refuse_contradicting_guards():
    # type: () -> None
    """The optimizer keeps such a guard, and then reads the value as the type that it has not."""
    emit = original(Optimizer, "propagate_forward")

    def contradicts(optimizer, guard):
        # type: (Any, Any) -> bool
        """For a guard that earlier passes could not prove."""
        kind = guard.getopnum()
        if kind == rop.GUARD_VALUE and guard.getarg(0).type == "i":
            return (optimizer.getintbound(guard.getarg(0)).is_bool() and
                    guard.getarg(1).getint() != 0 and guard.getarg(1).getint() != 1)
        if kind != rop.GUARD_SUBCLASS and kind != rop.GUARD_GC_TYPE:
            return False
        known = optimizer.getptrinfo(guard.getarg(0))
        if not isinstance(known, InstancePtrInfo):
            return False
        if kind == rop.GUARD_GC_TYPE or known.get_known_class(optimizer.cpu) is not None:
            return True
        layout = known.get_descr()
        return layout is not None and not optimizer._check_subclass(
            guard.getarg(1).getint(), layout.get_vtable())

    @replaces(Optimizer)
    def propagate_forward(optimizer, operation):
        # type: (Any, Any) -> Any
        if contradicts(optimizer, operation):
            raise InvalidLoop("a guard contradicts what is known")
        return emit(optimizer, operation)


@change_if(IS_RPYTHON_0_2_1)
def keep_failed_jumps_harmless():
    # type: () -> None
    """The guards for a jump to the copy must not be merged into earlier ones, since the jump may
    be given up. It is given up, too, when it needs a value that the copy cannot be handed."""
    jump = original(UnrollOptimizer, "jump_to_existing_trace")
    last_guard = original(NonNullPtrInfo, "get_last_guard")
    mark_guard = original(NonNullPtrInfo, "mark_last_guard")
    add_argument = original(ExtendedShortPreambleBuilder, "add_preamble_op")

    @replaces(UnrollOptimizer)
    def jump_to_existing_trace(unroller, operation, label, values, force_boxes=False):
        # type: (Any, Any, Any, Any, bool) -> Any
        unroller.optimizer.first_mergeable_guard = len(unroller.optimizer._newoperations)
        try:
            return jump(unroller, operation, label, values, force_boxes)
        except KeyError:
            raise InvalidLoop("a jump needs an unknown value")

    @replaces(NonNullPtrInfo)
    def get_last_guard(known, optimizer):
        # type: (Any, Any) -> Any
        if known.last_guard_pos < optimizer.first_mergeable_guard:
            return None
        return last_guard(known, optimizer)

    @replaces(NonNullPtrInfo)
    def mark_last_guard(known, optimizer):
        # type: (Any, Any) -> None
        if len(optimizer._newoperations) > optimizer.first_mergeable_guard:
            mark_guard(known, optimizer)

    @replaces(ExtendedShortPreambleBuilder)
    def add_preamble_op(builder, operation):
        # type: (Any, Any) -> None
        if builder.label_args is None:
            raise InvalidLoop("a jump needs a value too early")
        add_argument(builder, operation)

    add(Optimizer, "first_mergeable_guard", 0)
    add(ExtendedShortPreambleBuilder, "label_args", None)


@change_if(IS_RPYTHON_0_2_1)
def skip_unknown_fields():
    # type: () -> None
    """A constant object can stay in the cache of a field after the field's value has left it."""
    keep_field = original(ShortBoxes, "add_heap_op")

    @replaces(ShortBoxes)
    def add_heap_op(kept, value, load):
        # type: (Any, Any, Any) -> None
        if value is not None:
            keep_field(kept, value, load)
