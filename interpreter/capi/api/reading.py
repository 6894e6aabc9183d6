"""The types of values on the stack, and their forms in C."""
from typing import Any

from rpython.rlib.objectmodel import try_inline

from interpreter.capi.blocks import block_address
from interpreter.capi.c_functions import W_CFunction
from interpreter.capi.c_strings import NO_CHARACTERS, Characters, characters_of_string, name_from
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack, stack_of
from interpreter.objects.cdata import W_Cdata
from interpreter.objects.coercion import to_number, to_text
from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import W_Builtin, W_Function, W_Userdata
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Float, W_Int, W_Number
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import is_true, type_name
from interpreter.stdlib.support.arguments import to_word
from interpreter.vm.instructions import indexing
from interpreter.vm.thread import W_Thread
from interpreter.vm.type_numbers import type_number

NO_VALUE = -1


@entry("int", ["int"], simple=True)
def lua_type(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    return NO_VALUE if w_value is None and not stack.has(index) else type_number(w_value)


@entry("int", ["int"])
def lua_isnumber(stack, index):
    # type: (Stack, int) -> int
    return int(to_number(stack.at(index)) is not None)


@entry("int", ["int"], simple=True)
def lua_isstring(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    return int(isinstance(w_value, W_String) or isinstance(w_value, W_Number))


@entry("int", ["int"], simple=True)
def lua_iscfunction(stack, index):
    # type: (Stack, int) -> int
    return int(isinstance(stack.at(index), W_Builtin))


@entry("int", ["int"], simple=True)
def lua_isuserdata(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    return int(isinstance(w_value, W_Userdata) or isinstance(w_value, W_LightUserdata))


@entry("int", ["int"], simple=True)
def lua_toboolean(stack, index):
    # type: (Stack, int) -> int
    return int(is_true(stack.at(index)))


@entry("lua_Number", ["int"])
def lua_tonumber(stack, index):
    # type: (Stack, int) -> float
    w_value = stack.at(index)
    if isinstance(w_value, W_Int):
        return float(w_value.value)
    if isinstance(w_value, W_Float):
        return w_value.value
    w_number = to_number(w_value)
    return 0.0 if w_number is None else w_number.as_float()


@entry("lua_Integer", ["int"])
def lua_tointeger(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    if isinstance(w_value, W_Int):
        return w_value.value
    return to_word(lua_tonumber(stack, index))


@try_inline
def string_in_place(stack, index):
    # type: (Stack, int) -> W_String
    """A number becomes a string where it stands. None for what is neither."""
    w_value = stack.at(index)
    if isinstance(w_value, W_String):
        return w_value
    text = to_text(w_value)
    if text is None:
        return None
    w_string = wrap_string(text)
    stack.replace(index, w_string)
    return w_string


@entry("const char *", ["int", "size_t *"])
def lua_tolstring(stack, index, length):
    # type: (Stack, int, Any) -> Characters
    w_string = string_in_place(stack, index)
    if length:
        length[0] = 0 if w_string is None else w_string.length()
    return NO_CHARACTERS if w_string is None else characters_of_string(w_string)


@entry("lua_CFunction", ["int"], simple=True)
def lua_tocfunction(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    return w_value.code_address if isinstance(w_value, W_CFunction) else 0


@entry("void *", ["int"])
def lua_touserdata(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    if isinstance(w_value, W_Userdata):
        return block_address(w_value)
    return w_value.pointer if isinstance(w_value, W_LightUserdata) else 0


@entry("const void *", ["int"])
def lua_topointer(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    if (isinstance(w_value, W_Table) or isinstance(w_value, W_Function) or
            isinstance(w_value, W_Cdata)):
        return w_value.address()
    if isinstance(w_value, W_Thread):
        return stack_of(stack.runtime, w_value).handle()
    return lua_touserdata(stack, index)


@entry("void *", ["int", "const char *"])
def luaL_testudata(stack, index, name):
    # type: (Stack, int, Characters) -> int
    w_value = stack.at(index)
    w_name = name_from(name)
    if isinstance(w_value, W_Userdata) and w_value.w_metatable is not None:
        if w_value.w_metatable is indexing.index(stack.runtime, stack.runtime.w_registry, w_name):
            return block_address(w_value)
    return 0


@entry("void *", ["int", "const char *"])
def luaL_checkudata(stack, position, name):
    # type: (Stack, int, Characters) -> int
    address = luaL_testudata(stack, position, name)
    if address != 0:
        return address
    given = type_name(stack.at(position)) if stack.has(position) else "no value"
    raise BadArgument(position, "%s expected, got %s" % (name_from(name).text(), given))
