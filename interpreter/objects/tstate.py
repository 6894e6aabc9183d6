"""The type of snapshots. To everything that only reads, a tstate is a frozen table."""
from typing import List

from interpreter.objects.table import W_Table


class W_TState(W_Table):
    _attrs_ = []  # type: List[str]

    def type_name(self):
        # type: () -> str
        return "tstate"

    def runs_newindex(self):
        # type: () -> bool
        return False

    def write_refusal(self):
        # type: () -> str
        return "attempt to modify a tstate"
