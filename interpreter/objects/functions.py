"""Functions and userdata: the values that have an environment."""
from typing import TYPE_CHECKING, List

from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from interpreter.objects.cells import W_Cell
    from interpreter.objects.table import W_Table
    from interpreter.vm.code import Code
    from interpreter.vm.runtime import Runtime


class W_Function(W_Root):
    _attrs_ = ["w_environment"]
    w_environment = None  # type: W_Table

    def type_name(self):
        # type: () -> str
        return "function"

    def set_environment(self, w_environment):
        # type: (W_Table) -> None
        self.w_environment = w_environment


class W_LuaFunction(W_Function):
    _immutable_fields_ = ["code", "cells[*]"]

    def __init__(self, code, cells, w_environment):
        # type: (Code, List[W_Cell], W_Table) -> None
        self.code = code
        self.cells = cells
        self.set_environment(w_environment)

    def set_environment(self, w_environment):
        # type: (W_Table) -> None
        self.code.note_environment(w_environment)
        self.w_environment = w_environment


# How a built-in function stands on the Lua stack while it runs.
LEAF = 0       # not at all: it neither calls Lua nor looks at the stack
FRAMED = 1     # in a frame, which a coroutine cannot yield across
YIELDABLE = 2  # in a frame; if it is interrupted by a yield, its callee's results are its own
UNMANAGED = 3  # it makes its own frame


class W_Builtin(W_Function):
    """Each built-in has a class of its own, so that one class guard finds it in a trace.

    `w_environment` is None until it is set, which stands for the globals.
    """
    _attrs_ = ()  # type: ignore[assignment]

    def stack_use(self):
        # type: () -> int
        return LEAF

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        """Returns one value or a W_Values. It must not change `arguments`."""
        raise NotImplementedError


class W_Userdata(W_Root):
    _attrs_ = ["w_metatable", "w_environment"]

    def __init__(self, w_metatable, w_environment):
        # type: (W_Table, W_Table) -> None
        self.w_metatable = w_metatable
        self.w_environment = w_environment

    def type_name(self):
        # type: () -> str
        return "userdata"
