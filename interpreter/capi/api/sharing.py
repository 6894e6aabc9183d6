"""States over the sealed data of another, and LuaVela's copies of tables."""
from typing import Any, Callable

from interpreter.capi.entries import entry
from interpreter.capi.metering import MACHINE, Account
from interpreter.capi.stacks import Stack, as_table, opened, stack_of
from interpreter.ffi.calls import callbacks
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_LuaFunction
from interpreter.stdlib.files import stdio
from interpreter.stdlib.ujit import ujit_tablelib
from interpreter.vm.collection import families


@entry("void", ["int"])
def frostlua_set_data_root(stack, index):
    # type: (Stack, int) -> None
    families.set_root(stack.runtime, as_table(stack.at(index)))


@entry("void", [])
def luaE_getdataroot(stack):
    # type: (Stack) -> None
    stack.push(families.root_for(stack.runtime))


@entry("lua_State *", ["struct allowance *"])
def frostlua_new_sharing_state(data_stack, account):
    # type: (Stack, int) -> int
    callbacks.machine.expect_entries()
    try:
        runtime = families.new_runtime(data_stack.runtime)
        runtime.state(Account).address = account
        stack = stack_of(runtime, runtime.main_thread)
        families.join(runtime)
        opened.runtimes.append(runtime)
    except LibraryError as error:
        stdio.write_stderr("frostlua: cannot share the data root: %s\n" % to_text(error.w_value))
        return 0
    except MemoryError:
        return 0
    return stack.handle()


@entry("struct allowance *", [])
def frostlua_account_of(stack):
    # type: (Stack) -> int
    return stack.runtime.state(Account).address if stack.runtime.shares_data else MACHINE


@entry("int", ["int"])
def frostlua_is_self_contained(stack, index):
    # type: (Stack, int) -> int
    w_function = stack.at(index)
    return int(isinstance(w_function, W_LuaFunction) and not w_function.uses_environment())


@entry("void", ["int"])
def luaE_shallowcopytable(stack, index):
    # type: (Stack, int) -> None
    stack.push(ujit_tablelib.shallowcopy(as_table(stack.at(index))))


def _declare_listing(name, function):
    # type: (str, Callable[..., Any]) -> None
    def listing(stack, index):
        # type: (Stack, int) -> None
        stack.push(function(stack.runtime, as_table(stack.at(index))))
    listing.__name__ = name
    entry("void", ["int"])(listing)


_declare_listing("luaE_tablekeys", ujit_tablelib.keys)
_declare_listing("luaE_tablevalues", ujit_tablelib.values)
_declare_listing("luaE_tabletoset", ujit_tablelib.toset)
