"""Deep, immutable copies that share whatever is immutable already.

Tables are copied first and filled last, which keeps cycles. The copy of a tstate is interned, so it
is made in between, after those of the tstates in it: no cycle passes through tstates alone.
"""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.objects.immutable import immutability, snapshots
from interpreter.objects.immutable.bottom_up import BottomUp
from interpreter.objects.immutable.graph_walk import GraphWalk
from interpreter.objects.immutable.tstate import W_TState
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.string import intern
from interpreter.objects.tables import table_copies, traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import IMMUTABLE
from interpreter.objects.values import W_Root

PROTECTED_REFUSAL = "table has a protected metatable"

_w_protection = intern("__metatable")


class Refusal(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


class _Originals(GraphWalk):
    def enters(self, w_table):
        # type: (W_Table) -> bool
        return not w_table.is_immutable()

    def meet(self, w_value):
        # type: (W_Root) -> None
        if immutability.is_thread(w_value):
            raise Refusal(immutability.THREAD_REFUSAL)


def _check_unprotected(w_table):
    # type: (W_Table) -> None
    w_metatable = w_table.w_metatable
    if (w_metatable is not None and w_metatable.get_string(_w_protection) is not None and
            not immutability.is_immutable(w_metatable)):
        raise Refusal(PROTECTED_REFUSAL)


class _Copier(BottomUp):
    def __init__(self):
        # type: () -> None
        BottomUp.__init__(self, True)
        self.copies = {}  # type: Dict[int, W_Table]

    def copy_all(self, originals):
        # type: (List[W_Table]) -> W_Table
        """Returns the copy of the first."""
        for w_table in originals:
            if not isinstance(w_table, W_TState):
                self.copies[w_table.identity()] = table_copies.clone(w_table)
        for w_table in originals:
            if isinstance(w_table, W_TState):
                self.run(w_table)
        for w_table in originals:
            if not isinstance(w_table, W_TState):
                self._redirect(self._copy_of(w_table), w_table)
        immutability.raise_levels(self.copies.values(), IMMUTABLE)
        return self._copy_of(originals[0])

    def is_done(self, w_table):
        # type: (W_Table) -> bool
        return w_table.is_immutable() or w_table.identity() in self.copies

    def finish(self, w_state):
        # type: (W_Table) -> None
        w_draft = table_copies.clone(w_state)
        if self._redirect(w_draft, w_state):
            self.copies[w_state.identity()] = snapshots.snapshot(w_draft)
        else:
            immutability.raise_levels([w_state], IMMUTABLE)

    def _copy_of(self, w_table):
        # type: (W_Table) -> W_Table
        return w_table if w_table.is_immutable() else self.copies[w_table.identity()]

    def _in_copy(self, w_value):
        # type: (W_Root) -> W_Root
        return self._copy_of(w_value) if isinstance(w_value, W_Table) else w_value

    def _redirect(self, w_clone, w_original):
        # type: (W_Table, W_Table) -> bool
        """Makes a clone refer to copies. False if that has changed nothing."""
        check_interrupt()
        if w_original.w_metatable is not None:
            w_clone.w_metatable = self._copy_of(w_original.w_metatable)
        changed = w_clone.w_metatable is not w_original.w_metatable
        position = traversal.first_object_position(w_original)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_original, position)
            w_new_key, w_new_value = self._in_copy(w_key), self._in_copy(w_value)
            if w_new_key is not w_key:
                w_clone.set(w_key, None)
            if w_new_key is not w_key or w_new_value is not w_value:
                w_clone.set(w_new_key, w_new_value)
                changed = True
            position = traversal.next_position(w_original, position + 1)
        return changed


@jit.dont_look_inside
def frozen_copy(w_table):
    # type: (W_Table) -> W_Table
    """Raises Refusal."""
    if w_table.is_immutable():
        return w_table
    if immutability.holds_only_immutables(w_table):
        w_copy = w_table if isinstance(w_table, W_TState) else table_copies.clone(w_table)
        w_copy.raise_level(IMMUTABLE, w_copy.shape.as_read_only())
        return w_copy
    originals = _Originals().run(w_table)
    for w_original in originals:
        _check_unprotected(w_original)
    return _Copier().copy_all(originals)
