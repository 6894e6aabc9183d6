"""Marks the strong halves of weak tables, and removes their dead pairs, as a cycle's marking ends.

A weak table is stored as any other, and `__mode` is read here. This runs only where any Lua code
could, and removes a pair as a store of nil does. So neither compiled code nor a traversal notices.

As in Lua 5.1, a strong value keeps its weak key alive if it refers to it, and an object that awaits
its finalizer is gone as a value but not yet as a key.
"""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline, we_are_translated

from interpreter.memory import heap, layout, weak_marking
from interpreter.memory.ledger import ledger
from interpreter.objects.immutable.tstate import W_TState
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Number
from interpreter.objects.slots import W_Indirect, content_of
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.hash_part import is_object_key
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import OBJECTS, SEALED, SHARED, STORAGE_MASK
from interpreter.objects.tables.weakness import WEAK_KEYS, WEAK_VALUES, weakness_of
from interpreter.objects.values import W_Boolean, W_Root
from interpreter.process import attention
from interpreter.vm.tiering import observer


def _is_enabled():
    # type: () -> bool
    return ledger().table_type != 0


def enable():
    # type: () -> None
    """From its next cycle on, the collector looks at the metatable of each table."""
    if we_are_translated() and not _is_enabled():
        ledger().metatable_offset = layout.offset_of(W_Table, "inst_w_metatable")
        ledger().flags_offset = layout.offset_of(W_Table, "inst_flags")
        ledger().tstate_type = layout.type_of(W_TState)
        ledger().table_type = layout.type_of(W_Table)
        heap.watch()


@jit.dont_look_inside
def collect():
    # type: () -> None
    """A full cycle. Unlike `heap.collect`, it spares no dead pair."""
    weak_marking.request(weak_marking.BEGIN_CYCLE)
    try:
        _take_round()
    finally:
        weak_marking.request(weak_marking.END_CYCLE)


@jit.dont_look_inside
def step(byte_count):
    # type: (int) -> bool
    """Marks about so much, or sweeps for as long. True if that has ended a cycle."""
    if not we_are_translated():
        collect()
        return True
    ledger().step_bytes = byte_count
    try:
        heap.step()
        catch_up()
    finally:
        ledger().step_bytes = 0
    return not ledger().is_in_cycle


def before_refusal():
    # type: () -> None
    """Before `check_interrupt`. Dead pairs may be what fills the heap."""
    if attention.is_exhausted() and not heap.is_within_overdraft():
        if _is_enabled():
            collect()
        attention.confirm_exhaustion()


def is_round_due():
    # type: () -> bool
    return bool(ledger().awaits_safepoint)


def catch_up():
    # type: () -> None
    if is_round_due():
        _take_round()


@jit.dont_look_inside
def _take_round():
    # type: () -> None
    if ledger().stops > 0:
        weak_marking.request(weak_marking.END_MARKING)
        return
    observer.begin_collecting()
    try:
        weak_marking.request(weak_marking.BEGIN_ROUND)
        _keep_strong_halves()
        weak_marking.request(weak_marking.REVIVE)
        _keep_strong_halves()
        weak_marking.request(weak_marking.REWIND)
        _remove_dead_pairs()
    except MemoryError:
        pass  # The pairs that are left last for another cycle.
    finally:
        if weak_marking.is_in_round():
            weak_marking.request(weak_marking.END_MARKING)
        observer.end_collecting()


def _weakness(w_table):
    # type: (W_Table) -> int
    """What is sealed never dies."""
    return 0 if w_table.level() == SEALED else weakness_of(w_table)


def _item_count(w_table):
    # type: (W_Table) -> int
    return w_table.size if w_table.flags & STORAGE_MASK == OBJECTS else 0


@try_inline
def _is_unreached(w_stored):
    # type: (W_Root) -> bool
    """False for all that is a value rather than an object, which refers to no object either."""
    return (w_stored is not None and not weak_marking.is_reached(w_stored) and
            is_object_key(w_stored) and not isinstance(w_stored, W_Number) and
            not isinstance(w_stored, W_Indirect) and not isinstance(w_stored, W_Boolean) and
            not isinstance(w_stored, W_LightUserdata))


# Marking

def _keep_strong_halves():
    # type: () -> None
    while True:
        w_table = weak_marking.next_table(W_Table)
        if w_table is None:
            break
        weakness = _weakness(w_table)
        if weakness != 0 and w_table.flags & SHARED:
            # So the others lose nothing, and memory bounds the time that all this takes.
            table_growth.unshare(w_table)
        _keep(w_table.w_metatable)
        if not weakness & WEAK_VALUES:
            for index in range(_item_count(w_table)):
                _keep(w_table.item(OBJECTS, index))
            for slot in range(w_table.shape.key_count()):
                _keep(content_of(w_table.load_slot(slot)))
        part = w_table.hash_part
        for entry in range(0 if part is None else part.used):
            if not weakness & WEAK_KEYS:
                _keep(part.stored_key(entry))
            if not weakness & WEAK_VALUES:
                _keep(part.stored_value(entry))


@try_inline
def _keep(w_stored):
    # type: (W_Root) -> None
    if _is_unreached(w_stored):
        weak_marking.keep(w_stored)


# Removing

def _remove_dead_pairs():
    # type: () -> None
    while True:
        w_table = weak_marking.next_table(W_Table)
        if w_table is None:
            break
        weakness = _weakness(w_table)
        if weakness & WEAK_VALUES:
            _remove_dead_items(w_table)
            _remove_dead_fields(w_table)
        part = w_table.hash_part
        for entry in range(0 if part is None else part.used):
            if part.is_live(entry) and (
                    weakness & WEAK_KEYS and _is_unreached(part.stored_key(entry)) or
                    weakness & WEAK_VALUES and _is_dead_value(part.stored_value(entry))):
                part.remove_at(entry)


@try_inline
def _is_dead_value(w_stored):
    # type: (W_Root) -> bool
    return w_stored is not None and (_is_unreached(w_stored) or weak_marking.is_revived(w_stored))


def _remove_dead_items(w_table):
    # type: (W_Table) -> None
    """From the end, which leaves no holes behind the last one that lives."""
    for index in range(_item_count(w_table) - 1, -1, -1):
        if _is_dead_value(w_table.item(OBJECTS, index)):
            w_table.overwrite_item(OBJECTS, index, None)


def _remove_dead_fields(w_table):
    # type: (W_Table) -> None
    for slot in range(w_table.shape.key_count()):
        if _is_dead_value(content_of(w_table.load_slot(slot))):
            w_table.clear_slot(slot)
