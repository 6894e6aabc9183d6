"""Makes a runtime follow LuaJIT where it and Lua 5.1 disagree. There is no way back."""
from rpython.rlib import jit

from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.luajit import (
    basics, debugging, exdata, jit_global, jit_profile, jit_reports, jit_util, maths, openresty,
    saving)
from interpreter.stdlib.modules import packagelib
from interpreter.stdlib.support import libc, preloading
from interpreter.vm.runtime import Runtime

REPLACEMENTS = [basics.base, basics.loaders, basics.coroutine, basics.string, basics.os,
                maths.library, maths.randomness, debugging.library, openresty.library]
MODULES = [jit_util.library, jit_profile.library, jit_reports.verbose, jit_reports.dump,
           saving.library]
FIELDS = [("math", "mod", None), ("string", "gfind", None), ("table", "setn", None),
          ("package", "config", intern(packagelib.CONFIG + "\n"))]
ADAPTED = sorted({library.name for library in REPLACEMENTS} | {field[0] for field in FIELDS})


class _Command(object):
    """Its mode also holds for the states that its modules make."""
    follows_luajit = False


command = _Command()


def is_set_in_environment():
    # type: () -> bool
    setting = libc.getenv("FROSTLUA_LUAJIT")
    return setting is not None and setting != "" and setting != "0"


@jit.dont_look_inside
def follow_luajit(runtime):
    # type: (Runtime) -> W_Table
    """Changes the libraries that are open. Returns `jit`."""
    set_mode(runtime)
    return open_jit(runtime)


def set_mode(runtime):
    # type: (Runtime) -> None
    runtime.follows_luajit = True
    runtime.invalidate_traces()
    for name in ADAPTED:
        adapt_library(runtime, name)


def adapt_library(runtime, library_name):
    # type: (Runtime, str) -> None
    w_library = runtime.w_loaded.get_string(intern(library_name))
    if runtime.follows_luajit and isinstance(w_library, W_Table):
        for library in REPLACEMENTS:
            if library.name == library_name:
                library.fill(w_library)
        for owner, name, w_value in FIELDS:
            if owner == library_name:
                w_library.set_string(intern(name), w_value)


def open_jit(runtime):
    # type: (Runtime) -> W_Table
    exdata.offer(runtime)
    for library in MODULES:
        preloading.offer(runtime, library.name, library.new_table(runtime))
    openresty.offer_modules(runtime)
    return jit_global.open_library(runtime)
