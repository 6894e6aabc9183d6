"""The functions that open libraries."""
from typing import Any, Callable

from interpreter.capi.entries import entry
from interpreter.capi.metering import metered
from interpreter.capi.stacks import Stack
from interpreter.objects.strings.string import intern
from interpreter.process import allowance
from interpreter.stdlib import bitlib, debuglib, libraries, oslib
from interpreter.stdlib.files import iolib
from interpreter.stdlib.foreign import ffilib
from interpreter.stdlib.luajit import switch
from interpreter.stdlib.maths import mathlib
from interpreter.stdlib.modules import packagelib
from interpreter.stdlib.strings.buffers import bufferlib
from interpreter.stdlib.tables import tablelib
from interpreter.stdlib.ujit import ujitlib
from interpreter.vm.runtime import Runtime


@entry("void", [])
@metered
def luaL_openlibs(stack):
    # type: (Stack) -> None
    libraries.open_all(stack.runtime)
    # Hosts take what a state uses at this point for its base.
    allowance.covers_heap()


@entry("int", [])
def luaopen_base(stack):
    # type: (Stack) -> int
    libraries.open_base(stack.runtime)
    switch.adapt_library(stack.runtime, "_G")
    switch.adapt_library(stack.runtime, "coroutine")
    stack.push(stack.runtime.w_globals)
    stack.push(stack.runtime.w_loaded.get_string(intern("coroutine")))
    return 2


@entry("int", [])
def luaopen_ujit(stack):
    # type: (Stack) -> int
    stack.push(ujitlib.open_library(stack.runtime))
    return 1


@entry("int", [])
def luaopen_jit(stack):
    # type: (Stack) -> int
    if not stack.runtime.follows_luajit:
        switch.set_mode(stack.runtime)
    stack.push(switch.open_jit(stack.runtime))
    return 1


@entry("int", [])
def luaopen_ffi(stack):
    # type: (Stack) -> int
    w_ffi = ffilib.open_library(stack.runtime)
    stack.runtime.w_loaded.set_string(intern("ffi"), w_ffi)
    stack.push(w_ffi)
    return 1


@entry("int", [])
def luaopen_string_buffer(stack):
    # type: (Stack) -> int
    stack.push(bufferlib.library.new_table(stack.runtime))
    return 1


def _declare_opener(name, open_library):
    # type: (str, Callable[[Runtime], Any]) -> None
    def opener(stack):
        # type: (Stack) -> int
        open_library(stack.runtime)
        switch.adapt_library(stack.runtime, name)
        stack.push(stack.runtime.w_loaded.get_string(intern(name)))
        return 1
    opener.__name__ = "luaopen_" + name
    entry("int", [])(opener)


_declare_opener("string", libraries.open_string)
for _module in [bitlib, debuglib, iolib, mathlib, oslib, packagelib, tablelib]:
    _declare_opener(_module.library.name, _module.open_library)  # type: ignore
