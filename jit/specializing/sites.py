"""What one instruction has seen, and what traces may therefore speculate on.

Each speculation switches off one way, and invalidates the traces that used it.
"""
import weakref
from typing import Any, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import r_uint

from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import ABSENT, Shape
from interpreter.objects.tables.table import W_Table
from jit.specializing import frozen
from jit.specializing.assumptions import Assumptions

MAX_SHAPES = 8
MAX_TABLES = 3
# After new tables have cost a function's traces this often, its sites give up at their second.
MAX_TABLE_CHANGES = 4
MAX_KEYS = 8
MAX_PROFILED_ARGUMENTS = 4
# The interpreter looks at this many reads of frozen tables before it lets its cache hide them.
SAMPLES = 64
# A call is megamorphic if so many changes of its callee have shown more than so many tags.
CALLEE_WINDOW, MEGAMORPHIC_TAGS = 64, 28
# A callee that no trace has guessed earns a bridge with so many calls more than all the others.
FAVORITE_LEAD = 10000

LEAVE = 0
PROMOTE = 1
PROMOTE_IF_FROZEN = 2


class TableProfile(object):
    """The frozen tables seen at one place. While they are few, traces make them constants."""
    _immutable_fields_ = ["assumptions"]

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        self.assumptions = assumptions
        self.seen = []  # type: List[Any]
        self.many = False
        self.mixed = False
        self.traced = False
        self.plan = LEAVE

    def speculate(self, w_table):
        # type: (W_Table) -> W_Table
        """The same table: as a constant, if it is frozen and this place sees few such."""
        if not jit.we_are_jitted():
            if w_table.is_frozen():
                self.observe_now(w_table)
            return w_table
        if jit.isconstant(w_table) or jit.isvirtual(w_table):
            return w_table
        self._make_plan(w_table)
        plan = self._plan()
        if plan == PROMOTE or (plan == PROMOTE_IF_FROZEN and frozen.can_fold(w_table)):
            self.assumptions.depend()
            w_table = jit.promote(w_table)
            self.observe(w_table)
        return w_table

    @jit.not_in_trace
    def _make_plan(self, w_table):
        # type: (W_Table) -> None
        self.observe_now(w_table)
        self.traced = True
        if self.many or not self.seen:
            self.plan = LEAVE
        else:
            self.plan = PROMOTE_IF_FROZEN if self.mixed else PROMOTE

    @jit.elidable
    def _plan(self):
        # type: () -> int
        return self.plan

    @jit.not_in_trace
    def observe(self, w_table):
        # type: (W_Table) -> None
        """Stands after a guard, where it sees each table that makes the guard fail."""
        self.observe_now(w_table)

    def observe_now(self, w_table):
        # type: (W_Table) -> None
        if self.many:
            return
        if not frozen.can_fold(w_table):
            if self.seen and not self.mixed:
                self.mixed = True
                self._changed("a load of frozen tables met one that does not fold")
            return
        for reference in self.seen:
            if reference() is w_table:
                return
        self.assumptions.note_frozen()
        if len(self.seen) < MAX_TABLES and not (self.seen and self._is_unsettled()):
            assert w_table is not None
            self.seen.append(weakref.ref(w_table))
        else:
            self.many = True
        self._changed("a load has seen many tables" if self.many else "a load met a frozen table")

    def _is_unsettled(self):
        # type: () -> bool
        return self.assumptions.table_changes >= MAX_TABLE_CHANGES

    def _changed(self, cause):
        # type: (str) -> None
        if self.traced:
            self.traced = False
            self.assumptions.table_changes += int(len(self.seen) > 1)
            self.assumptions.invalidate(cause)


class Profile(object):
    """The part of a site that only polymorphic, frozen or hot instructions need."""
    _immutable_fields_ = ["assumptions", "tables", "metatables"]

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        self.assumptions = assumptions
        self.tables = TableProfile(assumptions)
        self.metatables = TableProfile(assumptions)
        self.shapes = []  # type: List[Shape]
        self.many_shapes = False
        self.keys = []  # type: List[W_String]
        self.many_keys = False
        self.arguments = None  # type: List[TableProfile]
        self.samples = 0
        self.traced = False

    @jit.elidable
    def argument(self, number):
        # type: (int) -> TableProfile
        if self.arguments is None:
            self.arguments = [TableProfile(self.assumptions) for _ in range(MAX_PROFILED_ARGUMENTS)]
        return self.arguments[number]

    def known_shape(self, w_table):
        # type: (W_Table) -> Shape
        """The shape as a constant, or None where there have been too many."""
        shape = w_table.shape
        if jit.isconstant(shape):
            return shape
        if self._has_many_shapes():
            return None
        shape = jit.promote(shape)
        self.observe_shape(shape)
        return shape

    @jit.elidable
    def _has_many_shapes(self):
        # type: () -> bool
        self.traced = True
        return self.many_shapes

    @jit.not_in_trace
    def observe_shape(self, shape):
        # type: (Shape) -> None
        if self.many_shapes or shape in self.shapes:
            return
        if len(self.shapes) < MAX_SHAPES:
            self.shapes.append(shape)
        else:
            self.many_shapes = True
            self._changed("a load or store has seen many shapes")

    def known_key(self, w_key):
        # type: (W_String) -> W_String
        """The key as a constant, or None unless it has been one of a few."""
        if jit.isvirtual(w_key) or not self._has_few_keys():
            return None
        w_key = jit.promote(w_key)
        self.observe_key(w_key)
        return w_key

    @jit.elidable
    def _has_few_keys(self):
        # type: () -> bool
        self.traced = True
        return len(self.keys) > 0 and not self.many_keys

    @jit.not_in_trace
    def observe_key(self, w_key):
        # type: (W_String) -> None
        if self.many_keys or w_key in self.keys:
            return
        if len(self.keys) < MAX_KEYS:
            self.keys.append(w_key)
        else:
            self.many_keys = True
            self._changed("a load has seen many keys")

    def _changed(self, cause):
        # type: (str) -> None
        if self.traced:
            self.assumptions.invalidate(cause)


