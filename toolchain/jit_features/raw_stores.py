"""Gives a load of a double from C memory the value that the trace has just stored there.

Loads are never merged with each other, so a loop that waits for another thread still sees it.
"""
from typing import Any, Tuple

from rpython.jit.backend.llsupport.descr import ArrayDescr
from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimizeopt.heap import OptHeap
from rpython.jit.metainterp.resoperation import AbstractResOp, rop

from toolchain.changes import IS_RPYTHON_0_2_1, add, change_if

MAX_STORES = 8


@change_if(IS_RPYTHON_0_2_1)
def list_raw_stores():
    # type: () -> None
    """RPython's optimizer knows nothing of raw memory. `known_items.py` calls `follow`."""
    add(OptHeap, "raw_stores", None)


def follow(heap, operation):
    # type: (Any, Any) -> Any
    """For each operation in turn. Gives the result if it is such a load, and otherwise None."""
    kind = operation.getopnum()
    if kind == rop.SETARRAYITEM_RAW:
        earlier = [] if heap.raw_stores is None else heap.raw_stores
        heap.raw_stores = [store for store in earlier if _are_apart(store, operation)]
        if operation.getarg(2).type == "f" and len(heap.raw_stores) < MAX_STORES:
            heap.raw_stores.append(operation)
    elif heap.raw_stores is None:
        return None
    elif kind == rop.GETARRAYITEM_RAW_F:
        for store in heap.raw_stores:
            if (store.getdescr() is operation.getdescr() and _share(store, operation, 0) and
                    _share(store, operation, 1)):
                return store.getarg(2).get_box_replacement()
    elif not _leaves_raw_memory(kind):
        heap.raw_stores = None
    return None


def _leaves_raw_memory(kind):
    # type: (int) -> bool
    return (rop.has_no_side_effect(kind) or rop.is_guard(kind) or rop.is_ovf(kind) or
            kind == rop.KEEPALIVE or kind == rop.DEBUG_MERGE_POINT or kind == rop.JIT_DEBUG or
            kind == rop.SETFIELD_GC or kind == rop.SETARRAYITEM_GC or
            kind == rop.QUASIIMMUT_FIELD or kind == rop.ENTER_PORTAL_FRAME or
            kind == rop.LEAVE_PORTAL_FRAME)


def _share(first, second, operand):
    # type: (Any, Any, int) -> bool
    return first.getarg(operand).get_box_replacement().same_box(  # type: ignore
        second.getarg(operand).get_box_replacement())


def _are_apart(first, second):
    # type: (Any, Any) -> bool
    first_base, first_start = _place(first)
    second_base, second_start = _place(second)
    return first_base is not None and second_base is not None and (
        first_base.same_box(second_base) and
        not -_width(second) < second_start - first_start < _width(first))


def _place(store):
    # type: (Any) -> Tuple[Any, int]
    """An address and a constant offset from it, or None where the index varies."""
    base, index = store.getarg(0).get_box_replacement(), store.getarg(1).get_box_replacement()
    if not isinstance(index, ConstInt):
        return None, 0
    offset = index.getint() * _width(store)
    while (isinstance(base, AbstractResOp) and base.getopnum() == rop.INT_ADD and
           isinstance(base.getarg(1), ConstInt)):
        offset += base.getarg(1).getint()
        base = base.getarg(0).get_box_replacement()
    return base, offset


def _width(store):
    # type: (Any) -> int
    layout = store.getdescr()
    assert isinstance(layout, ArrayDescr)
    return layout.itemsize  # type: ignore
