"""Finds objects by the upper halves of their hashes, and keeps none of them alive.

References lie in order of arrival, apart from the index. Scattered over a large array, each new one
would make the next minor collection scan its neighbours too.
"""
import weakref
from typing import Any, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.values import W_Root

MIN_CAPACITY = 256
# An entry of the index is half a hash, then the number of a reference. Those count from 1.
NUMBER_BITS = 32
NUMBER_MASK = (1 << NUMBER_BITS) - 1
FREE = 0


@try_inline
def _is_for(entry, member_hash):
    # type: (int, int) -> bool
    return entry >> NUMBER_BITS == member_hash >> NUMBER_BITS


class WeakSet(object):
    def __init__(self):
        # type: () -> None
        self.index = [FREE] * MIN_CAPACITY
        self.references = [None] * (MIN_CAPACITY // 2)  # type: List[Any]
        self.used = 1

    @try_inline
    def _home(self, member_hash):
        # type: (int) -> int
        return (member_hash >> NUMBER_BITS) & (len(self.index) - 1)

    @try_inline
    def _after(self, bucket):
        # type: (int) -> int
        return (bucket + 1) & (len(self.index) - 1)

    @try_inline
    def _member_at(self, bucket, member_hash):
        # type: (int, int) -> W_Root
        entry = self.index[bucket]
        return self.references[entry & NUMBER_MASK]() if _is_for(entry, member_hash) else None

    @jit.dont_look_inside
    def first_with(self, member_hash):
        # type: (int) -> W_Root
        bucket = self._home(member_hash)
        while self.index[bucket] != FREE:
            w_member = self._member_at(bucket, member_hash)
            if w_member is not None:
                return w_member
            bucket = self._after(bucket)
        return None

    @jit.dont_look_inside
    def all_with(self, member_hash):
        # type: (int) -> List[W_Root]
        members = []  # type: List[W_Root]
        bucket = self._home(member_hash)
        while self.index[bucket] != FREE:
            w_member = self._member_at(bucket, member_hash)
            if w_member is not None:
                members.append(w_member)
            bucket = self._after(bucket)
        return members

    @jit.dont_look_inside
    def add(self, member_hash, w_member):
        # type: (int, W_Root) -> None
        assert w_member is not None
        if self.used == len(self.references):
            self._sweep()
        self.references[self.used] = weakref.ref(w_member)
        bucket = self._home(member_hash)
        while self.index[bucket] != FREE and not (
                _is_for(self.index[bucket], member_hash) and
                self._member_at(bucket, member_hash) is None):
            bucket = self._after(bucket)
        self.index[bucket] = member_hash & ~NUMBER_MASK | self.used
        self.used += 1

    def _sweep(self):
        # type: () -> None
        """Drops the dead, and leaves room for at least half as many members again."""
        old_index, old_references = self.index, self.references
        new_numbers = [0] * self.used
        used = 1
        for number in range(1, self.used):
            if old_references[number]() is not None:
                new_numbers[number] = used
                used += 1
        capacity = MIN_CAPACITY
        while capacity < 3 * used:
            capacity *= 2
        index, references = [FREE] * capacity, [None] * (capacity // 2)
        self.index, self.references, self.used = index, references, used
        for number in range(len(new_numbers)):
            if new_numbers[number] != 0:
                self.references[new_numbers[number]] = old_references[number]
        for entry in old_index:
            number = new_numbers[entry & NUMBER_MASK]
            if number != 0:
                bucket = self._home(entry)
                while self.index[bucket] != FREE:
                    bucket = self._after(bucket)
                self.index[bucket] = entry & ~NUMBER_MASK | number
