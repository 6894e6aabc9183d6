"""The hash part of a weak table.

A pair whose key or value has died reads as removed. As in Lua 5.1, a strong value keeps its weak
key alive if it refers to it.
"""
import weakref
from typing import List

from rpython.rlib import jit
from rpython.rlib.rshrinklist import AbstractShrinkList

from interpreter.memory import heap, weak_lists
from interpreter.memory.ledger import ledger
from interpreter.objects import doomed
from interpreter.objects.tables.hash_part import GONE, HashPart
from interpreter.objects.tables.weak_references import W_WeakReference, target, to_key, to_value
from interpreter.objects.values import W_Root

WEAK_KEYS = 1
WEAK_VALUES = 2

# What a read costs in `heap.take_steps`, where a turn of a compiled loop costs 1.
STEPS_PER_READ = 4


class _Parts(AbstractShrinkList):
    def must_keep(self, reference):
        # type: (weakref.ReferenceType[WeakPart]) -> bool
        return reference() is not None


class _Registry(object):
    def __init__(self):
        # type: () -> None
        self.parts = _Parts()
        self.cycles_seen = 0
        self.verdicts_seen = 0


registry = _Registry()


def _living_parts():
    # type: () -> List[WeakPart]
    parts = [reference() for reference in registry.parts.items()]
    return [part for part in parts if part is not None]


def any_exist():
    # type: () -> bool
    for reference in registry.parts.items():
        if reference() is not None:
            return True
    return False


def catch_up():
    # type: () -> None
    """Draws the consequences of what the collector has found dead since the last call."""
    while registry.verdicts_seen != ledger().verdicts:
        registry.verdicts_seen = ledger().verdicts
        doomed.take_from_collector()
        if registry.cycles_seen != ledger().cycles:
            registry.cycles_seen = ledger().cycles
            weak_lists.prune(registry.parts)
            for part in _living_parts():
                part.remove_dead_pairs()


def before_read():
    # type: () -> None
    if heap.take_steps(STEPS_PER_READ):
        heap.collect()
    if registry.verdicts_seen != ledger().verdicts:
        catch_up()


@jit.dont_look_inside
def read(w_stored):
    # type: (W_Root) -> W_Root
    if isinstance(w_stored, W_WeakReference):
        before_read()
    return target(w_stored)


class WeakPart(HashPart):
    _immutable_fields_ = ["weakness"]

    def __init__(self, capacity, weakness):
        # type: (int, int) -> None
        HashPart.__init__(self, capacity)
        self.weakness = weakness
        # The pair that a traversal has found, kept alive until it has been read.
        self.w_found_key = None  # type: W_Root
        self.w_found_value = None  # type: W_Root
        registry.parts.append(weakref.ref(self))
        heap.watch()

    def new_empty(self, capacity):
        # type: (int) -> HashPart
        return WeakPart(capacity, self.weakness)

    def matches(self, w_stored, w_key):
        # type: (W_Root, W_Root) -> bool
        if isinstance(w_stored, W_WeakReference):
            return w_stored.reference() is w_key
        return HashPart.matches(self, w_stored, w_key)

    @jit.dont_look_inside
    def get(self, key_hash, w_key):
        # type: (int, W_Root) -> W_Root
        place = self.find(key_hash, w_key)
        if place < 0:
            return None
        before_read()
        return target(self.stored_value(place))

    def replace(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> bool
        place = self.find(key_hash, w_key)
        if place < 0:
            return False
        if w_value is None:
            self.remove_at(place)
            return True
        if target(self.stored_key(place)) is not w_key:
            self.pairs[2 * place] = self._key_to_store(w_key)
        self.pairs[2 * place + 1] = self._value_to_store(w_value)
        self.note_filled(place)
        return True

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        self.insert_stored(key_hash, self._key_to_store(w_key), self._value_to_store(w_value))

    def _key_to_store(self, w_key):
        # type: (W_Root) -> W_Root
        return to_key(w_key) if self.weakness & WEAK_KEYS else w_key

    def _value_to_store(self, w_value):
        # type: (W_Root) -> W_Root
        return to_value(w_value) if self.weakness & WEAK_VALUES else w_value

    def is_live(self, place):
        # type: (int) -> bool
        return (target(self.stored_value(place)) is not None and
                target(self.stored_key(place)) is not None)

    def remove_dead_pairs(self):
        # type: () -> None
        """So that the strong half of each can go too."""
        for place in range(self.used):
            if self.stored_value(place) is not None and not self.is_live(place):
                key_is_dead = target(self.stored_key(place)) is None
                self.remove_at(place)
                if key_is_dead:
                    # A later object may have its identity, and a place further on.
                    self.pairs[2 * place] = GONE

    @jit.dont_look_inside
    def next_place(self, place):
        # type: (int) -> int
        before_read()
        place = self.skip_removed(place)
        if place >= 0:
            self.w_found_key = target(self.stored_key(place))
            self.w_found_value = target(self.stored_value(place))
        return place

    @jit.dont_look_inside
    def key_at(self, place):
        # type: (int) -> W_Root
        self.w_found_key = None
        return target(HashPart.key_at(self, place))

    @jit.dont_look_inside
    def value_at(self, place):
        # type: (int) -> W_Root
        self.w_found_value = None
        return target(self.stored_value(place))
