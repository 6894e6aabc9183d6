"""The entries of a Lua stack.

Running entries are linked through `back`, from `Runtime.top`. Those of a suspended coroutine are
linked through `parent`, and are continued one at a time by `calls/resumption.py`.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, try_inline

from interpreter.objects.functions import W_Builtin, W_Function, W_LuaFunction
from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.runtime import Runtime

# The bits of `Frame.state`.
WANTS_ONE = 0
WANTS_ALL = 1      # the caller takes a W_Values
REPLACED = 2       # the frame has made a tail call, and is no longer on the stack
TRAMPOLINED = 4    # the caller is the tail call loop
NESTED_TAIL_CALL = 8  # and upwards: tail calls in a row that have used the C stack


class StackEntry(object):
    _attrs_ = ["back", "parent"]
    back = jit.vref_None
    parent = None  # type: StackEntry

    def function(self):
        # type: () -> W_Function
        """None for an entry that programs do not see."""
        return None

    def push(self, runtime):
        # type: (Runtime) -> None
        self.back = runtime.top
        runtime.top = jit.non_virtual_ref(self)

    def pop(self, runtime):
        # type: (Runtime) -> None
        runtime.top = self.back

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        """Continues with the results of the call that yielded, and returns its own. A Lua frame
        is continued by `resumption.resume` instead."""
        return w_results


class BuiltinFrame(StackEntry):
    _immutable_fields_ = ["w_builtin"]

    def __init__(self, w_builtin):
        # type: (W_Builtin) -> None
        self.w_builtin = w_builtin

    def function(self):
        # type: () -> W_Function
        return self.w_builtin


class InspectedCall(BuiltinFrame):
    """The frame of a built-in that also shows its arguments, as temporaries."""

    def __init__(self, w_builtin, arguments):
        # type: (W_Builtin, List[W_Root]) -> None
        BuiltinFrame.__init__(self, w_builtin)
        self.arguments = arguments


class InlinedProtection(BuiltinFrame):
    """That of a `pcall` or an `xpcall` that a residual has inlined."""

    def __init__(self, w_builtin, w_outer_handler):
        # type: (W_Builtin, W_Root) -> None
        BuiltinFrame.__init__(self, w_builtin)
        self.w_outer_handler = w_outer_handler


class Frame(StackEntry):
    """One call of a Lua function. Nothing points into it: captured locals are in cells."""
    _virtualizable_ = ["pc", "registers[*]"]
    _immutable_fields_ = ["w_function", "tail_calls"]

    @try_inline
    def __init__(self, w_function, code, state, tail_calls):
        # type: (W_LuaFunction, Code, int, int) -> None
        self = jit.hint(self, access_directly=True, fresh_virtualizable=True)
        self.w_function = w_function
        self.state = state
        self.tail_calls = tail_calls
        self.pc = 0
        self.registers = [None] * code.register_count  # type: List[W_Root]

    def function(self):
        # type: () -> W_Function
        return self.w_function

    @try_inline
    def get(self, register):
        # type: (int) -> W_Root
        assert register >= 0
        return self.registers[register]

    @try_inline
    def set(self, register, w_value):
        # type: (int, W_Root) -> None
        assert register >= 0
        self.registers[register] = w_value

    @jit.unroll_safe
    def clear(self, start, stop):
        # type: (int, int) -> None
        for register in range(start, stop):
            self.set(register, None)


@always_inline
def directly(frame):
    # type: (Frame) -> Frame
    """For a frame that is being interpreted, whose fields therefore need no check."""
    return jit.hint(frame, access_directly=True)


class Yield(Exception):
    """Unwinds a coroutine. Each entry that it passes adds itself to the suspended chain."""

    def __init__(self, w_values):
        # type: (W_Root) -> None
        self.w_values = w_values
        self.innermost = None  # type: StackEntry
        self.outermost = None  # type: StackEntry

    def suspend(self, entry):
        # type: (StackEntry) -> None
        entry.back = jit.vref_None
        if self.outermost is None:
            self.innermost = entry
        else:
            self.outermost.parent = entry
        self.outermost = entry

    def link_to(self, outer):
        # type: (StackEntry) -> StackEntry
        """Joins the entries that were still suspended, and returns the innermost of all."""
        if self.outermost is None:
            return outer
        self.outermost.parent = outer
        return self.innermost
