"""Visits tables after the tables that they hold. It is iterative, so only memory bounds depth."""
from typing import List

from interpreter.objects.errors import Fault
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VISITED
from interpreter.objects.values import W_Root


class BottomUp(object):
    """While it runs, VISITED marks the path from the root."""

    def __init__(self, follows_metatables):
        # type: (bool) -> None
        self.follows_metatables = follows_metatables
        self.stack = []  # type: List[W_Table]

    def is_done(self, w_table):
        # type: (W_Table) -> bool
        raise NotImplementedError

    def finish(self, w_table):
        # type: (W_Table) -> None
        """All that the table holds is done, and it must be done afterwards."""
        raise NotImplementedError

    def run(self, w_root):
        # type: (W_Table) -> None
        self._reach(w_root)
        try:
            while self.stack:
                check_interrupt()
                self._step(self.stack[-1])
        finally:
            for w_table in self.stack:
                w_table.flags &= ~VISITED

    def _step(self, w_table):
        # type: (W_Table) -> None
        if w_table.flags & VISITED:
            w_table.flags &= ~VISITED
            self.stack.pop()
            self.finish(w_table)
        elif self.is_done(w_table):
            self.stack.pop()
        else:
            w_table.flags |= VISITED
            self._reach_contents(w_table)

    def _reach(self, w_value):
        # type: (W_Root) -> None
        if isinstance(w_value, W_Table) and not self.is_done(w_value):
            if w_value.flags & VISITED:
                raise Fault("table index is cyclic")
            self.stack.append(w_value)

    def _reach_contents(self, w_table):
        # type: (W_Table) -> None
        if self.follows_metatables:
            self._reach(w_table.w_metatable)
        position = traversal.first_object_position(w_table)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_table, position)
            self._reach(w_key)
            self._reach(w_value)
            position = traversal.next_position(w_table, position + 1)
