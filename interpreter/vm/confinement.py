"""What the VM knows of a sandbox. It belongs to code, so a function that outlives its run stays
confined, and a function of the host is not confined when a script calls it."""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.objects.errors import OperandError
from interpreter.objects.functions import W_LuaFunction, W_Userdata
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import loads

if TYPE_CHECKING:
    from interpreter.stdlib.maths.random_numbers import RandomNumbers


class Sandbox(object):
    _immutable_fields_ = ["w_string_methods"]

    def __init__(self, w_globals, w_string_methods):
        # type: (W_Table, W_Table) -> None
        self.w_globals = w_globals
        self.w_string_methods = w_string_methods
        self.random_numbers = None  # type: RandomNumbers

    def owns(self, w_function):
        # type: (W_Root) -> bool
        return isinstance(w_function, W_LuaFunction) and w_function.code.sandbox is self

    def index_shared(self, w_object, w_key, operand):
        # type: (W_Root, W_Root, int) -> W_Root
        """In place of the metatables that the host has for whole types."""
        if not isinstance(w_object, W_String):
            raise OperandError("index", w_object, operand)
        return loads.item(self.w_string_methods, w_key)


def has_shared_metatable(w_value):
    # type: (W_Root) -> bool
    return not isinstance(w_value, W_Table) and not isinstance(w_value, W_Userdata)


@jit.dont_look_inside
def running_sandbox(runtime):
    # type: (Runtime) -> Sandbox
    """That of the innermost Lua function, or None."""
    entry = runtime.top()
    while entry is not None:
        if isinstance(entry, Frame):
            return entry.w_function.code.sandbox
        entry = entry.back()
    return None
