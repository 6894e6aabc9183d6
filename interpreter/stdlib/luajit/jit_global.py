"""The global `jit`: the module of that name, with what libraries look for in LuaJIT's."""
import platform

from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib import jitlib
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import Function
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

# Tools read the name and the number from the start of this text.
VERSION = "LuaJIT 2.1.0 (%s)" % jitlib.VERSION
VERSION_NUMBER = 20100
SYSTEM = "Linux"
ARCHITECTURE = {"x86_64": "x64", "aarch64": "arm64"}.get(platform.machine(), platform.machine())

library = Library("jit")


@library.function("attach", args=[Function])
def attach(w_listener):
    # type: (W_Function) -> W_Root
    """Its events are about LuaJIT's bytecode and traces, so none ever comes."""
    return NO_VALUES


def open_library(runtime):
    # type: (Runtime) -> W_Table
    if preloading.offered(runtime, "jit") is None:
        jitlib.open_library(runtime)
    w_jit = preloading.offered(runtime, "jit")
    assert isinstance(w_jit, W_Table)
    library.fill(w_jit)
    w_jit.set_string(intern("version"), intern(VERSION))
    w_jit.set_string(intern("version_num"), W_Int(VERSION_NUMBER))
    w_jit.set_string(intern("os"), intern(SYSTEM))
    w_jit.set_string(intern("arch"), intern(ARCHITECTURE))
    runtime.w_globals.set_string(intern("jit"), w_jit)
    runtime.w_loaded.set_string(intern("jit"), w_jit)
    runtime.w_loaded.set_string(intern("jit.opt"), w_jit.get_string(intern("opt")))
    return w_jit
