"""Finds the objects whose finalizers are due. The `__del__` methods of the JIT are left to RPython.

Such an object is revived as it is queued, so weak references to it last until it is really gone.
"""
import sys
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_IGNORE_FINALIZER, GCFLAG_VISITED, GCFLAG_VISITED_RMY, IncrementalMiniMarkGC)
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.memory.ledger import ledger
from interpreter.memory.weak_marking import SET_ASIDE
from interpreter.process import attention


def announce_verdict():
    # type: () -> None
    ledger().verdicts += 1
    attention.raise_flag()


def queue_the_dead(gc):
    # type: (Any) -> None
    """When all that is alive has been reached. They are left to be marked."""
    registered, kept = gc.old_objects_with_finalizers, gc.AddressDeque()
    while registered.non_empty():
        address = registered.popleft()
        queue = registered.popleft()
        number = rffi.cast(lltype.Signed, queue)
        flags = gc.header(address).tid
        if number < 0 or flags & (GCFLAG_VISITED | SET_ASIDE | GCFLAG_IGNORE_FINALIZER):
            kept.append(address)
            kept.append(queue)
        else:
            gc.mark_finalizer_to_run(number, address)
            gc.objects_to_trace.append(address)
            ledger().old_mortals -= 1
    registered.delete()
    gc.old_objects_with_finalizers = kept


class FinalizeInOneCycle(object):
    """RPython takes a cycle for each link of a chain, and never finalizes all of a ring."""

    def deal_with_objects_with_finalizers(self):
        # type: (Any) -> None
        queue_the_dead(self)
        self.kept_alive_by_finalizer += r_uint(sys.maxint - self.visit_all_objects_step(sys.maxint))
        IncrementalMiniMarkGC.deal_with_objects_with_finalizers(self)


def _copy_all_survivors(gc):
    # type: (Any) -> None
    while True:
        gc.collect_cardrefs_to_nursery()
        gc.collect_oldrefs_to_nursery()
        if not gc.old_objects_with_cards_set.non_empty():
            break


def _has_died_young(gc, address):
    # type: (Any, Any) -> bool
    if gc.is_in_nursery(address):
        return not gc.is_forwarded(address)
    return gc.is_young_object(address) and not gc.header(address).tid & GCFLAG_VISITED_RMY


class FinalizeTheYoung(object):
    """RPython makes them all old, so that what they own is held until the next cycle."""

    def deal_with_young_objects_with_finalizers(self):
        # type: (Any) -> None
        # A whole cycle, also after a stop, finalizes in one order, whatever the objects' ages.
        may_finalize = ledger().stops == 0 and not ledger().in_whole_cycle
        _copy_all_survivors(self)
        registered, kept = self.probably_young_objects_with_finalizers, self.AddressDeque()
        while registered.non_empty():
            address = registered.popleft()
            queue = registered.popleft()
            number = rffi.cast(lltype.Signed, queue)
            if number >= 0 and may_finalize and _has_died_young(self, address):
                # This copies only the object, so those that it refers to still count as dead.
                self.singleaddr.address[0] = address
                self._trace_drag_out1(self.singleaddr)
                self.mark_finalizer_to_run(number, self.singleaddr.address[0])
                announce_verdict()
            else:
                kept.append(address)
                kept.append(queue)
                ledger().old_mortals += int(number >= 0)
        registered.delete()
        self.probably_young_objects_with_finalizers = kept
        IncrementalMiniMarkGC.deal_with_young_objects_with_finalizers(self)
