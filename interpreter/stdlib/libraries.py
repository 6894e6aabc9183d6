"""Opens the standard libraries in a new runtime."""
from rpython.rlib import jit

from interpreter.stdlib import bitlib, coroutinelib, debuglib, jitlib, oslib
from interpreter.stdlib.base import baselib, collectorlib, environments, iterators, loading
from interpreter.stdlib.files import iolib
from interpreter.stdlib.foreign import ffilib
from interpreter.stdlib.luajit import switch
from interpreter.stdlib.maths import mathlib
from interpreter.stdlib.modules import packagelib
from interpreter.stdlib.sandbox import module as sandbox_module
from interpreter.stdlib.strings import dump, stringlib
from interpreter.stdlib.strings.buffers import bufferlib
from interpreter.stdlib.tables import tablelib
from interpreter.stdlib.ujit import ujitlib
from interpreter.vm.runtime import Runtime


def open_base(runtime):
    # type: (Runtime) -> None
    baselib.open_library(runtime)
    iterators.fill(runtime, runtime.w_globals)
    collectorlib.library.fill(runtime.w_globals)
    environments.library.fill(runtime.w_globals)
    loading.open_library(runtime)
    coroutinelib.open_library(runtime)


def open_string(runtime):
    # type: (Runtime) -> None
    stringlib.open_library(runtime)
    dump.open_library(runtime)
    bufferlib.open_library(runtime)


@jit.dont_look_inside
def open_all(runtime):
    # type: (Runtime) -> None
    open_base(runtime)
    packagelib.open_library(runtime)
    tablelib.open_library(runtime)
    iolib.open_library(runtime)
    oslib.open_library(runtime)
    open_string(runtime)
    mathlib.open_library(runtime)
    debuglib.open_library(runtime)
    bitlib.open_library(runtime)
    jitlib.open_library(runtime)
    ujitlib.open_library(runtime)
    sandbox_module.open_library(runtime)
    ffilib.offer(runtime)
    if runtime.follows_luajit or switch.is_set_in_environment():
        switch.follow_luajit(runtime)
