"""Makes a runtime follow LuaJIT where it and Lua 5.1 disagree. There is no way back."""
from rpython.rlib import jit

from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.luajit import (
    basics, debugging, jit_global, jit_profile, jit_util, maths, openresty)
from interpreter.stdlib.modules import packagelib
from interpreter.stdlib.support import libc, preloading
from interpreter.vm.runtime import Runtime

REPLACEMENTS = [basics.base, basics.loaders, basics.coroutine, basics.string, basics.os,
                maths.library, maths.randomness, debugging.library, openresty.library]
FIELDS = [("math", "mod", None), ("string", "gfind", None), ("table", "setn", None),
          ("package", "config", intern(packagelib.CONFIG + "\n"))]


def is_set_in_environment():
    # type: () -> bool
    setting = libc.getenv("FROSTLUA_LUAJIT")
    return setting is not None and setting != "" and setting != "0"


@jit.dont_look_inside
def follow_luajit(runtime):
    # type: (Runtime) -> W_Table
    """Changes the libraries that are open. Returns `jit`."""
    runtime.follows_luajit = True
    runtime.invalidate_traces()
    for library in REPLACEMENTS:
        w_library = _open_library(runtime, library.name)
        if w_library is not None:
            library.fill(w_library)
    for library_name, name, w_value in FIELDS:
        w_library = _open_library(runtime, library_name)
        if w_library is not None:
            w_library.set_string(intern(name), w_value)
    for library in [jit_util.library, jit_profile.library]:
        preloading.offer(runtime, library.name, library.new_table(runtime))
    openresty.offer_modules(runtime)
    return jit_global.open_library(runtime)


def _open_library(runtime, name):
    # type: (Runtime, str) -> W_Table
    w_library = runtime.w_loaded.get_string(intern(name))
    return w_library if isinstance(w_library, W_Table) else None
