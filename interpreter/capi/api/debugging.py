"""Levels of the stack, variables and hooks."""
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.capi.c_functions import W_CFunction
from interpreter.capi.c_hooks import HOOKED_CALL, LOST_CALL, CHook
from interpreter.capi.c_strings import NO_CHARACTERS, Characters, characters_of
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack
from interpreter.objects.errors import Fault
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.strings.string import wrap_string
from interpreter.stdlib.luajit.debugging import upvalue_identity
from interpreter.vm.calls.stack import StackWalk, entry_at
from interpreter.vm.debugging import hooks, introspection
from interpreter.vm.debugging.introspection import Description
from interpreter.vm.debugging.local_variables import Local, find_local

SHORT_SOURCE_SIZE = 60
ALL_LEVELS = 1 << 62

# lua_Debug. `height` counts levels from the bottom, so it stays right while calls come and go.
RECORD = lltype.Ptr(lltype.Struct(
    "debug_record", ("event", rffi.INT), ("name", rffi.CCHARP), ("name_kind", rffi.CCHARP),
    ("what", rffi.CCHARP), ("source", rffi.CCHARP), ("current_line", rffi.INT),
    ("upvalue_count", rffi.INT), ("first_line", rffi.INT), ("last_line", rffi.INT),
    ("short_source", lltype.FixedSizeArray(lltype.Char, SHORT_SOURCE_SIZE)), ("height", rffi.INT)))


def _depth(stack):
    # type: (Stack) -> int
    return StackWalk(stack.runtime, stack.thread).skip(ALL_LEVELS)


def _level_in(stack, record_address):
    # type: (Stack, int) -> int
    """Negative if there is no such level."""
    height = intmask(rffi.cast(RECORD, record_address).height)
    if height == HOOKED_CALL:
        return 0
    return -1 if height == LOST_CALL else _depth(stack) - height


@entry("int", ["int", "lua_Debug *"])
def lua_getstack(stack, level, record_address):
    # type: (Stack, int, int) -> int
    height = LOST_CALL if level < 0 else _depth(stack) - level
    if level >= 0 and height <= 0:
        return 0
    rffi.setintfield(rffi.cast(RECORD, record_address), "height", height)
    return 1


@entry("int", ["const char *", "lua_Debug *"])
def lua_getinfo(stack, characters, record_address):
    # type: (Stack, Characters, int) -> int
    options = rffi.charp2str(characters)
    if options.startswith(">"):
        options = options[1:]
        w_function = stack.pop()
        if not isinstance(w_function, W_Function):
            raise Fault("function expected in a C API call")
        description = Description(w_function)
    else:
        description = introspection.describe_level(
            stack.runtime, stack.thread, _level_in(stack, record_address))
        if description is None:
            description = Description(None)
    all_known = True
    for option in options:
        if not _fill(record_address, description, option):
            all_known = False
    if "f" in options:
        stack.push(description.w_function)
    if "L" in options:
        stack.push(description.active_lines(stack.runtime))
    return int(all_known)


def _fill(record_address, description, option):
    # type: (int, Description, str) -> bool
    """The strings belong to the function's prototype, and last as long as it does."""
    record = rffi.cast(RECORD, record_address)
    if option == "S":
        record.source = characters_of(description.source)
        record.what = characters_of(description.what)
        rffi.setintfield(record, "first_line", description.first_line)
        rffi.setintfield(record, "last_line", description.last_line)
        short_source = description.short_source[:SHORT_SOURCE_SIZE - 1] + "\0"
        for i in range(len(short_source)):
            record.short_source[i] = short_source[i]
    elif option == "l":
        rffi.setintfield(record, "current_line", description.current_line)
    elif option == "u":
        rffi.setintfield(record, "upvalue_count", description.upvalue_count)
    elif option == "n":
        kind, name = description.kind_and_name()
        has_name = kind != "" or description.w_function is None
        record.name = characters_of(name) if has_name else NO_CHARACTERS
        record.name_kind = characters_of(kind)
    else:
        return option == "f" or option == "L"
    return True


