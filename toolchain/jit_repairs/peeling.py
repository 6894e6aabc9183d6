"""Repairs to RPython's loop peeling.

The optimizer copies a loop's body, and assumes in the copy what the first iteration has shown. A
jump to the copy must establish those facts again, and can meet values that contradict them. Then
InvalidLoop is the safe answer: the jump goes to the first iteration, or the loop is not copied.
"""
from typing import Any, Dict, List

from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt import unroll
from rpython.jit.metainterp.optimizeopt.info import InstancePtrInfo, NonNullPtrInfo
from rpython.jit.metainterp.optimizeopt.intutils import IntBound
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.optimizeopt.shortpreamble import (
    ExtendedShortPreambleBuilder, ShortBoxes)
from rpython.jit.metainterp.optimizeopt.unroll import UnrollOptimizer
from rpython.jit.metainterp.optimizeopt.virtualstate import (
    AbstractVirtualStructStateInfo, NotVirtualStateInfo, VirtualStatesCantMatch)
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import (
    IS_RPYTHON_0_2_1, add, backport, change, change_if, original, replaces)


@change
def define_late_loop_arguments():
    # type: () -> None
    """A value that a loop knows in two ways gets a second name, which is defined before the loop.
    The optimizer lists those names too early, and misses one that only a delayed store uses. An
    argument that comes later still is missing from the jump, and any value that is no argument
    holds rubbish after a jump from a bridge. Such a loop is compiled uncopied."""
    optimize_body = original(UnrollOptimizer, "optimize_peeled_loop")

    @replaces(UnrollOptimizer)
    def optimize_peeled_loop(unroller, *arguments):
        # type: (Any, *Any) -> Any
        loop, operations = optimize_body(unroller, *arguments)
        jump, label = operations[-1], loop.label_op
        if jump.getdescr() is label.getdescr() and jump.numargs() != label.numargs():
            raise InvalidLoop("a loop's jump lacks an argument")
        if not _uses_only(label.getarglist(), operations):
            raise InvalidLoop("a loop uses a value from before its label")
        loop.extra_same_as = unroller.optimizer.optunroll.short_preamble_producer.extra_same_as[:]
        return loop, operations


def _uses_only(arguments, operations):
    # type: (List[Any], List[Any]) -> bool
    defined = {}  # type: Dict[Any, None]
    for value in arguments:
        defined[value] = None
    for operation in operations:
        used = operation.getarglist()
        for value in used + operation.getfailargs() if operation.is_guard() else used:
            if value is not None and not value.is_constant() and value not in defined:
                return False
        defined[operation] = None
    return True


@change_if(IS_RPYTHON_0_2_1)
def replace_integers_of_one_value():
    # type: () -> None
    """An integer whose bounds meet, such as `x % -1`, is no argument of the loop. But the loop's
    guards would still read it, where only the first iteration has left it."""
    import_knowledge = original(unroll.UnrollableOptimizer, "setinfo_from_preamble")

    @replaces(unroll.UnrollableOptimizer)
    def setinfo_from_preamble(optimizer, value, known, all_known):
        # type: (Any, Any, Any, Any) -> None
        value = value.get_box_replacement()
        if isinstance(known, IntBound) and known.is_constant() and not value.is_constant():
            value.set_forwarded(ConstInt(known.getint()))
        else:
            import_knowledge(optimizer, value, known, all_known)


@change
def compare_fields_that_were_never_set():
    # type: () -> None
    """A loop takes such a pointer of an unallocated object for null, and RPython lets a bridge
    bring any other."""
    compare = original(AbstractVirtualStructStateInfo, "_generate_guards")

    @replaces(AbstractVirtualStructStateInfo)
    def _generate_guards(wanted, given, value, present_value, state):
        # type: (Any, Any, Any, Any, Any) -> None
        compare(wanted, given, value, present_value, state)
        assert isinstance(given, AbstractVirtualStructStateInfo)
        for i in range(len(wanted.fielddescrs)):
            if (wanted.fieldstate[i] is None and wanted.fielddescrs[i].is_pointer_field() and
                    not _is_null(given.fieldstate[i])):
                raise VirtualStatesCantMatch("a field is set that the loop takes for null")


def _is_null(field):
    # type: (Any) -> bool
    return field is None or (isinstance(field, NotVirtualStateInfo) and field.is_const() and
                             not field.constbox.nonnull())


@backport("66142d893a2", "108b1bcb292", "a99db343f0b")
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


@backport("1914e52e258", "01d6cc5930c")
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


@backport("8c6a4821e4d")
def skip_unknown_fields():
    # type: () -> None
    """A constant object can stay in the cache of a field after the field's value has left it."""
    keep_field = original(ShortBoxes, "add_heap_op")

    @replaces(ShortBoxes)
    def add_heap_op(kept, value, load):
        # type: (Any, Any, Any) -> None
        if value is not None:
            keep_field(kept, value, load)
