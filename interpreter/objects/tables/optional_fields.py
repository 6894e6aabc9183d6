"""One shape for documents whose keys are computed, come in one order, and may each be missing.

Such keys would branch into a shape for each subset. Once a shape has several chains of keys below
it, they are merged into a *sparse* shape with a slot for every key, and tables that pass by take
that. A slot without its key holds a W_Gap. A table leaves again when a key comes out of turn or is
not foreseen, so the order of `next` is always that of arrival.
"""
from typing import TYPE_CHECKING, Dict, List

from interpreter.objects.slots import AHEAD, SKIPPED, W_Gap
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import MAX_RECORD_KEYS, KeyIndex, Shape
from interpreter.objects.tables.table_fields import INLINE_SLOTS, overflow_length
from interpreter.objects.tables.table_flags import HASHED_INTS, KIND_MASK
from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

MAX_CHAINS = 256
# A sparse shape has at most this many slots for each key of its average chain.
MAX_SPREAD = 2


def enter(w_table, w_key, w_value):
    # type: (W_Table, W_String, W_Root) -> bool
    """Adds a key by moving to a sparse shape, if the table's own leads to one with that key."""
    shape = w_table.shape
    fork = shape.fork
    if fork is None or _has_other_keys(w_table):
        return False
    if fork.is_due():
        fork.note_merge(_merged(shape))
    sparse = fork.sparse
    slot = -1 if sparse is None else sparse.find(w_key)
    if slot < 0:
        return False
    if sparse.size > INLINE_SLOTS:
        w_table.grow_overflow(shape.size - INLINE_SLOTS, overflow_length(sparse.size))
    for later in range(shape.size, sparse.size):
        w_table.store_slot(later, AHEAD)
    w_table.shape = sparse
    return fill(w_table, slot, w_value)


def fill(w_table, slot, w_value):
    # type: (W_Table, int, W_Root) -> bool
    """Adds the key of a gap, unless it comes out of turn."""
    if w_table.load_slot(slot) is not AHEAD or _has_other_keys(w_table):
        return False
    w_table.store_slot(slot, w_value)
    while w_table.load_slot(slot - 1) is AHEAD:
        slot -= 1
        w_table.store_slot(slot, SKIPPED)
    return True


def _has_other_keys(w_table):
    # type: (W_Table) -> bool
    """Then each new field may move the integer keys."""
    return bool(w_table.flags & (KIND_MASK | HASHED_INTS)) or w_table.hash_part is not None


def leave(w_table):
    # type: (W_Table) -> None
    """Closes the gaps, unless there is no room for that shape."""
    sparse = w_table.shape
    sparse.parent.fork.note_miss()
    shape = sparse.tree.empty
    values = []  # type: List[W_Root]
    for slot in range(sparse.size):
        if not isinstance(w_table.load_slot(slot), W_Gap):
            values.append(w_table.load_slot(slot))
            shape = shape.extended(sparse.key_at(slot), True)
            if shape is None:
                return
    w_table.reset_fields(shape)
    w_table.reserve_slots(shape)
    for slot in range(len(values)):
        w_table.store_slot(slot, values[slot])


def _merged(shape):
    # type: (Shape) -> Shape
    """None unless the chains below the shape agree on the order, and have much in common."""
    chains = _chains_below(shape)
    keys = _in_one_order(chains, shape.size)
    if keys is None or shape.size + len(keys) > MAX_RECORD_KEYS:
        return None
    total = 0
    for chain in chains:
        total += len(chain.keys)
    if (shape.size + len(keys)) * len(chains) > MAX_SPREAD * total:
        return None
    index = shape.index.prefix(shape.size)
    for w_key in keys:
        index.add(w_key)
    present = shape.fork.sparse
    if present is not None and present.index.keys == index.keys:
        return present
    return shape.as_sparse(index)


def _chains_below(top):
    # type: (Shape) -> List[KeyIndex]
    chains = []  # type: List[KeyIndex]
    starts = [top]
    while starts and len(chains) < MAX_CHAINS:
        shape = starts.pop()
        chains.append(shape.index)
        while shape is not None:
            if shape.other_children is not None:
                starts.extend(shape.other_children.values())
            shape = shape.first_child
    return chains


def _in_one_order(chains, start):
    # type: (List[KeyIndex], int) -> List[W_String]
    """All their keys from `start` on, or None. The keys of shapes are interned."""
    followers = {}  # type: Dict[W_String, List[W_String]]
    waiting = {}  # type: Dict[W_String, int]  # for so many keys that come before it
    for chain in chains:
        for slot in range(start, len(chain.keys)):
            w_key = chain.keys[slot]
            if w_key not in waiting:
                followers[w_key], waiting[w_key] = [], 0
            if slot > start:
                followers[chain.keys[slot - 1]].append(w_key)
                waiting[w_key] += 1
        if len(waiting) > MAX_RECORD_KEYS:
            return None
    ordered = [w_first for w_first, count in waiting.items() if count == 0]
    done = 0
    while done < len(ordered):
        for w_key in followers[ordered[done]]:
            waiting[w_key] -= 1
            if waiting[w_key] == 0:
                ordered.append(w_key)
        done += 1
    return ordered if len(ordered) == len(waiting) else None
