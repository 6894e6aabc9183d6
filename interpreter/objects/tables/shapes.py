"""Shapes say where a table keeps its string keys. There are three sorts:

- A *record* shape is shared by the tables that got the same keys in the same order. A key stays
  in it when its value is set to nil. A *sparse* one serves many subsets of its keys; see
  `optional_fields.py`.
- A *namespace* shape belongs to one table (the globals, a library, a class) and grows with it. The
  slots hold W_Bindings, so one guard on the shape makes every field a constant.
- The *dictionary* shape sends all keys to the hash part.

Each has a read-only twin, so the guard on the shape is also the check for a write. No shape refers
to a value or a metatable: caching one keeps nothing alive.
"""
import sys
import weakref
from typing import TYPE_CHECKING, Dict, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, dont_inline, try_inline
from rpython.rlib.rarithmetic import widen
from rpython.rtyper.lltypesystem import rffi

from interpreter.objects.strings.string import W_String, intern, is_interned
from interpreter.objects.tables.weak_set import WeakSet

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

ABSENT = -1
HASHED = -2
UNDECIDED_SLOT = -3

# No shape has this key, so it is always added to the hash part, where that is noticed.
MODE = intern("__mode")

MAX_RECORD_KEYS = 64
# Shapes last as long as their runtime, so they must not hold much.
MAX_KEY_LENGTH = 128
MAX_NAMESPACE_KEYS = 8192
# Past these, tables with a new layout become dictionaries. Keys that are computed have room of
# their own, since they may be data rather than names.
MAX_SHAPES = 50000
MAX_COMPUTED_WEIGHT = 60000  # a shape weighs 1, or more if it branches off and copies its keys
KEYS_PER_WEIGHT = 2
# The key of a further branch must stand in a program, or first be asked for `DEMAND` times.
MAX_COMPUTED_BRANCHES = 24
MAX_FIRST_KEYS = 200  # every kind of table starts at the empty shape
DEMAND = 15
DEMAND_ENTRIES = 256
# A shape that lies past this many branchings is one of very many, as optional fields make them.
IRREGULAR_BRANCHINGS = 4
# The chains of keys below a shape that are first merged into a sparse shape, and the most merges.
CHAINS_TO_MERGE = 4
MAX_MERGES = 10

# See `vm/speculation/slot_cache.py`.
CACHED_SLOTS = 128
NO_CACHED_SLOTS = [rffi.cast(rffi.USHORT, 0)] * CACHED_SLOTS

# So sparse that a search nearly always ends at its first bucket, and its branches are foreseen.
BUCKETS_PER_KEY = 8
NO_SLOT = rffi.cast(rffi.USHORT, 0)


class KeyIndex(object):
    """Keys in order of arrival. A shape shares it with its ancestors, which use a prefix."""

    def __init__(self):
        # type: () -> None
        self.keys = []  # type: List[W_String]
        self.buckets = [NO_SLOT] * (2 * BUCKETS_PER_KEY)  # one more than a slot
        self.mask = len(self.buckets) - 1

    @try_inline
    def first_bucket(self, key_hash):
        # type: (int) -> int
        return key_hash & self.mask

    @try_inline
    def slot_at(self, bucket):
        # type: (int) -> int
        """ABSENT ends a search, which otherwise goes on at `first_bucket(bucket + 1)`."""
        assert bucket >= 0
        return widen(self.buckets[bucket]) - 1

    @always_inline
    def find_without_calls(self, w_key):
        # type: (W_String) -> int
        """UNDECIDED_SLOT if that would take a hash, or a comparison of bytes."""
        key_hash = w_key.cached_hash
        if key_hash == 0:
            return UNDECIDED_SLOT
        bucket = self.first_bucket(key_hash)
        while True:
            slot = self.slot_at(bucket)
            if slot < 0:
                return ABSENT
            w_found = self.keys[slot]
            if w_found is w_key:
                return slot
            if w_found.cached_hash == key_hash:
                return slot if w_found.is_kin(w_key) else UNDECIDED_SLOT
            bucket = self.first_bucket(bucket + 1)

    @always_inline
    def find(self, w_key):
        # type: (W_String) -> int
        key_hash = w_key.hash()
        bucket = self.first_bucket(key_hash)
        while True:
            slot = self.slot_at(bucket)
            if slot < 0 or (self.keys[slot].cached_hash == key_hash and
                            self.keys[slot].equals_same_hash(w_key)):
                return slot
            bucket = self.first_bucket(bucket + 1)

    def add(self, w_key):
        # type: (W_String) -> None
        if (len(self.keys) + 1) * BUCKETS_PER_KEY > len(self.buckets):
            self.buckets = [NO_SLOT] * (2 * len(self.buckets))
            self.mask = len(self.buckets) - 1
            for slot in range(len(self.keys)):
                self._insert(slot)
        self.keys.append(w_key)
        self._insert(len(self.keys) - 1)

    def _insert(self, slot):
        # type: (int) -> None
        bucket = self.first_bucket(self.keys[slot].hash())
        while self.slot_at(bucket) >= 0:
            bucket = self.first_bucket(bucket + 1)
        self.buckets[bucket] = rffi.cast(rffi.USHORT, slot + 1)

    def prefix(self, count):
        # type: (int) -> KeyIndex
        index = KeyIndex()
        for slot in range(count):
            index.add(self.keys[slot])
        return index


