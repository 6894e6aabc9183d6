"""Functions and userdata: the values that have an environment."""
from typing import TYPE_CHECKING, List

from interpreter.objects.values import W_Root, next_serial

if TYPE_CHECKING:
    from interpreter.objects.cells import W_Cell
    from interpreter.objects.tables.table import W_Table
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

    def upvalue_count(self):
        # type: () -> int
        """Those of a built-in are not counted, since no program can reach them."""
        return 0

    def is_foreign(self):
        # type: () -> bool
        """Whether it is a C function of a host or a module."""
        return False

    def uses_environment(self):
        # type: () -> bool
        """What `ujit.usesfenv` says."""
        return False


class W_LuaFunction(W_Function):
    _immutable_fields_ = ["code", "cells[*]"]

    def __init__(self, code, cells, w_environment):
        # type: (Code, List[W_Cell], W_Table) -> None
        self.code = code
        self.cells = cells
        self.w_environment = w_environment
        code.assumptions.note_closure(w_environment)

    def set_environment(self, w_environment):
        # type: (W_Table) -> None
        if w_environment is not self.w_environment:
            self.code.assumptions.note_altered_closure()
        self.code.assumptions.note_environment(w_environment)
        self.w_environment = w_environment

    def upvalue_count(self):
        # type: () -> int
        return len(self.cells)

    def uses_environment(self):
        # type: () -> bool
        return len(self.cells) > 0 or self.code.prototype.compiled().names_a_global()


# How a built-in function stands on the Lua stack while it runs.
LEAF = 0       # not at all: it calls no Lua code, or makes a frame of its own
FRAMED = 1     # in a frame, which a coroutine cannot yield across
YIELDABLE = 2  # in a frame; if it is interrupted by a yield, its callee's results are its own


class W_Builtin(W_Function):
    """Each built-in has a class of its own, so that one class guard finds it in a trace.

    `w_environment` is None until it is set, which stands for the globals.
    """
    _attrs_ = []  # type: List[str]

    stack_use = LEAF
    name = ""  # as "string.find", for one that a library declares

    def is_hidden(self):
        # type: () -> bool
        """Whether its errors belong to its caller, as those of an instruction do."""
        return False

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        """Returns one value or a W_Values. It must not change `arguments`."""
        raise NotImplementedError


class W_Next(W_Builtin):
    """The base of the built-in `next`."""
    _attrs_ = []  # type: List[str]


class W_NextItem(W_Builtin):
    """The base of the iterator that `ipairs` returns."""
    _attrs_ = []  # type: List[str]


class W_Userdata(W_Root):
    _attrs_ = ["w_metatable", "w_environment", "serial", "has_finalizer", "finalized"]
    _immutable_fields_ = ["serial"]

    def __init__(self, w_metatable, w_environment):
        # type: (W_Table, W_Table) -> None
        self.w_metatable = w_metatable
        self.w_environment = w_environment
        self.serial = next_serial()
        self.has_finalizer = False
        self.finalized = False

    def type_name(self):
        # type: () -> str
        return "userdata"

    def identity(self):
        # type: () -> int
        return self.serial

    def address_for_c(self):
        # type: () -> int
        """What the FFI passes for it."""
        return self.address()

    def is_finalized(self):
        # type: () -> bool
        return self.finalized

    def mark_finalized(self):
        # type: () -> None
        self.finalized = True
