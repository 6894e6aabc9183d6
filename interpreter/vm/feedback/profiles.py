"""The tables, shapes and keys that one instruction has seen, for traces to speculate on.

Each speculation switches off one way, and invalidates the traces that used it.
"""
import weakref
from typing import Any, List

from rpython.rlib import jit

from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.vm.feedback.assumptions import Assumptions
from interpreter.vm.speculation import frozen

MAX_SHAPES = 8
MAX_TABLES = 3
# After new tables have cost a function's traces this often, its sites give up at their second.
MAX_TABLE_CHANGES = 4
MAX_KEYS = 8
MAX_PROFILED_ARGUMENTS = 4

LEAVE = 0
PROMOTE = 1
PROMOTE_IF_FROZEN = 2


class TableProfile(object):
    """The frozen tables seen at one instruction. While they are few, traces make them constants."""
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
        """The same table: as a constant, if it is frozen and this site sees few such."""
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