class KeySetVersion(object):
    pass


class Absence(object):
    """`version` changes when the key is added, which invalidates the traces that relied on it."""
    _immutable_fields_ = ["version?"]

    def __init__(self):
        # type: () -> None
        self.version = KeySetVersion()


class Namespace(object):
    def __init__(self, w_table):
        # type: (W_Table) -> None
        assert w_table is not None
        self.table_reference = weakref.ref(w_table)
        self.absences = None  # type: Dict[str, Absence]

    @jit.elidable
    def absence_of(self, w_key):
        # type: (W_String) -> Absence
        if self.absences is None:
            self.absences = {}
        if w_key.text() not in self.absences:
            self.absences[w_key.text()] = Absence()
        return self.absences[w_key.text()]

    def end_absence(self, w_key):
        # type: (W_String) -> None
        if self.absences is not None and w_key.text() in self.absences:
            self.absences[w_key.text()].version = KeySetVersion()

    def end_absences(self):
        # type: () -> None
        if self.absences is not None:
            for absence in self.absences.values():
                absence.version = KeySetVersion()


class Fork(object):
    """Of a shape with several children: the sparse shape that tables take from there, if any."""

    def __init__(self):
        # type: () -> None
        self.sparse = None  # type: Shape
        self.merges = 0
        self.misses_left = CHAINS_TO_MERGE - 1

    def note_miss(self):
        # type: () -> None
        """A table has taken a way that is new, or that the sparse shape lacks."""
        self.misses_left -= 1

    def is_due(self):
        # type: () -> bool
        return self.misses_left <= 0 and self.merges < MAX_MERGES

    def note_merge(self, sparse):
        # type: (Shape) -> None
        self.sparse = sparse
        self.misses_left = 1 << self.merges
        self.merges += 1


class _Shapes(object):
    def __init__(self):
        # type: () -> None
        self.count = 0


_shapes = _Shapes()


