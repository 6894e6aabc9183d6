"""Comparison, length and concatenation."""
from interpreter.capi.api.reading import string_in_place
from interpreter.capi.blocks import block_size
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack
from interpreter.objects.equality import raw_equals
from interpreter.objects.functions import W_Userdata
from interpreter.objects.strings.string import w_empty
from interpreter.objects.tables.table import W_Table
from interpreter.vm.instructions import comparison
from interpreter.vm.instructions.concatenation import concatenate


@entry("int", ["int", "int"])
def lua_rawequal(stack, left, right):
    # type: (Stack, int, int) -> int
    return int(stack.has(left) and stack.has(right) and raw_equals(stack.at(left), stack.at(right)))


@entry("int", ["int", "int"], runs_lua=True)
def lua_equal(stack, left, right):
    # type: (Stack, int, int) -> int
    return int(stack.has(left) and stack.has(right) and
               comparison.equals(stack.runtime, stack.at(left), stack.at(right)))


@entry("int", ["int", "int"], runs_lua=True)
def lua_lessthan(stack, left, right):
    # type: (Stack, int, int) -> int
    return int(stack.has(left) and stack.has(right) and
               comparison.less_than(stack.runtime, stack.at(left), stack.at(right)))


@entry("size_t", ["int"])
def lua_objlen(stack, index):
    # type: (Stack, int) -> int
    w_value = stack.at(index)
    if isinstance(w_value, W_Table):
        return w_value.length()
    if isinstance(w_value, W_Userdata):
        return block_size(w_value)
    w_string = string_in_place(stack, index)
    return 0 if w_string is None else w_string.length()


@entry("void", ["int"], runs_lua=True)
def lua_concat(stack, count):
    # type: (Stack, int) -> None
    if count == 0:
        stack.push(w_empty)
    else:
        operands = stack.pop_list(count)
        stack.push(concatenate(stack.runtime, operands, count - 1, operands[count - 1]))
