"""Whether the first tables that the interpreter sees at one place are nearly all different."""
from typing import Dict

from rpython.rlib.objectmodel import current_object_addr_as_int

from interpreter.objects.tables.table import W_Table

MIN_USES = 32
MAX_USES = 256
USES_PER_REPEAT = 8


class Preview(object):
    def __init__(self):
        # type: () -> None
        self.uses = 0
        # Addresses may change, which is harmless. An identity would be a write to sealed data.
        self.addresses = {}  # type: Dict[int, None]

    def add(self, w_table):
        # type: (W_Table) -> None
        if self.uses < MAX_USES:
            self.uses += 1
            self.addresses[current_object_addr_as_int(w_table)] = None

    def shows_crowd(self):
        # type: () -> bool
        return self.uses >= max(MIN_USES, (self.uses - len(self.addresses)) * USES_PER_REPEAT)
