"""Measures, collects and limits the heap, which all runtimes of a process share."""
from typing import Any, Callable, List

from rpython.rlib import jit, rgc
from rpython.rlib.objectmodel import specialize, we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.memory.ledger import (
    ADD_IMMORTAL, ANNOUNCE_IMMORTAL, APPLY_LIMIT, BEGIN_IMMORTALS, FINISH_IMMORTALS, FOLLOW_SYSTEM,
    MAKE_ROOM, MEASURE, MORTALS_PER_MINOR, RATION, RELEASE_IMMORTALS, RETURN_PAGES, START_OVER,
    STEP, SUSPENDED, ledger)

stand_in = None  # type: Any  # the collector of an untranslated run, which knows Lua's objects


@jit.dont_look_inside
def _measure():
    # type: () -> None
    if we_are_translated():
        rgc.collect(MEASURE)
    else:
        stand_in.measure()


def bytes_in_use():
    # type: () -> int
    _measure()
    return ledger().old_bytes + ledger().young_bytes


def old_bytes():
    # type: () -> int
    _measure()
    return ledger().old_bytes


def collectable_bytes():
    # type: () -> int
    """What a full collection has to look at."""
    return old_bytes() - ledger().retired_bytes


@jit.dont_look_inside
def collect():
    # type: () -> None
    """A full cycle that can run anywhere, since it leaves weak tables as they are."""
    if we_are_translated():
        rgc.collect()
    else:
        stand_in.collect()


@jit.dont_look_inside
def make_room():
    # type: () -> None
    """Before work that allocates much and keeps it to its end, so that all of it dies young."""
    if we_are_translated():
        rgc.collect(MAKE_ROOM)


@jit.dont_look_inside
def empty_nursery():
    # type: () -> None
    if we_are_translated():
        rgc.collect(0)


def keep_steps_brief(is_wanted):
    # type: (bool) -> None
    """For work that makes the heap grow fast, and can wait: see `advance_cycle`."""
    ledger().stays_brief = int(is_wanted)


def advance_cycle():
    # type: () -> bool
    """By a step, if one is under way and can go on here."""
    _measure()
    if not ledger().has_cycle or ledger().awaits_safepoint:
        return False
    empty_nursery()
    return True


@jit.dont_look_inside
def start_over():
    # type: () -> None
    """Between two programs. It empties the nursery, and shrinks one that the last did not need."""
    if we_are_translated():
        rgc.collect(START_OVER)


@jit.dont_look_inside
def step():
    # type: () -> None
    """Of `step_bytes`."""
    rgc.collect(STEP)


def note_mortal():
    # type: () -> None
    """For a new object that may own more than the collector can see."""
    ledger().young_mortals += 1
    if ledger().young_mortals >= MORTALS_PER_MINOR and ledger().stops == 0:
        empty_nursery()


def begin_immortals():
    # type: () -> None
    """Nothing may be allocated until `finish_immortals`. See `toolchain/collector/immortals.py`."""
    rgc.collect(BEGIN_IMMORTALS)


@specialize.argtype(0)
def announce_immortal(instance):
    # type: (Any) -> None
    """`add_immortal` will follow."""
    ledger().subject = rffi.cast(lltype.Signed, rgc.cast_instance_to_gcref(instance))
    rgc.collect(ANNOUNCE_IMMORTAL)


@specialize.argtype(0)
def add_immortal(instance):
    # type: (Any) -> None
    """With its arrays. Whatever else it refers to becomes a root, unless added or announced."""
    ledger().subject = rffi.cast(lltype.Signed, rgc.cast_instance_to_gcref(instance))
    rgc.collect(ADD_IMMORTAL)


def finish_immortals():
    # type: () -> None
    rgc.collect(FINISH_IMMORTALS)


def release_immortals():
    # type: () -> None
    rgc.collect(RELEASE_IMMORTALS)


def return_free_pages():
    # type: () -> None
    """To the system, after a full collection."""
    if we_are_translated():
        rgc.collect(RETURN_PAGES)


def watch():
    # type: () -> None
    """From now on, garbage is found within a bounded amount of allocation."""
    ledger().watched = 1


def take_steps(count):
    # type: (int) -> bool
    """Whether a collection is due. A compiled loop that waits for one may allocate nothing."""
    patience = ledger().patience - count
    ledger().patience = patience
    return patience < 0


def limit():
    # type: () -> int
    return ledger().limit


@jit.dont_look_inside
def set_limit(byte_count):
    # type: (int) -> None
    """0 for none but that of the system."""
    ledger().limit = ledger().own_limit = byte_count
    if we_are_translated():
        rgc.collect(APPLY_LIMIT)


@jit.dont_look_inside
def follow_system_limits():
    # type: () -> None
    """The collector also does, as the heap grows."""
    if we_are_translated():
        rgc.collect(FOLLOW_SYSTEM)


def is_within_overdraft():
    # type: () -> bool
    return ledger().overdraft != 0 and old_bytes() < ledger().overdraft


def stays_over_limit(uncounted_bytes):
    # type: (int) -> bool
    """After a collection. If so, only a little more can be allocated before the next verdict."""
    if limit() == 0 or old_bytes() - uncounted_bytes <= limit():
        return False
    if we_are_translated():
        rgc.collect(RATION)
    return True


@specialize.arg(2)
def bytes_reached(start, avoided, is_avoided):
    # type: (Any, List[Any], Callable[[Any], bool]) -> int
    total = 0
    for reference in _reached(avoided, [start], is_avoided):
        total += rgc.get_rpy_memory_usage(reference)
    return total


@specialize.arg(2)
def _reached(avoided, pending, is_avoided):
    # type: (List[Any], List[Any], Callable[[Any], bool]) -> List[Any]
    """From `pending`. `avoided` is included, but leads nowhere."""
    # An error on the way would leave objects marked.
    former_limit = ledger().own_limit
    set_limit(SUSPENDED)
    visited = []  # type: List[Any]
    try:
        for reference in avoided:
            _mark(reference, visited)
        while pending:
            reference = pending.pop()
            if not is_avoided(reference) and _mark(reference, visited):
                pending.extend(rgc.get_rpy_referents(reference))
    finally:
        for reference in visited:
            rgc.toggle_gcflag_extra(reference)
        set_limit(former_limit)
    return visited


def _mark(reference, visited):
    # type: (Any, List[Any]) -> bool
    if rgc.get_gcflag_extra(reference):
        return False
    visited.append(reference)
    rgc.toggle_gcflag_extra(reference)
    return True
