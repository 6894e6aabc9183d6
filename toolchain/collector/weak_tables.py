"""Leaves the tables that may be weak to the interpreter, which ends the marking at a safepoint.

- A table whose metatable has had a `__mode` is *set aside* instead of marked. When nothing else is
  left, `vm/collection/weak_tables.py` sees to those tables, by the requests below.
- Each step of marking waits for a safepoint, and the stack for the last ones. In the middle of an
  instruction, the stack and the registers may hold a weak table's arrays, or a value just tested.
- In the end the tables are marked as any others, with all that they still hold. A cycle that cannot
  wait does so at once, and *spares* their entries.
"""
import sys
from typing import Any

from rpython.memory.gc.incminimark import (
    GCFLAG_NO_HEAP_PTRS, GCFLAG_VISITED, STATE_MARKING, STATE_SCANNING, IncrementalMiniMarkGC)
from rpython.rlib.objectmodel import always_inline
from rpython.rlib.rarithmetic import r_uint
from rpython.rtyper.lltypesystem import llmemory

from interpreter.memory import weak_marking
from interpreter.memory.layout import TYPE_MASK
from interpreter.memory.ledger import ledger
from interpreter.memory.weak_marking import REVIVED, SET_ASIDE
from interpreter.objects.tables.table_flags import HAS_MODE
from interpreter.process import attention
from jit.reporting.sampler import activity
from toolchain.changes import new
from toolchain.collector import finalization, increments, sizing
from toolchain.collector.immortals import IMMORTAL
from toolchain.collector.usage import collectable_bytes

# The collector stops waiting for a safepoint when the heap has doubled, and grown by this much.
MIN_WAITING_BYTES = 16 << 20

assert weak_marking.MARKED == GCFLAG_VISITED | GCFLAG_NO_HEAP_PTRS and SET_ASIDE > IMMORTAL


class SetWeakTablesAside(object):
    """RPython knows only weak references, each of which is an object."""
    sets_aside = False
    cannot_wait = False
    has_tired = False
    bytes_to_tire = 0
    weak_rounds = 0
    round_budget = 0
    owed_budget = 0

    @new
    def mark_all_roots(self):
        # type: (Any) -> None
        IncrementalMiniMarkGC.collect_roots(self)

    def collect_roots(self):
        # type: (Any) -> None
        """As a cycle begins."""
        ledger().spared_bytes = 0
        self.has_tired = False
        self.sets_aside = ledger().table_type != 0 and ledger().stops == 0
        if self.sets_aside:
            self.weak_rounds = self.owed_budget = 0
            self.tables_to_give = self.AddressStack()
            self.tables_given = self.AddressStack()
            self.revived_objects = self.AddressStack()
            self.collect_nonstack_roots()
        else:
            self.mark_all_roots()

    def _trace_drag_out1_marking_phase(self, root):
        # type: (Any, Any) -> None
        if self.sets_aside:
            self._trace_drag_out1(root)
        else:
            IncrementalMiniMarkGC._trace_drag_out1_marking_phase(self, root)

    def gc_step_until(self, state):
        # type: (Any, int) -> None
        self.cannot_wait = True
        IncrementalMiniMarkGC.gc_step_until(self, state)
        self.cannot_wait = False


# While marking

@always_inline
def may_be_weak(address, header):
    # type: (Any, Any) -> bool
    kind = header.tid & TYPE_MASK
    if kind != ledger().table_type and kind != ledger().tstate_type:
        return False
    metatable = (address + ledger().metatable_offset).address[0]
    return bool(metatable) and (metatable + ledger().flags_offset).signed[0] & HAS_MODE != 0


def took(gc, address):
    # type: (Any, Any) -> bool
    """Whether the object is set aside, now or earlier."""
    header = gc.header(address)
    if header.tid & weak_marking.MARKED or not may_be_weak(address, header):
        return False
    if not header.tid & SET_ASIDE:
        header.tid |= SET_ASIDE
        gc.tables_to_give.append(address)
    return True


def ask_for_safepoint(gc):
    # type: (Any) -> None
    if not ledger().awaits_safepoint:
        ledger().awaits_safepoint = 1
        gc.bytes_to_tire = 2 * collectable_bytes(gc) + MIN_WAITING_BYTES
    attention.raise_flag()


def mark(gc, budget):
    # type: (Any, int) -> bool
    """As `increments.mark`."""
    if not gc.sets_aside:
        return increments.mark(gc, budget)
    if gc.cannot_wait:
        gc.mark_all_roots()
        _mark(gc, sys.maxint)
        _release(gc)
        ledger().spared_bytes = sys.maxint - _mark(gc, sys.maxint)
        return True
    gc.owed_budget += max(budget, 2 * gc.nursery_surviving_size)
    ask_for_safepoint(gc)
    if collectable_bytes(gc) > gc.bytes_to_tire:
        gc.has_tired = True
        _release(gc)
    return False


