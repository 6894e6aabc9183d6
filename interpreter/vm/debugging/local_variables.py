"""The locals and temporaries of a call under way, numbered as `debug.getlocal` numbers them.

A write that would break what the instructions rely on is dropped.
"""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import naming, opcodes as op
from interpreter.bytecode.prototype import Variable
from interpreter.objects.cells import W_Cell
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Marker, W_Root, W_Values
from interpreter.vm.frame import Frame, InspectedCall, StackEntry
from interpreter.vm.instructions.iteration import TRAVERSING


class Local(object):
    def name(self):
        # type: () -> str
        return "(*temporary)"

    def read(self):
        # type: () -> W_Root
        raise NotImplementedError

    def write(self, w_value):
        # type: (W_Root) -> None
        pass


class _Named(Local):
    def __init__(self, frame, variable):
        # type: (Frame, Variable) -> None
        self.frame = frame
        self.variable = variable

    def name(self):
        # type: () -> str
        return self.variable.name

    def read(self):
        # type: () -> W_Root
        w_stored = self.frame.get(self.variable.register)
        if isinstance(w_stored, W_Cell):
            return w_stored.read(self.variable)
        return _visible(w_stored)

    def write(self, w_value):
        # type: (W_Root) -> None
        register = self.variable.register
        w_stored = self.frame.get(register)
        if isinstance(w_stored, W_Cell):
            w_stored.write(self.variable, w_value)
        elif not self._steers_traversal(register):
            self.frame.set(register, w_value)

    def _steers_traversal(self, register):
        # type: (int) -> bool
        """The hidden variables of a loop over `next` hold a raw position, which must stay valid."""
        for opening in range(max(register - 2, 0), register + 1):
            if self.frame.get(opening) is TRAVERSING:
                return True
        return False


class _Temporary(Local):
    """An operand that waits for the result of a call."""

    def __init__(self, frame, register):
        # type: (Frame, int) -> None
        self.frame = frame
        self.register = register

    def read(self):
        # type: () -> W_Root
        return _visible(self.frame.get(self.register))

    def write(self, w_value):
        # type: (W_Root) -> None
        if not self._may_be_under_construction() and not self._is_unnamed_variable():
            self.frame.set(self.register, w_value)

    def _is_unnamed_variable(self):
        # type: () -> bool
        """Of stripped bytecode. It may be a cell, or the state of a loop."""
        for variable in self.frame.w_function.code.prototype.variables:
            if variable.is_at(self.register, self.frame.pc):
                return True
        return False

    def _may_be_under_construction(self):
        # type: () -> bool
        if not isinstance(self.read(), W_Table):
            return False
        for instruction in self.frame.w_function.code.prototype.instructions:
            if (op.opcode_of(instruction) in (op.SETLIST, op.SNAPSHOT)
                    and op.a_of(instruction) == self.register):
                return True
        return False


class _Argument(Local):
    """Of a built-in, whose list of arguments may be shared, and so is never written."""

    def __init__(self, w_value):
        # type: (W_Root) -> None
        self.w_value = w_value

    def read(self):
        # type: () -> W_Root
        return self.w_value


class _Vararg(Local):
    """One of the values of `...`, which LuaJIT numbers from -1 downwards."""

    def __init__(self, frame, index):
        # type: (Frame, int) -> None
        self.frame = frame
        self.index = index

    def name(self):
        # type: () -> str
        return "(*vararg)"

    def read(self):
        # type: () -> W_Root
        return _varargs(self.frame)[self.index]

    def write(self, w_value):
        # type: (W_Root) -> None
        values = _varargs(self.frame)
        self.frame.set(self.frame.w_function.code.parameter_count, W_Values(
            [w_value if i == self.index else values[i] for i in range(len(values))][:]))


def _varargs(frame):
    # type: (Frame) -> List[W_Root]
    code = frame.w_function.code
    w_values = frame.get(code.parameter_count) if code.is_vararg else None
    return w_values.items if isinstance(w_values, W_Values) else NO_VALUES.items


def _visible(w_stored):
    # type: (W_Root) -> W_Root
    """nil for the interpreter's own objects, which a register may be left holding."""
    if (isinstance(w_stored, W_Marker) or isinstance(w_stored, W_Cell)
            or isinstance(w_stored, W_Values)):
        return None
    return w_stored


@jit.dont_look_inside
def find_local(entry, number):
    # type: (StackEntry, int) -> Local
    """None if there is none."""
    if isinstance(entry, Frame) and entry.w_function.code.runtime.follows_luajit:
        if 1 <= -number <= len(_varargs(entry)):
            return _Vararg(entry, -number - 1)
    if number < 1:
        return None
    if isinstance(entry, InspectedCall) and number <= len(entry.arguments):
        return _Argument(entry.arguments[number - 1])
    if not isinstance(entry, Frame):
        return None
    variable = naming.active_variable(entry.w_function.code.prototype, entry.pc, number)
    return _find_temporary(entry, number) if variable is None else _Named(entry, variable)


def _find_temporary(frame, number):
    # type: (Frame, int) -> Local
    code = frame.w_function.code
    instruction = code.prototype.instructions[frame.pc]
    # The register of `...` has no number.
    register = number if code.is_vararg and number > code.parameter_count else number - 1
    if op.opcode_of(instruction) in (op.CALL, op.TAILCALL) and register < op.a_of(instruction):
        return _Temporary(frame, register)
    return None
