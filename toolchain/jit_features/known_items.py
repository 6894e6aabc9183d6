"""Lets the optimizer remember array items whose index is no constant.

RPython would load `rows[i]` anew at each use, and check its class, size and storage again.
"""
from typing import Any, List

from rpython.jit.metainterp.history import Const
from rpython.jit.metainterp.optimizeopt.heap import ArrayCachedItem, OptHeap
from rpython.jit.metainterp.optimizeopt.shortpreamble import (
    AbstractShortPreambleBuilder, HeapOp, PreambleOp, ProducedShortOp)
from rpython.jit.metainterp.resoperation import AbstractResOp, ResOperation, rop

from toolchain.changes import IS_RPYTHON_0_2_1, change_if, original, replaces
from toolchain.jit_features import raw_stores

MAX_ITEMS = 12
ANY_INDEX = -1


class _Item(object):
    def __init__(self, access, value):
        # type: (Any, Any) -> None
        self.access = access  # a load or a store
        self.value = value


class KnownItems(ArrayCachedItem):
    """For one type of array. It stands among RPython's caches of constant indexes, so that calls
    clear it as they clear those."""

    def __init__(self):
        # type: () -> None
        ArrayCachedItem.__init__(self, ANY_INDEX)
        self.items = []  # type: List[_Item]

    def invalidate(self, layout):
        # type: (Any) -> None
        del self.items[:]

    def add(self, access, value):
        # type: (Any, Any) -> None
        if len(self.items) == MAX_ITEMS:
            del self.items[0]
        self.items.append(_Item(access, value))

    def find(self, array, index):
        # type: (Any, Any) -> _Item
        for item in self.items:
            if (item.access.getarg(1).get_box_replacement() is index.get_box_replacement() and
                    item.access.getarg(0).get_box_replacement().same_box(
                        array.get_box_replacement())):
                return item
        return None

    def produce_potential_short_preamble_ops(self, optimizer, kept, layout, index=ANY_INDEX):
        # type: (Any, Any, Any, int) -> None
        """At the end of a loop's first iteration."""
        for item in self.items:
            load, value = item.access, item.value.get_box_replacement()
            if _is_load(load.getopnum()) and not isinstance(value, Const):
                operands = [operand.get_box_replacement() for operand in load.getarglist()]
                if not isinstance(operands[1], Const):
                    kept.add_potential_op(value, _KeptItem(
                        value, ResOperation(load.getopnum(), operands, layout)))


class _KeptItem(HeapOp):
    """A load that the later iterations of a loop may leave out."""

    def add_op_to_short(self, kept):
        # type: (Any) -> Any
        load = self.getfield_op
        array, index = kept.produce_arg(load.getarg(0)), kept.produce_arg(load.getarg(1))
        if array is None or index is None:
            return None
        return ProducedShortOp(self, ResOperation(load.getopnum(), [array, index], load.getdescr()))

    def produce_op(self, unroller, load_for_jumps, known, invented_name):
        # type: (Any, Any, Any, bool) -> None
        optimizer, load = unroller.optimizer, self.getfield_op
        if load.getarg(0) in known:
            optimizer.setinfo_from_preamble(load.getarg(0), known[load.getarg(0)], known)
        _items_of(optimizer.optheap, load.getdescr()).add(
            load, PreambleOp(self.res, load_for_jumps, invented_name))


def _is_load(kind):
    # type: (int) -> bool
    return (kind == rop.GETARRAYITEM_GC_R or kind == rop.GETARRAYITEM_GC_I or
            kind == rop.GETARRAYITEM_GC_F)


def _items_of(heap, layout):
    # type: (Any, Any) -> KnownItems
    if layout not in heap.cached_arrayitems:
        heap.cached_arrayitems[layout] = {}
    caches = heap.cached_arrayitems[layout]
    if ANY_INDEX not in caches:
        caches[ANY_INDEX] = KnownItems()
    items = caches[ANY_INDEX]
    assert isinstance(items, KnownItems)
    return items


def _has_variable_index(heap, access):
    # type: (Any, Any) -> bool
    return not heap.getintbound(access.getarg(1)).is_constant()


def _known_value(heap, load):
    # type: (Any, Any) -> Any
    items = _items_of(heap, load.getdescr())
    item = items.find(load.getarg(0), load.getarg(1))
    if item is None:
        items.add(load, load)
        return None
    if isinstance(item.value, PreambleOp):
        item.value = heap.optimizer.force_op_from_preamble(item.value)
    return item.value.get_box_replacement()


def _is_known_within_length(heap, comparison):
    # type: (Any, Any) -> bool
    length = comparison.getarg(1).get_box_replacement()
    return (isinstance(length, AbstractResOp) and length.getopnum() == rop.ARRAYLEN_GC and
            _items_of(heap, length.getdescr()).find(
                length.getarg(0), comparison.getarg(0)) is not None)


@change_if(IS_RPYTHON_0_2_1)  # a checkout remembers them within an iteration
def remember_items():
    # type: () -> None
    """RPython's optimizer knows only the items of the collector's arrays at constant indexes."""
    optimize = original(OptHeap, "propagate_forward")

    @replaces(OptHeap)
    def propagate_forward(heap, operation):
        # type: (Any, Any) -> Any
        kind = operation.getopnum()
        value = raw_stores.follow(heap, operation)
        if _is_load(kind) and _has_variable_index(heap, operation):
            value = _known_value(heap, operation)
        elif kind == rop.UINT_LT and _is_known_within_length(heap, operation):
            heap.make_constant_int(operation, 1)
            return None
        elif kind == rop.SETARRAYITEM_GC:
            items = _items_of(heap, operation.getdescr())
            items.invalidate(None)
            result = optimize(heap, operation)
            if _has_variable_index(heap, operation):
                items.add(operation, operation.getarg(2))
            return result
        if value is None:
            return optimize(heap, operation)
        heap.make_equal_to(operation, value)
        return None


@change_if(IS_RPYTHON_0_2_1)
def check_indexes_before_jumps():
    # type: () -> None
    """A jump into a loop repeats the loads that the loop leaves out, and may bring any index."""
    use = original(AbstractShortPreambleBuilder, "use_box")

    @replaces(AbstractShortPreambleBuilder)
    def use_box(builder, value, operation, optimizer=None):
        # type: (Any, Any, Any, Any) -> Any
        start = len(builder.short)
        result = use(builder, value, operation, optimizer)
        added = builder.short[start:]
        del builder.short[start:]
        for step in added:
            if _is_load(step.getopnum()) and not isinstance(step.getarg(1), Const):
                length = ResOperation(rop.ARRAYLEN_GC, [step.getarg(0)], step.getdescr())
                is_within = ResOperation(rop.UINT_LT, [step.getarg(1), length])
                builder.short.extend([length, is_within, ResOperation(rop.GUARD_TRUE, [is_within])])
            builder.short.append(step)
        return result
