"""Tables, metatables, environments and levels. Writes take the paths that Lua's own do."""
from typing import Dict

from interpreter.capi.blocks import W_Block
from interpreter.capi.c_functions import W_CFunction
from interpreter.capi.c_strings import Characters, known_name, name_from
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack, as_table
from interpreter.objects.immutable import immutability
from interpreter.objects.tables import table_growth, traversal
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.tables.tablelib import table_with_room
from interpreter.stdlib.ujit import ujitlib
from interpreter.vm import metatables
from interpreter.vm.collection import collection
from interpreter.vm.debugging import introspection
from interpreter.vm.instructions import indexing
from interpreter.vm.runtime import Runtime, RuntimeState


class _Definitions(RuntimeState):
    """As with `function t.name()`, the first table that gets a C function is a module or class."""

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.code_addresses = {}  # type: Dict[int, None]

    def note(self, w_table, w_function):
        # type: (W_Table, W_CFunction) -> None
        if (w_table.shape.is_record() and not w_table.is_frozen() and
                w_function.code_address not in self.code_addresses):
            self.code_addresses[w_function.code_address] = None
            table_growth.make_namespace(w_table)


@entry("void", ["int", "int"])
def lua_createtable(stack, item_count, field_count):
    # type: (Stack, int, int) -> None
    # A host may fill a weak table for ever without running any Lua code.
    collection.tend_weak_tables(stack.runtime)
    stack.push(table_with_room(stack.runtime, item_count, field_count))


@entry("void", [])
def frostlua_push_namespace(stack):
    # type: (Stack) -> None
    """For libraries and classes, whose functions compiled code then reads as constants."""
    stack.push(stack.runtime.new_namespace())


@entry("void", ["int"], runs_lua=True)
def lua_gettable(stack, index):
    # type: (Stack, int) -> None
    w_object = stack.at(index)
    stack.push(indexing.index(stack.runtime, w_object, stack.pop()))


@entry("void", ["int", "const char *"], runs_lua=True)
def lua_getfield(stack, index, name):
    # type: (Stack, int, Characters) -> None
    stack.push(indexing.index(stack.runtime, stack.at(index), name_from(name)))


@entry("void", ["int"])
def lua_rawget(stack, index):
    # type: (Stack, int) -> None
    w_table = as_table(stack.at(index))
    stack.push(w_table.get(stack.pop()))


@entry("void", ["int", "int"])
def lua_rawgeti(stack, index, key):
    # type: (Stack, int, int) -> None
    stack.push(as_table(stack.at(index)).get_int(key))


@entry("void", ["int"], runs_lua=True)
def lua_settable(stack, index):
    # type: (Stack, int) -> None
    w_object = stack.at(index)
    w_value = stack.pop()
    w_key = stack.pop()
    indexing.set_index(stack.runtime, w_object, w_key, w_value)


@entry("void", ["int", "const char *"], runs_lua=True)
def lua_setfield(stack, index, name):
    # type: (Stack, int, Characters) -> None
    w_object = stack.at(index)
    w_name = known_name(name)
    # A name that comes twice from one address is a literal, and deserves a shape.
    computed = w_name is None
    if computed:
        w_name = name_from(name)
    w_value = stack.pop()
    if isinstance(w_value, W_CFunction) and isinstance(w_object, W_Table):
        stack.runtime.state(_Definitions).note(w_object, w_value)
    indexing.set_index(stack.runtime, w_object, w_name, w_value, computed)


@entry("void", ["int"])
def lua_rawset(stack, index):
    # type: (Stack, int) -> None
    w_table = as_table(stack.at(index))
    w_value = stack.pop()
    w_key = stack.pop()
    w_table.set(w_key, w_value)


@entry("void", ["int", "int"])
def lua_rawseti(stack, index, key):
    # type: (Stack, int, int) -> None
    w_table = as_table(stack.at(index))
    w_table.set_int(key, stack.pop())


@entry("int", ["int"])
def lua_next(stack, index):
    # type: (Stack, int) -> int
    w_table = as_table(stack.at(index))
    position = traversal.next_position(w_table, traversal.position_after(w_table, stack.pop()))
    if position == traversal.END:
        return 0
    w_key, w_value = traversal.pair_at(w_table, position)
    stack.push(w_key)
    stack.push(w_value)
    return 1


@entry("int", ["int"])
def lua_getmetatable(stack, index):
    # type: (Stack, int) -> int
    w_metatable = metatables.metatable_of(stack.runtime, stack.at(index))
    if w_metatable is None:
        return 0
    stack.push(w_metatable)
    return 1


@entry("int", ["int"])
def lua_setmetatable(stack, index):
    # type: (Stack, int) -> int
    w_object = stack.at(index)
    w_given = stack.pop()
    metatables.set_metatable(
        stack.runtime, w_object, None if w_given is None else as_table(w_given))
    if isinstance(w_object, W_Block):
        w_object.note_metatable(stack.runtime)
    return 1


@entry("int", ["int", "const char *"])
def luaL_getmetafield(stack, index, name):
    # type: (Stack, int, Characters) -> int
    w_field = metatables.metamethod(stack.runtime, stack.at(index), name_from(name))
    if w_field is None:
        return 0
    stack.push(w_field)
    return 1


@entry("void", ["int"])
def lua_getfenv(stack, index):
    # type: (Stack, int) -> None
    stack.push(introspection.environment_of(stack.runtime, stack.at(index)))


@entry("int", ["int"])
def lua_setfenv(stack, index):
    # type: (Stack, int) -> int
    w_object = stack.at(index)
    return int(introspection.set_environment(w_object, as_table(stack.pop())))


@entry("void", ["int"])
def luaE_immutable(stack, index):
    # type: (Stack, int) -> None
    immutability.make_immutable(stack.at(index))


@entry("void", ["int"])
def luaE_seal(stack, index):
    # type: (Stack, int) -> None
    ujitlib.seal(stack.runtime, stack.at(index))
