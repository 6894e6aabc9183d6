"""Objects by their hashes, which are never 0. The set keeps none of them alive."""
import weakref
from typing import Any, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.values import W_Root

MIN_CAPACITY = 256


class WeakSet(object):
    def __init__(self):
        # type: () -> None
        self.hashes = [0] * MIN_CAPACITY
        self.references = [None] * MIN_CAPACITY  # type: List[Any]
        self.used = 0

    @try_inline
    def _home(self, member_hash):
        # type: (int) -> int
        return (member_hash >> 16) & (len(self.hashes) - 1)

    @try_inline
    def _after(self, place):
        # type: (int) -> int
        return (place + 1) & (len(self.hashes) - 1)

    @jit.dont_look_inside
    def first_with(self, member_hash):
        # type: (int) -> W_Root
        place = self._home(member_hash)
        while self.hashes[place] != 0:
            if self.hashes[place] == member_hash:
                w_member = self.references[place]()
                if w_member is not None:
                    return w_member
            place = self._after(place)
        return None

    @jit.dont_look_inside
    def all_with(self, member_hash):
        # type: (int) -> List[W_Root]
        members = []  # type: List[W_Root]
        place = self._home(member_hash)
        while self.hashes[place] != 0:
            if self.hashes[place] == member_hash:
                w_member = self.references[place]()
                if w_member is not None:
                    members.append(w_member)
            place = self._after(place)
        return members

    @jit.dont_look_inside
    def add(self, member_hash, w_member):
        # type: (int, W_Root) -> None
        assert w_member is not None
        if 2 * self.used >= len(self.hashes):
            self._sweep()
        self._put(member_hash, weakref.ref(w_member))

    def _put(self, member_hash, reference):
        # type: (int, Any) -> None
        place = self._home(member_hash)
        while self.hashes[place] != 0:
            if self.hashes[place] == member_hash and self.references[place]() is None:
                self.references[place] = reference
                return
            place = self._after(place)
        self.hashes[place] = member_hash
        self.references[place] = reference
        self.used += 1

    def _sweep(self):
        # type: () -> None
        """Drops the dead, and leaves room for at least half as many members again."""
        hashes, references = self.hashes, self.references
        live = 0
        for place in range(len(hashes)):
            if hashes[place] != 0 and references[place]() is not None:
                live += 1
        capacity = MIN_CAPACITY
        while capacity < 3 * live:
            capacity *= 2
        new_hashes, new_references = [0] * capacity, [None] * capacity
        self.hashes, self.references, self.used = new_hashes, new_references, 0
        for place in range(len(hashes)):
            if hashes[place] != 0 and references[place]() is not None:
                self._put(hashes[place], references[place])
