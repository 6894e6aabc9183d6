"""What `__mode` says. Weak tables are stored as any others: see `vm/collection/weak_tables.py`."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.objects.strings.string import W_String
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.shapes import MODE
from interpreter.objects.tables.table_flags import HAS_MODE, SERVES_FROZEN
from interpreter.process import attention

if TYPE_CHECKING:
    from interpreter.objects.tables.table import W_Table

WEAK_KEYS = 1
WEAK_VALUES = 2


@jit.dont_look_inside
def weakness_of(w_table):
    # type: (W_Table) -> int
    w_mode = w_table.w_metatable.get_string(MODE) if w_table.may_be_weak() else None
    if not isinstance(w_mode, W_String):
        return 0
    mode = before_zero_byte(w_mode.text())
    return (WEAK_KEYS if "k" in mode else 0) | (WEAK_VALUES if "v" in mode else 0)


def note_mode(w_table):
    # type: (W_Table) -> None
    """For a table that has got the key `__mode`. The next safepoint draws the consequences."""
    founder = w_table.shape.tree.founder
    if w_table.flags & SERVES_FROZEN:
        founder.has_stale_constants = True
    if founder.has_stale_constants or not founder.has_modes:
        founder.has_modes = True
        attention.raise_flag()
    w_table.flags = w_table.flags & ~SERVES_FROZEN | HAS_MODE