class Site(object):
    _immutable_fields_ = ["assumptions"]

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        self.assumptions = assumptions
        self._profile = None  # type: Profile
        self.has_folded = False

    @jit.elidable
    def profile(self):
        # type: () -> Profile
        if self._profile is None:
            self._profile = Profile(self.assumptions)
        return self._profile

    def speculate(self, w_table):
        # type: (W_Table) -> W_Table
        if jit.we_are_jitted() or w_table.is_frozen():
            return self.profile().tables.speculate(w_table)
        return w_table

    @jit.not_in_trace
    def note_fold(self):
        # type: () -> None
        self.has_folded = True
        if not self.assumptions.reads_frozen:
            self.assumptions.note_frozen()

    def has_met_frozen(self):
        # type: () -> bool
        return self.has_folded or (self._profile is not None and len(self._profile.tables.seen) > 0)

    def observe(self, w_table):
        # type: (W_Table) -> None
        """Call it after the guards of an ordinary read, which fail once the table is frozen."""
        if jit.we_are_jitted() and not jit.isconstant(w_table) and not jit.isvirtual(w_table):
            self.profile().tables.observe(w_table)

    def speculate_on_metatable(self, w_metatable):
        # type: (W_Table) -> W_Table
        if jit.we_are_jitted() or w_metatable.is_frozen():
            return self.profile().metatables.speculate(w_metatable)
        return w_metatable

    def speculate_on_argument(self, number, w_table):
        # type: (int, W_Table) -> W_Table
        if jit.we_are_jitted() or w_table.is_frozen():
            return self.profile().argument(number).speculate(w_table)
        return w_table

    @jit.elidable
    def passes_frozen(self):
        # type: () -> bool
        return self._profile is not None

    @jit.elidable
    def has_passed_frozen(self, number):
        # type: (int) -> bool
        return len(self.profile().argument(number).seen) > 0


class CallSite(Site):
    """It knows callees by `Code.tag`, and sets of them as words with a bit for each tag."""

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        Site.__init__(self, assumptions)
        self.recent = self.favorites = r_uint(0)
        self.changes = self.recent_count = self.leader = self.lead = 0
        self._is_megamorphic = False

    def note_other_callee(self, tag):
        # type: (int) -> None
        self.recent_count += int(not self.recent >> tag & 1)
        self.recent |= r_uint(1) << tag
        self.changes += 1
        if self.changes == CALLEE_WINDOW:
            self._is_megamorphic = self.recent_count > MEGAMORPHIC_TAGS
            self.recent, self.recent_count, self.changes = r_uint(0), 0, 0

    @jit.elidable
    def is_megamorphic(self):
        # type: () -> bool
        """Either answer is correct."""
        return self._is_megamorphic

    def note_unguessed(self, tag):
        # type: (int) -> None
        """A majority vote among the calls that compiled code makes without knowing their callee."""
        if tag == self.leader:
            self.lead += 1
            if self.lead == FAVORITE_LEAD:
                self.favorites, self.lead = self.favorites | r_uint(1) << tag, 0
        elif self.lead > 0:
            self.lead -= 1
        else:
            self.leader = tag

    def favors(self, tag):
        # type: (int) -> bool
        return bool(self.favorites >> tag & 1)


class FieldSite(Site):
    """An access by a constant name, with the interpreter's inline cache of one shape."""
    _immutable_fields_ = ["w_key"]

    def __init__(self, assumptions, w_key):
        # type: (Assumptions, W_String) -> None
        Site.__init__(self, assumptions)
        self.w_key = w_key
        self.shape = None  # type: Shape
        self.slot = ABSENT
        self.extended = None  # type: Shape
        self.changes = 0
        self.seen_shapes = r_uint(0)  # a bit for each, by its number

    @try_inline
    def has_seen(self, shape):
        # type: (Shape) -> bool
        """If so, the profile has little to learn from it."""
        return bool(self.seen_shapes >> (shape.number & 63) & 1)

    def locate(self, w_table):
        # type: (W_Table) -> int
        """Finds the key after a miss, and caches the answer if it will stay true."""
        shape = w_table.shape
        slot = shape.find(self.w_key)
        if self.shape is not None and not self.has_seen(shape):
            profile = self.profile()
            if not profile.many_shapes:
                profile.observe_shape(self.shape)
                profile.observe_shape(shape)
        if self.is_sampling(shape):
            self.profile().samples += 1
            self.profile().tables.observe_now(w_table)
            return slot
        self.seen_shapes |= r_uint(1) << (shape.number & 63)
        if slot != ABSENT or shape.namespace is None:
            self.shape = shape
            self.slot = slot
            self.extended = None
        return slot

    def is_sampling(self, shape):
        # type: (Shape) -> bool
        """Whether tables of that shape are still to be looked at one by one."""
        return shape.read_only and self.profile().samples < SAMPLES and (
            not self.profile().tables.many)
