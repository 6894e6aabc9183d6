"""A hash part of a few integer keys, each in the entry that Lua 5.1 gives it.

With so few keys, Lua 5.1 and LuaJIT often happen to agree on their order, and on when the part is
full. A lookup scans all the entries, so there are no chains.
"""
from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.rarithmetic import intmask

from interpreter.objects.slots import unbox
from interpreter.objects.tables.hash_part import GONE, INT_KEY, HashPart
from interpreter.objects.values import W_Root

MAX_NODES = 8


class ScatteredPart(HashPart):
    """It counts as full, so any other key turns it into an ordinary part."""

    def __init__(self, nodes):
        # type: (int) -> None
        HashPart.__init__(self, nodes)
        self.used = nodes
        for entry in range(nodes):
            self.pairs[2 * entry] = GONE

    def _home(self, key):
        # type: (int) -> int
        if self.used <= 2:
            return 0
        bits = intmask(float2longlong(float(key)))
        return ((bits + (bits >> 32)) & 0xffffffff) % (self.used - 1)

    def untouched_count(self):
        # type: () -> int
        count = 0
        for entry in range(self.used):
            count += int(self.stored_key(entry) is GONE)
        return count

    def has_room_for(self, key, field_count):
        # type: (int, int) -> bool
        home = self._home(key)
        if self.stored_key(home) is INT_KEY and self.stored_value(home) is None:
            return True
        return self.untouched_count() > field_count

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        """The value may be nil. A key gets its home unless another that is at home has it."""
        entry = self._home(key_hash)
        if self.stored_value(entry) is not None:
            spare = self.used - 1
            while self.stored_key(spare) is not GONE:
                spare -= 1
            if self._home(self.hashes[entry]) == entry:
                entry = spare
            else:
                self._put(spare, self.hashes[entry], INT_KEY, self.stored_value(entry))
        self._put(entry, key_hash, INT_KEY, w_value)

    def sort(self, descending):
        # type: (bool) -> None
        """For a part that is about to give way to an ordinary one, whose keys may be a run."""
        for done in range(1, self.used):
            key, w_key, w_value = self.hashes[done], self.stored_key(done), self.stored_value(done)
            entry = done
            while entry > 0 and (self.hashes[entry - 1] < key) == descending:
                self._put(entry, self.hashes[entry - 1], self.stored_key(entry - 1),
                          self.stored_value(entry - 1))
                entry -= 1
            self._put(entry, key, w_key, w_value)

    def _put(self, entry, key, w_key, w_value):
        # type: (int, int, W_Root, W_Root) -> None
        assert entry >= 0
        self.hashes[entry] = key
        self.pairs[2 * entry] = w_key
        self.pairs[2 * entry + 1] = w_value

    def copy(self):
        # type: () -> HashPart
        part = SortedPart(self.used) if isinstance(self, SortedPart) else ScatteredPart(self.used)
        for entry in range(self.used):
            part._put(
                entry, self.hashes[entry], self.stored_key(entry), unbox(self.stored_value(entry)))
        return part


class SortedPart(ScatteredPart):
    """Beside fields. Their nodes depend on hashes of strings, so only the count can be followed."""

    def has_room_for(self, key, field_count):
        # type: (int, int) -> bool
        return self.untouched_count() > field_count

    def insert(self, key_hash, w_key, w_value):
        # type: (int, W_Root, W_Root) -> None
        entry = self.used - self.untouched_count()
        while entry > 0 and self.hashes[entry - 1] > key_hash:
            self._put(entry, self.hashes[entry - 1], INT_KEY, self.stored_value(entry - 1))
            entry -= 1
        self._put(entry, key_hash, INT_KEY, w_value)
