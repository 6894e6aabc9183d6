"""New values from C."""
from rpython.rtyper.lltypesystem import rffi

from interpreter.capi.blocks import W_Block
from interpreter.capi.c_functions import W_CFunction
from interpreter.capi.c_strings import Characters, string_from
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack
from interpreter.objects.light_userdata import wrap_pointer
from interpreter.objects.numbers import wrap_int, wrap_number
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.tables.holes import never_a_hole
from interpreter.objects.values import wrap_bool
from interpreter.vm.collection import collection


@entry("void", [])
def lua_pushnil(stack):
    # type: (Stack) -> None
    stack.push(None)


@entry("void", ["int"])
def lua_pushboolean(stack, truth):
    # type: (Stack, int) -> None
    stack.push(wrap_bool(truth != 0))


@entry("void", ["lua_Integer"])
def lua_pushinteger(stack, value):
    # type: (Stack, int) -> None
    stack.push(wrap_int(value))


@entry("void", ["lua_Number"])
def lua_pushnumber(stack, value):
    # type: (Stack, float) -> None
    stack.push(wrap_number(never_a_hole(value)))


@entry("void", ["const char *", "size_t"])
def lua_pushlstring(stack, characters, length):
    # type: (Stack, Characters, int) -> None
    stack.push(string_from(characters, length))


@entry("void", ["const char *"])
def lua_pushstring(stack, characters):
    # type: (Stack, Characters) -> None
    stack.push(wrap_string(rffi.charp2str(characters)) if characters else None)


@entry("void", ["lua_CFunction", "int"])
def lua_pushcclosure(stack, function, upvalue_count):
    # type: (Stack, int, int) -> None
    stack.push(W_CFunction(function, stack.pop_list(upvalue_count)[:], stack.environment()))


@entry("void", ["void *"])
def lua_pushlightuserdata(stack, pointer):
    # type: (Stack, int) -> None
    stack.push(wrap_pointer(pointer))


@entry("void *", ["size_t"], runs_lua=True)
def lua_newuserdata(stack, size):
    # type: (Stack, int) -> int
    # A host may make userdata for ever without running any Lua code.
    collection.at_safepoint(stack.runtime, True)
    w_block = W_Block(size, stack.environment())
    stack.push(w_block)
    return w_block.start
