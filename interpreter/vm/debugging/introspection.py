"""What the `debug` library and the C API can learn about functions and levels of the stack."""
from typing import List, Tuple

from rpython.rlib import jit

from interpreter.bytecode import naming
from interpreter.bytecode.prototype import Prototype, Variable
from interpreter.objects.functions import W_Function, W_LuaFunction, W_Userdata
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, w_true
from interpreter.vm.calls import stack
from interpreter.vm.frame import Frame, StackEntry
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread

# A traceback of a deeper stack shows the levels before the first and the last of the second.
TRACEBACK_HEAD = 12
TRACEBACK_TAIL = 10


class Description(object):
    """The fields of `debug.getinfo`. `w_function` is None for the level of a tail call."""

    def __init__(self, w_function):
        # type: (W_Function) -> None
        self.w_function = w_function
        self.current_line = self.first_line = self.last_line = -1
        self.caller = None  # type: Prototype
        self.caller_pc = 0
        self.upvalue_count = 0 if w_function is None else w_function.upvalue_count()
        self.lines = None  # type: List[int]
        self.parameter_count, self.is_vararg = 0, True
        if isinstance(w_function, W_LuaFunction):
            prototype = w_function.code.prototype.compiled()
            self.source = prototype.source.name
            self.short_source = prototype.source.short_name
            self.first_line = prototype.first_line
            self.last_line = prototype.last_line
            self.what = "main" if prototype.first_line == prototype.extent.ordinal == 0 else "Lua"
            self.lines = prototype.lines
            self.parameter_count, self.is_vararg = prototype.parameter_count, prototype.is_vararg
        elif w_function is None:
            self.source, self.short_source, self.what = "=(tail call)", "(tail call)", "tail"
        else:
            self.source, self.short_source, self.what = "=[C]", "[C]", "C"

    def kind_and_name(self):
        # type: () -> Tuple[str, str]
        """Only on demand, since it takes a pass over the caller's code."""
        if self.caller is None:
            return naming.NO_NAME
        kind, name = naming.describe_callee(self.caller, self.caller_pc)
        if self.caller.source.follows_luajit and not kind:
            return naming.describe_event(self.caller, self.caller_pc)
        return kind, name

    def active_lines(self, runtime):
        # type: (Runtime) -> W_Table
        if self.lines is None:
            return None
        w_lines = runtime.new_table()
        for line in self.lines:
            w_lines.set_int(line, w_true)
        return w_lines


def _describe(entry, caller):
    # type: (StackEntry, StackEntry) -> Description
    description = Description(entry.function())
    if isinstance(entry, Frame):
        description.current_line = entry.w_function.code.prototype.lines[entry.pc]
    if isinstance(caller, Frame) and entry is not stack.TAIL_CALL:
        description.caller, description.caller_pc = caller.w_function.code.prototype, caller.pc
    return description


@jit.dont_look_inside
def describe_level(runtime, thread, level):
    # type: (Runtime, W_Thread, int) -> Description
    """None if the stack is not that deep."""
    walk = stack.StackWalk(runtime, thread)
    walk.skip(level)
    entry = walk.next_level()
    return None if entry is None or level < 0 else _describe(entry, walk.next_level())


@jit.dont_look_inside
def describe_levels(runtime, thread, most):
    # type: (Runtime, W_Thread, int) -> List[Description]
    """Innermost first."""
    levels = []  # type: List[Description]
    walk = stack.StackWalk(runtime, thread)
    entry = walk.next_level()
    while entry is not None and len(levels) < most:
        caller = walk.next_level()
        levels.append(_describe(entry, caller))
        entry = caller
    return levels


@jit.dont_look_inside
def traceback(runtime, thread, level):
    # type: (Runtime, W_Thread, int) -> str
    lines = ["stack traceback:"]
    depth = stack.StackWalk(runtime, thread).skip(1 << 62)
    walk = stack.StackWalk(runtime, thread)
    walk.skip(level)
    entry = walk.next_level() if level >= 0 else None
    while entry is not None:
        hidden = depth - level - TRACEBACK_TAIL
        if level >= TRACEBACK_HEAD and hidden > 1:
            lines.append("...")
            walk.skip(hidden - 1)
            level += hidden
            entry = walk.next_level()
        caller = walk.next_level()
        lines.append(_traceback_line(_describe(entry, caller)))
        entry = caller
        level += 1
    return "\n\t".join(lines)


def _traceback_line(level):
    # type: (Description) -> str
    place = level.short_source + ":"
    if level.current_line > 0:
        place += "%d:" % level.current_line
    kind, name = level.kind_and_name()
    if kind:
        return "%s in function '%s'" % (place, name)
    if level.what == "main":
        return place + " in main chunk"
    if level.what == "Lua":
        return "%s in function <%s:%d>" % (place, level.short_source, level.first_line)
    return place + " ?"


def upvalue_variable(w_function, number):
    # type: (W_LuaFunction, int) -> Variable
    """The variable of `w_function.cells[number - 1]`, or None."""
    upvalues = w_function.code.prototype.upvalues
    return upvalues[number - 1].variable if 1 <= number <= len(upvalues) else None


@jit.dont_look_inside
def join_upvalue(w_function, number, w_owner, owner_number):
    # type: (W_LuaFunction, int, W_LuaFunction, int) -> None
    """Traces take a closure's cells for constants, and see a cell's writes through its variable."""
    for variable in [upvalue_variable(w_function, number), upvalue_variable(w_owner, owner_number)]:
        variable.note_reassignment()
    w_function.code.assumptions.note_altered_closure()
    w_function.code.assumptions.invalidate("an upvalue was joined to another")
    w_function.cells = [
        w_owner.cells[owner_number - 1] if i == number - 1 else w_function.cells[i]
        for i in range(len(w_function.cells))][:]


def environment_of(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    if isinstance(w_value, W_Thread):
        return w_value.w_globals
    if isinstance(w_value, W_Function):
        w_environment = w_value.w_environment
    elif isinstance(w_value, W_Userdata):
        w_environment = w_value.w_environment
    else:
        return None
    return runtime.main_thread.w_globals if w_environment is None else w_environment


def set_environment(w_value, w_environment):
    # type: (W_Root, W_Table) -> bool
    """False for a value that has none."""
    if isinstance(w_value, W_Thread):
        w_value.w_globals = w_environment
    elif isinstance(w_value, W_Function):
        w_value.set_environment(w_environment)
    elif isinstance(w_value, W_Userdata):
        w_value.w_environment = w_environment
    else:
        return False
    return True
