"""The one walk over what a value reaches through keys, values and metatables.

It is iterative, so only memory bounds its depth, and it changes nothing: a caller that acts on its
result after it has returned is all-or-nothing.
"""
from typing import List

from rpython.rlib.objectmodel import resizelist_hint

from interpreter.objects.interruption import check_interrupt
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import KIND_MASK, OBJECTS, STORAGE_MASK, VISITED
from interpreter.objects.values import W_Root

# A list grows by an eighth, which would leave eight times its size as garbage.
MIN_DOUBLED = 1024


class GraphWalk(object):
    def __init__(self):
        # type: () -> None
        self.tables = []  # type: List[W_Table]

    def enters(self, w_table):
        # type: (W_Table) -> bool
        """Asked until it says yes. It may raise."""
        raise NotImplementedError

    def meet(self, w_value):
        # type: (W_Root) -> None
        """For a value that is neither nil nor a table. It may raise."""
        raise NotImplementedError

    def check_interrupt(self):
        # type: () -> None
        """Lazy copies share their pairs, so memory does not bound the work."""
        check_interrupt()

    def run(self, w_root):
        # type: (W_Root) -> List[W_Table]
        """The tables entered, each once."""
        return self.run_from_all([w_root])

    def run_from_all(self, roots):
        # type: (List[W_Root]) -> List[W_Table]
        try:
            for w_root in roots:
                self._reach(w_root)
            done = 0
            while done < len(self.tables):
                self.check_interrupt()
                self._reach_contents(self.tables[done])
                done += 1
        finally:
            for w_table in self.tables:
                w_table.flags &= ~VISITED
        return self.tables

    def _reach(self, w_value):
        # type: (W_Root) -> None
        if isinstance(w_value, W_Table):
            if not w_value.flags & VISITED and self.enters(w_value):
                count = len(self.tables)
                if count >= MIN_DOUBLED and count & (count - 1) == 0:
                    resizelist_hint(self.tables, 2 * count)
                self.tables.append(w_value)
                w_value.flags |= VISITED
        elif w_value is not None:
            self.meet(w_value)

    def _reach_contents(self, w_table):
        # type: (W_Table) -> None
        self._reach(w_table.w_metatable)
        if w_table.flags & STORAGE_MASK == OBJECTS:
            for index in range(w_table.size):
                self._reach(w_table.item(w_table.flags & KIND_MASK, index))
        position = traversal.next_position(w_table, traversal.FIELDS)
        while position != traversal.END:
            if position >= traversal.HASH_PART:
                self._reach(traversal.key_at(w_table, position))
            self._reach(traversal.value_at(w_table, position))
            position = traversal.next_position(w_table, position + 1)
