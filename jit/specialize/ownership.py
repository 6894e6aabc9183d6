"""A specialization belongs to its frozen table, and so dies with it.

No table has a field to spare, but a frozen one never grows. So the owner's list stands after the
last of its overflowing slots, where nothing else looks.
"""
from typing import TYPE_CHECKING, List

from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from jit.specialize.specializations import Specialization

# Code that is loaded again and again must not pile up on data that stays.
MAX_OWNED = 8


class _W_Owned(W_Root):
    def __init__(self):
        # type: () -> None
        self.specializations = []  # type: List[Specialization]


def give_to(w_table, specialization):
    # type: (W_Table, Specialization) -> None
    used = 0 if w_table.overflow is None else len(w_table.overflow)
    w_owned = w_table.overflow[used - 1] if used > 0 else None
    if not isinstance(w_owned, _W_Owned):
        w_owned = _W_Owned()
        w_table.grow_overflow(used, used + 1)
        w_table.overflow[used] = w_owned
    if len(w_owned.specializations) == MAX_OWNED:
        del w_owned.specializations[0]
    w_owned.specializations.append(specialization)
