"""The hash part of a weak table, which holds all of its pairs.

A pair whose key or value has died reads as removed. As in Lua 5.1, a strong value keeps its weak
key alive if it refers to it, and an object that awaits its finalizer is gone as a value but not yet
as a key.
"""
import weakref
from typing import List

from rpython.rlib import jit
from rpython.rlib.rshrinklist import AbstractShrinkList

from interpreter.memory import doomed, heap
from interpreter.memory.ledger import ledger
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Number
from interpreter.objects.tables.hash_part import GONE, HashPart, is_object_key
from interpreter.objects.values import W_Boolean, W_Root

WEAK_KEYS = 1
WEAK_VALUES = 2

# What a read costs in `heap.take_steps`, where a turn of a compiled loop costs 1.
STEPS_PER_READ = 4


class W_WeakReference(W_Root):
    _immutable_fields_ = ["reference"]

    def __init__(self, w_target):
        # type: (W_Root) -> None
        assert w_target is not None
        self.reference = weakref.ref(w_target)
        if registry.holds > 0:
            registry.held.append(w_target)

    def target(self):
        # type: () -> W_Root
        return self.reference()


class W_MortalReference(W_WeakReference):
    """To a value that has not been finalized."""

    def target(self):
        # type: () -> W_Root
        w_target = self.reference()
        return None if w_target is None or w_target.is_finalized() else w_target


class _Parts(AbstractShrinkList):
    def must_keep(self, reference):
        # type: (weakref.ReferenceType[WeakPart]) -> bool
        return reference() is not None


class _Registry(object):
    def __init__(self):
        # type: () -> None
        self.parts = _Parts()
        self.cycles_seen = 0
        # While a collector is stopped, nothing leaves a weak table.
        self.holds = 0
        self.held = []  # type: List[W_Root]


registry = _Registry()


def _living_parts():
    # type: () -> List[WeakPart]
    parts = [reference() for reference in registry.parts.items()]
    return [part for part in parts if part is not None]


def any_exist():
    # type: () -> bool
    return len(_living_parts()) > 0


def catch_up():
    # type: () -> None
    """Draws the consequences of the cycles that have ended since the last call."""
    while registry.cycles_seen != ledger().cycles:
        registry.cycles_seen = ledger().cycles
        doomed.take_from_collector()
        for part in _living_parts():
            part.remove_dead_pairs()


def hold_targets():
    # type: () -> None
    registry.holds += 1
    for part in _living_parts():
        for w_stored in part.pairs:
            if isinstance(w_stored, W_WeakReference):
                registry.held.append(w_stored.target())


def release_targets():
    # type: () -> None
    registry.holds -= 1
    if registry.holds == 0:
        # A list that was made before translation is a root for ever, so it cannot just be dropped.
        del registry.held[:]


def _before_read():
    # type: () -> None
    if heap.take_steps(STEPS_PER_READ):
        heap.collect()
    catch_up()


def _weakened(w_value, is_key):
    # type: (W_Root, bool) -> W_Root
    if not is_object_key(w_value) or isinstance(w_value, W_Number):
        return w_value
    if isinstance(w_value, W_Boolean) or isinstance(w_value, W_LightUserdata):
        return w_value
    if is_key or w_value.is_finalized():
        return W_WeakReference(w_value)
    return W_MortalReference(w_value)


def _target(w_stored):
    # type: (W_Root) -> W_Root
    return w_stored.target() if isinstance(w_stored, W_WeakReference) else w_stored


class WeakPart(HashPart):
    _immutable_fields_ = ["weakness"]

    def __init__(self, capacity, weakness):
        # type: (int, int) -> None
        HashPart.__init__(self, capacity)
        self.weakness = weakness
        # The pair that `next_place` found, kept alive until it has been read.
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
        _before_read()
        return _target(self.stored_value(place))

    def replace(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> bool
        place = self.find(key_hash, w_key)
        if place < 0:
            return False
        if w_value is None:
            self.remove_at(place)
            return True
        if _target(self.stored_key(place)) is not w_key:
            self.pairs[2 * place] = self._key_to_store(w_key)
        self.pairs[2 * place + 1] = self._value_to_store(w_value)
        return True

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        self.insert_stored(key_hash, self._key_to_store(w_key), self._value_to_store(w_value))

    def _key_to_store(self, w_key):
        # type: (W_Root) -> W_Root
        return _weakened(w_key, True) if self.weakness & WEAK_KEYS else w_key

    def _value_to_store(self, w_value):
        # type: (W_Root) -> W_Root
        return _weakened(w_value, False) if self.weakness & WEAK_VALUES else w_value

    def is_live(self, place):
        # type: (int) -> bool
        return (_target(self.stored_value(place)) is not None and
                _target(self.stored_key(place)) is not None)

    def remove_dead_pairs(self):
        # type: () -> None
        """So that the strong half of each can go too."""
        for place in range(self.used):
            if self.stored_value(place) is not None and not self.is_live(place):
                key_is_dead = _target(self.stored_key(place)) is None
                self.remove_at(place)
                if key_is_dead:
                    # A later object may have its identity, and a place further on.
                    self.pairs[2 * place] = GONE

    @jit.dont_look_inside
    def next_place(self, place):
        # type: (int) -> int
        _before_read()
        while place < self.used:
            if self.is_live(place):
                self.w_found_key = _target(self.stored_key(place))
                self.w_found_value = _target(self.stored_value(place))
                return place
            place += 1
        return -1

    @jit.dont_look_inside
    def key_at(self, place):
        # type: (int) -> W_Root
        self.w_found_key = None
        return _target(HashPart.key_at(self, place))

    @jit.dont_look_inside
    def value_at(self, place):
        # type: (int) -> W_Root
        self.w_found_value = None
        return _target(self.stored_value(place))