def _local(stack, record_address, number, is_for_writing):
    # type: (Stack, int, int, bool) -> Local
    level = _level_in(stack, record_address)
    if level < 0:
        return None
    return find_local(entry_at(stack.runtime, stack.thread, level, is_for_writing), number)


@entry("const char *", ["const lua_Debug *", "int"])
def lua_getlocal(stack, record_address, number):
    # type: (Stack, int, int) -> Characters
    local = _local(stack, record_address, number, False)
    if local is None:
        return NO_CHARACTERS
    stack.push(local.read())
    return characters_of(local.name())


@entry("const char *", ["const lua_Debug *", "int"])
def lua_setlocal(stack, record_address, number):
    # type: (Stack, int, int) -> Characters
    w_value = stack.pop()
    local = _local(stack, record_address, number, True)
    if local is None:
        return NO_CHARACTERS
    local.write(w_value)
    return characters_of(local.name())


@entry("const char *", ["int", "int"])
def lua_getupvalue(stack, index, number):
    # type: (Stack, int, int) -> Characters
    w_function = stack.at(index)
    if isinstance(w_function, W_CFunction) and 1 <= number <= len(w_function.upvalues):
        stack.push(w_function.upvalues[number - 1])
        return characters_of("")
    if isinstance(w_function, W_LuaFunction):
        variable = introspection.upvalue_variable(w_function, number)
        if variable is not None:
            stack.push(w_function.cells[number - 1].read(variable))
            return characters_of(variable.name)
    return NO_CHARACTERS


@entry("const char *", ["int", "int"])
def lua_setupvalue(stack, index, number):
    # type: (Stack, int, int) -> Characters
    w_function = stack.at(index)
    if isinstance(w_function, W_CFunction) and 1 <= number <= len(w_function.upvalues):
        w_function.upvalues[number - 1] = stack.pop()
        return characters_of("")
    if isinstance(w_function, W_LuaFunction):
        variable = introspection.upvalue_variable(w_function, number)
        if variable is not None:
            w_function.cells[number - 1].write(variable, stack.pop())
            return characters_of(variable.name)
    return NO_CHARACTERS


def _has_upvalue(w_function, number):
    # type: (W_Function, int) -> bool
    return 1 <= number <= w_function.upvalue_count()


@entry("void *", ["int", "int"])
def lua_upvalueid(stack, index, number):
    # type: (Stack, int, int) -> int
    w_function = stack.at(index)
    if isinstance(w_function, W_Function) and _has_upvalue(w_function, number):
        return upvalue_identity(w_function, number)
    return 0


@entry("void", ["int", "int", "const int *"])
def frostlua_join_upvalue(stack, index, owner_index, numbers_address):
    # type: (Stack, int, int, int) -> None
    w_function, w_owner = stack.at(index), stack.at(owner_index)
    numbers = rffi.cast(rffi.INTP, numbers_address)
    number, owner_number = intmask(numbers[0]), intmask(numbers[1])
    if not (isinstance(w_function, W_LuaFunction) and _has_upvalue(w_function, number) and
            isinstance(w_owner, W_LuaFunction) and _has_upvalue(w_owner, owner_number)):
        raise Fault("upvalue of a Lua function expected in a C API call")
    introspection.join_upvalue(w_function, number, w_owner, owner_number)


@entry("void", ["int"])
def frostlua_push_traceback(stack, level):
    # type: (Stack, int) -> None
    stack.push(wrap_string(introspection.traceback(stack.runtime, stack.thread, level)))


@entry("lua_Hook", [])
def lua_gethook(stack):
    # type: (Stack) -> int
    hook = hooks.hook_of(stack.runtime, stack.thread)
    return hook.code_address if isinstance(hook, CHook) else 0


@entry("int", [])
def lua_gethookmask(stack):
    # type: (Stack) -> int
    hook = hooks.hook_of(stack.runtime, stack.thread)
    return 0 if hook is None else hook.mask


@entry("int", [])
def lua_gethookcount(stack):
    # type: (Stack) -> int
    hook = hooks.hook_of(stack.runtime, stack.thread)
    return 0 if hook is None else hook.count
