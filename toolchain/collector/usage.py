"""How much of the heap is in use."""
from typing import Any

from rpython.rlib.rarithmetic import intmask

from interpreter.memory.ledger import ledger


def collectable_bytes(gc):
    # type: (Any) -> int
    return intmask(gc.get_total_memory_used())


def old_bytes(gc):
    # type: (Any) -> int
    return collectable_bytes(gc) + ledger().retired_bytes


def is_within_overdraft(gc, request):
    # type: (Any, int) -> bool
    return request < ledger().overdraft - old_bytes(gc)


def young_bytes(gc):
    # type: (Any) -> int
    return (gc.nursery_free if gc.nursery_free else gc.nursery_top) - gc.nursery