class Shape(object):
    _immutable_fields_ = ["tree", "index", "size", "namespace", "read_only", "is_sparse", "number"]

    def __init__(self, tree, index, size, namespace, read_only, is_sparse=False):
        # type: (ShapeTree, KeyIndex, int, Namespace, bool, bool) -> None
        self.number = _shapes.count = _shapes.count + 1
        self.tree = tree
        self.index = index
        self.size = size
        self.namespace = namespace
        self.read_only = read_only
        self.is_sparse = is_sparse
        self.fork = None  # type: Fork
        self.twin = None  # type: Shape
        self.parent = None  # type: Shape
        self.cached_slots = NO_CACHED_SLOTS
        self.first_child = None  # type: Shape
        self.other_children = None  # type: Dict[str, Shape]
        self.index_slot = ABSENT  # that of `__index`, once the interpreter has found it
        self.namespaces_made = 0

    def is_dictionary(self):
        # type: () -> bool
        return self.index is None

    def is_record(self):
        # type: () -> bool
        return self.index is not None and self.namespace is None

    def is_irregular(self):
        # type: () -> bool
        if self.is_sparse:
            return False
        shape = self.twin if self.read_only else self
        branchings = 0
        while shape is not None and shape.size > 0:
            branchings += int(shape.other_children is not None)
            shape = shape.parent
        return branchings >= IRREGULAR_BRANCHINGS

    def key_count(self):
        # type: () -> int
        return self.size if self.namespace is None else len(self.index.keys)

    def key_at(self, slot):
        # type: (int) -> W_String
        return self.index.keys[slot]

    @jit.dont_look_inside
    def find(self, w_key):
        # type: (W_String) -> int
        """A slot, ABSENT or HASHED."""
        slot = self.find_without_calls(w_key)
        return self._find_apart(w_key) if slot == UNDECIDED_SLOT else slot

    @always_inline
    def find_without_calls(self, w_key):
        # type: (W_String) -> int
        """The same, or UNDECIDED_SLOT. A function that makes no calls need not save anything."""
        if self.index is None:
            return HASHED
        slot = self.index.find_without_calls(w_key)
        return slot if slot < self.size else ABSENT

    @dont_inline
    def _find_apart(self, w_key):
        # type: (W_String) -> int
        return self.find_by_bytes(w_key)

    @always_inline
    def find_by_bytes(self, w_key):
        # type: (W_String) -> int
        if self.index is None:
            return HASHED
        slot = self.index.find(w_key)
        return slot if slot < self.size else ABSENT

    @jit.elidable
    def find_settled(self, w_key):
        # type: (W_String) -> int
        """For traces. In a namespace ABSENT holds only as long as the key's `Absence`."""
        return self.find(w_key)

    @jit.elidable
    def as_read_only(self):
        # type: () -> Shape
        return self if self.read_only else self._twin()

    def as_writable(self):
        # type: () -> Shape
        return self._twin() if self.read_only else self

    def _twin(self):
        # type: () -> Shape
        if self.twin is None:
            self.twin = Shape(self.tree, self.index, self.size, self.namespace, not self.read_only,
                              self.is_sparse)
            self.twin.twin = self
        return self.twin

    @jit.elidable
    def extended(self, w_key, computed):
        # type: (W_String, bool) -> Shape
        """The record shape with one key more, or None if there is no room for it."""
        child = self.first_child
        if child is not None and child.key_at(self.size).equals(w_key):
            return child
        if self.other_children is not None:
            child = self.other_children.get(w_key.text(), None)
            if child is not None:
                return child
        return self._add_child(w_key, computed)

    def _add_child(self, w_key, computed):
        # type: (W_String, bool) -> Shape
        tree = self.tree
        if self.size >= MAX_RECORD_KEYS or self.is_sparse:
            return None
        if w_key.length() > MAX_KEY_LENGTH or w_key.equals(MODE):
            return None
        if computed:
            branches = 0 if self.other_children is None else len(self.other_children)
            most = MAX_FIRST_KEYS if self.size == 0 else MAX_COMPUTED_BRANCHES
            if tree.computed_weight >= MAX_COMPUTED_WEIGHT or (
                    branches >= most and not is_interned(w_key) and
                    not tree.is_in_demand(self, w_key)):
                return None
            tree.computed_weight += 1 + (
                0 if self.first_child is None else self.size // KEYS_PER_WEIGHT)
        elif tree.shape_count >= MAX_SHAPES:
            return None
        else:
            tree.shape_count += 1
        index = self.index if self.first_child is None else self.index.prefix(self.size)
        index.add(intern(w_key.text()))
        child = Shape(tree, index, self.size + 1, None, False)
        child.parent = self
        if self.first_child is None:
            self.first_child = child
        else:
            if self.other_children is None:
                self.other_children = {}
            self.other_children[w_key.text()] = child
            if computed:
                self._note_new_chain()
        return child

    def _note_new_chain(self):
        # type: () -> None
        if self.fork is None and self.size > 0:
            self.fork = Fork()
        shape = self
        while shape is not None:
            if shape.fork is not None:
                shape.fork.note_miss()
            shape = shape.parent

    @jit.elidable
    def leads_to_sparse(self):
        # type: () -> bool
        """For traces. Either answer is correct."""
        return self.fork is not None and (self.fork.sparse is not None or self.fork.is_due())

    def as_sparse(self, index):
        # type: (KeyIndex) -> Shape
        """`index` starts with the keys of this shape."""
        self.tree.computed_weight += 1 + len(index.keys) // KEYS_PER_WEIGHT
        sparse = Shape(self.tree, index, len(index.keys), None, False, True)
        sparse.parent = self
        return sparse

    def as_namespace(self, w_table):
        # type: (W_Table) -> Shape
        """A private shape with the keys of this record shape, in the same slots."""
        self.namespaces_made += 1
        return Shape(self.tree, self.index.prefix(self.size), sys.maxint, Namespace(w_table),
                     self.read_only)


class ShapeTree(object):
    """All the shapes of one runtime, and its interned snapshots."""
    _immutable_fields_ = ["empty", "dictionary", "with_n", "snapshots", "founder"]

    def __init__(self, elder=None):
        # type: (ShapeTree) -> None
        # Runtimes that share data have one founder, and its snapshots and what it knows of modes.
        self.founder = self if elder is None else elder.founder  # type: ShapeTree
        self.shape_count = 0
        self.computed_weight = 0
        # Whether any table has got a `__mode`, and whether one that SERVES_FROZEN just has.
        self.has_modes = False
        self.has_stale_constants = False
        self.empty = Shape(self, KeyIndex(), 0, None, False)
        self.dictionary = Shape(self, None, 0, None, False)
        self.with_n = self.empty.extended(intern("n"), False)
        self.snapshots = WeakSet() if elder is None else elder.snapshots  # type: WeakSet
        self.demands = None  # type: List[int]

    def is_in_demand(self, shape, w_key):
        # type: (Shape, W_String) -> bool
        """Counts a request for a branch. An entry has a hash above a count, and the latest wins."""
        if self.demands is None:
            self.demands = [0] * DEMAND_ENTRIES
        request = (w_key.hash() + shape.size) * (DEMAND + 1)
        bucket = w_key.hash() & (DEMAND_ENTRIES - 1)
        count = self.demands[bucket] - request
        self.demands[bucket] = request + (count + 1 if 0 <= count < DEMAND else 0)
        return count == DEMAND
