"""Captured locals.

Until some cell of a variable is overwritten, a constant cell that is not nil has a constant value.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.slots import replacement, stored_in_box, unbox
from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from interpreter.bytecode.prototype import Variable


class W_Cell(W_Root):
    def __init__(self, w_value):
        # type: (W_Root) -> None
        self.w_stored = w_value

    @try_inline
    def read(self, variable):
        # type: (Variable) -> W_Root
        if jit.we_are_jitted() and not variable.reassigned:
            if jit.isconstant(self):
                w_value = self._first_value()
                if w_value is not None:
                    return w_value
            return self.w_stored
        return unbox(self.w_stored)

    @jit.elidable
    def _first_value(self):
        # type: () -> W_Root
        return self.w_stored

    @try_inline
    def write(self, variable, w_value):
        # type: (Variable, W_Root) -> None
        w_old = self.w_stored
        if not variable.reassigned and (w_old is not None or variable.watches_nil):
            variable.note_reassignment()
        if not stored_in_box(w_old, w_value):
            self.w_stored = replacement(w_old, w_value)