def _mark(gc, budget):
    # type: (Any, int) -> int
    """Returns what is left of the budget, or 0."""
    activity.begin_collecting()
    while gc.more_objects_to_trace.non_empty():
        gc.objects_to_trace.append(gc.more_objects_to_trace.pop())
    budget = gc.visit_all_objects_step(budget)
    activity.end_collecting()
    return budget


def _rewind(gc):
    # type: (Any) -> None
    while gc.tables_given.non_empty():
        gc.tables_to_give.append(gc.tables_given.pop())


def _release(gc):
    # type: (Any) -> None
    """With an empty nursery. The rest of the cycle is an ordinary one."""
    _rewind(gc)
    while gc.tables_to_give.non_empty():
        address = gc.tables_to_give.pop()
        gc.header(address).tid &= ~SET_ASIDE
        gc.objects_to_trace.append(address)
    while gc.revived_objects.non_empty():
        gc.header(gc.revived_objects.pop()).tid &= ~REVIVED
    gc.tables_to_give.delete()
    gc.tables_given.delete()
    gc.revived_objects.delete()
    gc.sets_aside = False
    gc.marking_rounds = 0
    ledger().awaits_safepoint = ledger().is_in_round = 0
    gc.mark_all_roots()


# The requests, which `memory/weak_marking.py` describes

def serve(gc, request):
    # type: (Any, int) -> None
    if request == weak_marking.KEEP:
        if ledger().is_in_round:
            gc._collect_obj(llmemory.cast_int_to_adr(ledger().subject), None)
    elif request == weak_marking.NEXT_TABLE:
        ledger().subject = _next_table(gc) if ledger().is_in_round else 0
    elif request == weak_marking.BEGIN_CYCLE:
        ledger().in_whole_cycle = 1
        gc.gc_step_until(STATE_SCANNING)
        gc.gc_step_until(STATE_MARKING)
    elif request == weak_marking.END_CYCLE:
        gc.gc_step_until(STATE_SCANNING)
        ledger().in_whole_cycle = 0
    elif request == weak_marking.BEGIN_ROUND:
        if gc.sets_aside:
            _begin_round(gc)
    elif request == weak_marking.END_MARKING:
        if gc.sets_aside:
            _end_marking(gc)
    elif ledger().is_in_round:
        if request == weak_marking.REVIVE:
            _revive(gc)
        else:
            _rewind(gc)


def _begin_round(gc):
    # type: (Any) -> None
    budget = max(gc.owed_budget, increments.step_bytes(gc))
    gc.owed_budget = 0
    gc._minor_collection()
    if not ledger().in_whole_cycle and not increments.mark(gc, budget):
        ledger().awaits_safepoint = 0
        return
    gc.mark_all_roots()
    _rewind(gc)
    gc.weak_rounds += 1
    is_last = ledger().in_whole_cycle or gc.weak_rounds >= increments.MAX_ROUNDS
    gc.round_budget = sys.maxint if is_last else budget
    ledger().is_in_round = 1


def _next_table(gc):
    # type: (Any) -> int
    gc.round_budget = _mark(gc, gc.round_budget)
    if gc.objects_to_trace.non_empty():
        # Further steps do the rest, before another round.
        gc.marking_rounds = 0
        ledger().awaits_safepoint = ledger().is_in_round = 0
    elif gc.tables_to_give.non_empty():
        address = gc.tables_to_give.pop()
        gc.tables_given.append(address)
        return llmemory.cast_adr_to_int(address, "forced")
    return 0


def _revive(gc):
    # type: (Any) -> None
    finalization.queue_the_dead(gc)
    while gc.objects_to_trace.non_empty():
        address = gc.objects_to_trace.pop()
        gc.header(address).tid |= REVIVED
        gc.revived_objects.append(address)
    gc.revived_objects.foreach(gc._collect_obj, None)
    gc.round_budget = sys.maxint


def _end_marking(gc):
    # type: (Any) -> None
    revived_bytes = sys.maxint - gc.round_budget if gc.revived_objects.non_empty() else 0
    gc._minor_collection()
    _release(gc)
    while gc.gc_state == STATE_MARKING:
        gc.major_collection_step()
    gc.kept_alive_by_finalizer += r_uint(revived_bytes)
    if collectable_bytes(gc) <= sizing.SMALL_HEAP_BYTES:
        gc.gc_step_until(STATE_SCANNING)
    ledger().is_in_cycle = int(gc.gc_state != STATE_SCANNING)
