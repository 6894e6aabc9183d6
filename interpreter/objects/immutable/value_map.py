"""The hash part of `table.valuemap`, which compares table keys by content.

Such a key is stored as a frozen copy, under the hash of its content. All other keys, and all that
moves pairs about, are as in any hash part.
"""
from rpython.rlib import jit

from interpreter.objects.errors import Fault
from interpreter.objects.immutable.deep_contents import deep_equals, deep_hash
from interpreter.objects.immutable.frozen_copy import Refusal, frozen_copy
from interpreter.objects.immutable.pair_hashes import NO_HASH
from interpreter.objects.immutable.small_tables import MAX_PAIRS, is_plain_copy, small_hash
from interpreter.objects.slots import replacement, stored_in_box
from interpreter.objects.tables import table_growth
from interpreter.objects.tables.hash_part import MIN_CAPACITY, REMOVED_OBJECT, HashPart
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root

NOWHERE = -1


def use_value_keys(w_table):
    # type: (W_Table) -> None
    """For an empty table."""
    w_table.hash_part = ValuePart(MIN_CAPACITY)
    w_table.flags |= VALUE_KEYS


@jit.dont_look_inside
def _entry_with_hash(part, content_hash, after):
    # type: (HashPart, int, int) -> int
    """The first entry with this hash, or the next one `after` another."""
    return part.entry_with_hash(content_hash, after)


def _entry_of(part, w_key):
    # type: (HashPart, W_Table) -> int
    content_hash = small_hash(w_key, True, MAX_PAIRS)
    if content_hash != NO_HASH:
        entry = _entry_with_hash(part, content_hash, NOWHERE)
        if entry == NOWHERE:
            return NOWHERE
        w_stored = part.key_at(entry)
        if isinstance(w_stored, W_Table) and is_plain_copy(w_key, w_stored, True):
            return entry
    return _entry_of_any(part, w_key)


@jit.dont_look_inside
def _entry_of_any(part, w_key):
    # type: (HashPart, W_Table) -> int
    content_hash = deep_hash(w_key)
    entry = _entry_with_hash(part, content_hash, NOWHERE)
    while entry != NOWHERE:
        w_stored = part.key_at(entry)
        if isinstance(w_stored, W_Table) and deep_equals(w_key, w_stored):
            break
        entry = _entry_with_hash(part, content_hash, entry)
    return entry


@jit.dont_look_inside
def _entry_in_traversal(part, w_key):
    # type: (HashPart, W_Table) -> int
    """The key may have been removed."""
    entry = _entry_of(part, w_key)
    if entry != NOWHERE:
        return entry
    entry = _entry_with_hash(part, deep_hash(w_key), NOWHERE)
    if entry != NOWHERE and part.stored_key(entry) is REMOVED_OBJECT:
        return entry
    # A key that holds a weak table may have lost content since it was stored.
    for entry in range(part.used):
        if part.is_live(entry) and part.key_at(entry) is w_key:
            return entry
    return NOWHERE


@jit.dont_look_inside
def _add(w_table, w_key, w_value):
    # type: (W_Table, W_Table, W_Root) -> None
    content_hash = deep_hash(w_key)
    try:
        w_copy = frozen_copy(w_key)
    except Refusal as refusal:
        raise Fault(refusal.reason)
    # If the key reaches the map, the copy now shares the map's parts.
    w_table.begin_write()
    table_growth.set_hashed(w_table, content_hash, w_copy, w_value)


@jit.dont_look_inside
def _remove(part, entry):
    # type: (HashPart, int) -> None
    """`next` knows a removed key by its hash, so the key stays if another has the same."""
    content_hash = part.hashes[entry]
    if (_entry_with_hash(part, content_hash, NOWHERE) == entry and
            _entry_with_hash(part, content_hash, entry) == NOWHERE):
        part.remove_at(entry)
    else:
        part.pairs[2 * entry + 1] = None


class ValuePart(HashPart):
    def new_empty(self, capacity):
        # type: (int) -> HashPart
        return ValuePart(capacity)

    def get_by_object(self, w_key):
        # type: (W_Root) -> W_Root
        if not isinstance(w_key, W_Table):
            return self.get(w_key.identity(), w_key)
        entry = _entry_of(self, w_key)
        return None if entry < 0 else self.value_at(entry)

    def find_by_content(self, w_key):
        # type: (W_Table) -> int
        return _entry_in_traversal(self, w_key)

    def set_by_content(self, w_table, w_key, w_value):
        # type: (W_Table, W_Table, W_Root) -> None
        entry = _entry_of(self, w_key)
        if entry < 0:
            if w_value is not None:
                _add(w_table, w_key, w_value)
        elif w_value is None:
            _remove(self, entry)
        else:
            self.overwrite(entry, w_value)

    def overwrite(self, entry, w_value):
        # type: (int, W_Root) -> None
        w_old = self.stored_value(entry)
        if not stored_in_box(w_old, w_value):
            self.pairs[2 * entry + 1] = replacement(w_old, w_value)
            self.note_filled(entry)
