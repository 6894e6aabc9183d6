"""The hash part of a weak table, which holds all of its pairs.

A pair whose key or value has died reads as removed. As in Lua 5.1, a strong value keeps its weak
key alive if it refers to it.
"""
import weakref

from rpython.rlib import jit

from interpreter.objects.hash_part import HashPart, is_object_key
from interpreter.objects.numbers import W_Number
from interpreter.objects.values import W_Boolean, W_Root

WEAK_KEYS = 1
WEAK_VALUES = 2


class W_WeakReference(W_Root):
    _immutable_fields_ = ["reference"]

    def __init__(self, w_target):
        # type: (W_Root) -> None
        assert w_target is not None
        self.reference = weakref.ref(w_target)


def _weakened(w_value):
    # type: (W_Root) -> W_Root
    if not is_object_key(w_value) or isinstance(w_value, W_Number):
        return w_value
    return w_value if isinstance(w_value, W_Boolean) else W_WeakReference(w_value)


def _target(w_stored):
    # type: (W_Root) -> W_Root
    return w_stored.reference() if isinstance(w_stored, W_WeakReference) else w_stored


class WeakPart(HashPart):
    _immutable_fields_ = ["weakness"]

    def __init__(self, capacity, weakness):
        # type: (int, int) -> None
        HashPart.__init__(self, capacity)
        self.weakness = weakness
        # The pair that `next_place` found, kept alive until it has been read.
        self.w_found_key = None  # type: W_Root
        self.w_found_value = None  # type: W_Root

    def new_empty(self, capacity):
        # type: (int) -> HashPart
        return WeakPart(capacity, self.weakness)

    def matches(self, w_stored, w_key):
        # type: (W_Root, W_Root) -> bool
        if isinstance(w_stored, W_WeakReference):
            w_target = w_stored.reference()
            # A finalizer finds the entries of its object, whose weak references are already dead.
            return w_target is w_key or (w_target is None and w_key.has_serial_identity())
        return HashPart.matches(self, w_stored, w_key)

    @jit.dont_look_inside
    def get(self, key_hash, w_key):
        # type: (int, W_Root) -> W_Root
        place = self.find(key_hash, w_key)
        return None if place < 0 else _target(self.stored_value(place))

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
        return _weakened(w_key) if self.weakness & WEAK_KEYS else w_key

    def _value_to_store(self, w_value):
        # type: (W_Root) -> W_Root
        return _weakened(w_value) if self.weakness & WEAK_VALUES else w_value

    def is_live(self, place):
        # type: (int) -> bool
        return (_target(self.stored_value(place)) is not None and
                _target(self.stored_key(place)) is not None)

    @jit.dont_look_inside
    def next_place(self, place):
        # type: (int) -> int
        while place < self.capacity():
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
