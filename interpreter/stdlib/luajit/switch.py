"""Makes a runtime follow LuaJIT where it and Lua 5.1 disagree. There is no way back."""
from rpython.rlib import jit

from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.luajit import jit_global
from interpreter.stdlib.support import libc
from interpreter.vm.runtime import Runtime


def is_set_in_environment():
    # type: () -> bool
    setting = libc.getenv("FROSTLUA_LUAJIT")
    return setting is not None and setting != "" and setting != "0"


@jit.dont_look_inside
def follow_luajit(runtime):
    # type: (Runtime) -> W_Table
    """Changes the libraries that are open. Returns `jit`."""
    runtime.follows_luajit = True
    return jit_global.open_library(runtime)
