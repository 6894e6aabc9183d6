"""The `debug` library."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.coercion import to_number, to_text
from interpreter.objects.errors import BadArgument, LibraryError, LuaError
from interpreter.objects.functions import LEAF, W_Function, W_LuaFunction
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, w_true, wrap_bool
from interpreter.stdlib.base.baselib import check_metatable
from interpreter.stdlib.base.loading import LoadError, load_text
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import (
    Arguments, Given, Int, Name, Table, Value, argument, check_any, check_function, check_int,
    check_name, optional)
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.calls import calls, stack
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.debugging import hooks, introspection
from interpreter.vm.debugging.introspection import Description
from interpreter.vm.debugging.local_variables import Local, find_local
from interpreter.vm.frame import InspectedCall
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread

library = Library("debug")

HOOK_LETTERS = [("c", hooks.CALL_MASK), ("r", hooks.RETURN_MASK), ("l", hooks.LINE_MASK)]

_check_options = optional(Name, "flnSu")
_check_count = optional(Int, 0)


def _thread(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Thread
    w_first = argument(arguments, 1)
    return w_first if isinstance(w_first, W_Thread) else runtime.thread


def after_thread(arguments):
    # type: (List[W_Root]) -> int
    """The position of the first argument after the optional thread."""
    return 2 if isinstance(argument(arguments, 1), W_Thread) else 1


@library.function("getinfo", args=[Arguments])
@jit.dont_look_inside
def getinfo(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    position = after_thread(arguments)
    options = _check_options(arguments, position + 1)
    w_subject = argument(arguments, position)
    if isinstance(w_subject, W_Function):
        description = Description(w_subject)
    elif to_number(w_subject) is not None:
        description = introspection.describe_level(
            runtime, _thread(runtime, arguments), check_int(arguments, position))
        if description is None:
            return None
    else:
        raise BadArgument(position, "function or level expected")
    w_info = runtime.new_table()
    for option in options:
        if not _add_info(runtime, w_info, description, option):
            raise BadArgument(position + 1, "invalid option")
    return w_info


def _add_info(runtime, w_info, description, option):
    # type: (Runtime, W_Table, Description, str) -> bool
    if option == "S":
        w_info.set_string(intern("source"), wrap_string(description.source))
        w_info.set_string(intern("short_src"), wrap_string(description.short_source))
        w_info.set_string(intern("linedefined"), W_Int(description.first_line))
        w_info.set_string(intern("lastlinedefined"), W_Int(description.last_line))
        w_info.set_string(intern("what"), wrap_string(description.what))
    elif option == "l":
        w_info.set_string(intern("currentline"), W_Int(description.current_line))
    elif option == "u":
        w_info.set_string(intern("nups"), W_Int(description.upvalue_count))
        if runtime.follows_luajit:
            w_info.set_string(intern("nparams"), W_Int(description.parameter_count))
            w_info.set_string(intern("isvararg"), wrap_bool(description.is_vararg))
    elif option == "n":
        kind, name = description.kind_and_name()
        if kind or description.w_function is None:
            w_info.set_string(intern("name"), wrap_string(name))
        w_info.set_string(intern("namewhat"), wrap_string(kind))
    elif option == "f":
        w_info.set_string(intern("func"), description.w_function)
    elif option == "L":
        w_info.set_string(intern("activelines"), description.active_lines(runtime))
    else:
        return False
    return True


def _local(runtime, arguments, is_for_writing):
    # type: (Runtime, List[W_Root], bool) -> Local
    position = after_thread(arguments)
    level = check_int(arguments, position)
    thread = _thread(runtime, arguments)
    entry = stack.entry_at(runtime, thread, level, is_for_writing)
    if entry is None or level < 0:
        raise BadArgument(position, "level out of range")
    if level == 0 and thread is runtime.thread:
        entry = InspectedCall(None, arguments)
    return find_local(entry, check_int(arguments, position + 1))


@library.function("getlocal", args=[Arguments])
@jit.dont_look_inside
def getlocal(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    local = _local(runtime, arguments, False)
    return None if local is None else W_Values([wrap_string(local.name()), local.read()])


@library.function("setlocal", args=[Arguments])
@jit.dont_look_inside
def setlocal(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    local = _local(runtime, arguments, True)
    w_value = check_any(arguments, after_thread(arguments) + 2)
    if local is None:
        return None
    local.write(w_value)
    return wrap_string(local.name())


@library.function("getupvalue", args=[Arguments, Int])
@jit.dont_look_inside
def getupvalue(arguments, number):
    # type: (List[W_Root], int) -> W_Root
    w_function = check_function(arguments, 1)
    if not isinstance(w_function, W_LuaFunction):
        return NO_VALUES
    variable = introspection.upvalue_variable(w_function, number)
    if variable is None:
        return NO_VALUES
    return W_Values([wrap_string(variable.name), w_function.cells[number - 1].read(variable)])


@library.function("setupvalue", args=[Arguments])
@jit.dont_look_inside
def setupvalue(arguments):
    # type: (List[W_Root]) -> W_Root
    w_value = check_any(arguments, 3)
    number = check_int(arguments, 2)
    w_function = check_function(arguments, 1)
    if not isinstance(w_function, W_LuaFunction):
        return NO_VALUES
    variable = introspection.upvalue_variable(w_function, number)
    if variable is None:
        return NO_VALUES
    w_function.cells[number - 1].write(variable, w_value)
    return wrap_string(variable.name)


_EVENTS = [intern(name) for name in hooks.EVENT_NAMES]


class _LuaHook(hooks.Hook):
    def __init__(self, w_function, mask, count):
        # type: (W_Function, int, int) -> None
        hooks.Hook.__init__(self, mask, count)
        self.w_function = w_function

    def run(self, runtime, event, line):
        # type: (Runtime, int, int) -> None
        w_line = W_Int(line) if line >= 0 else None
        calls.call(runtime, self.w_function, [_EVENTS[event], w_line])


@library.function("sethook", args=[Arguments])
@jit.dont_look_inside
def sethook(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    position = after_thread(arguments)
    hook = None
    if argument(arguments, position) is not None:
        letters = check_name(arguments, position + 1)
        w_function = check_function(arguments, position)
        count = _check_count(arguments, position + 2)
        mask = hooks.COUNT_MASK if count > 0 else 0
        for letter, bit in HOOK_LETTERS:
            if letter[0] in letters:
                mask |= bit
        if mask != 0:
            hook = _LuaHook(w_function, mask, count)
            hook.is_shared = runtime.follows_luajit
    was_hooked = runtime.is_hooked
    hooks.set_hook(runtime, _thread(runtime, arguments), hook)
    if not was_hooked:
        # This call began without a hook, so its caller will not report its end.
        hooks.fire(runtime, hooks.RETURN)
    return NO_VALUES


@library.function("gethook", args=[Arguments])
@jit.dont_look_inside
def gethook(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    hook = hooks.hook_of(runtime, _thread(runtime, arguments))
    if hook is None:
        return W_Values([None, wrap_string(""), W_Int(0)])
    w_hook = hook.w_function if isinstance(hook, _LuaHook) else wrap_string("external hook")
    letters = "".join([letter for letter, bit in HOOK_LETTERS if hook.mask & bit])
    return W_Values([w_hook, wrap_string(letters), W_Int(hook.count)])


@library.function("traceback", args=[Arguments])
@jit.dont_look_inside
def traceback(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    thread = _thread(runtime, arguments)
    position = after_thread(arguments)
    level = 1 if thread is runtime.thread else 0
    if to_number(argument(arguments, position + 1)) is not None:
        level = check_int(arguments, position + 1)
    heading = ""
    if position <= len(arguments):
        message = to_text(arguments[position - 1])
        if message is None:
            return arguments[position - 1]
        heading = message + "\n"
    return wrap_string(heading + introspection.traceback(runtime, thread, level))


@library.function("getfenv", args=[Given], stack_use=LEAF)
def getfenv(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    return introspection.environment_of(runtime, w_value)


@library.function("setfenv", args=[Value, Table])
def setfenv(w_value, w_environment):
    # type: (W_Root, W_Table) -> W_Root
    if not introspection.set_environment(w_value, w_environment):
        raise LibraryError("'setfenv' cannot change environment of given object")
    return w_value


@library.function("getmetatable", args=[Given], stack_use=LEAF)
def getmetatable(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    return metatables.metatable_of(runtime, w_value)


@library.function("setmetatable", args=[Value, check_metatable], stack_use=LEAF)
def setmetatable(runtime, w_value, w_metatable):
    # type: (Runtime, W_Root, W_Table) -> W_Root
    metatables.set_metatable(runtime, w_value, w_metatable)
    return w_true


@library.function("getregistry", args=[], stack_use=LEAF)
def getregistry(runtime):
    # type: (Runtime) -> W_Root
    return runtime.w_registry


@library.function("debug", args=[])
def debug(runtime):
    # type: (Runtime) -> W_Root
    while True:
        stdio.write_stderr("lua_debug> ")
        try:
            line = stdio.read_line(libc.stdin())
        except OSError:
            line = None
        if line is None or line == "cont":
            return NO_VALUES
        try:
            call_protected(runtime, load_text(runtime, line, "=(debug command)"), [], None)
        except LoadError as failure:
            stdio.write_stderr(failure.message + "\n")
        except LuaError as error:
            stdio.write_stderr((to_text(error.w_value) or "(error object is not a string)") + "\n")


def open_library(runtime):
    # type: (Runtime) -> None
    library.open(runtime)
