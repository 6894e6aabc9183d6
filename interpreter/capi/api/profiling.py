"""LuaJIT's profiler, over `jit.profile`."""
from typing import Any

from rpython.rtyper.lltypesystem import rffi

from interpreter.capi.c_strings import Characters, characters_of
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Function
from interpreter.stdlib.files import stdio
from interpreter.stdlib.luajit import jit_profile
from interpreter.stdlib.luajit.stack_dumps import dump_stack
from interpreter.vm.runtime import Runtime, RuntimeState


class _LastDump(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.text = ""


@entry("void", ["const char *"])
def frostlua_start_profile(stack, mode):
    # type: (Stack, Characters) -> None
    """Pops the callback. Hosts expect no error here."""
    w_callback = stack.pop()
    assert isinstance(w_callback, W_Function)
    try:
        jit_profile.start(stack.runtime, rffi.charp2str(mode), w_callback)
    except LibraryError as error:
        stdio.write_stderr("frostlua: %s\n" % to_text(error.w_value))


@entry("void", [])
def luaJIT_profile_stop(stack):
    # type: (Stack) -> None
    jit_profile.stop_listening(stack.runtime)


@entry("const char *", ["const char *", "int", "size_t *"])
def luaJIT_profile_dumpstack(stack, layout, depth, length):
    # type: (Stack, Characters, int, Any) -> Characters
    text = dump_stack(stack.runtime, stack.thread, rffi.charp2str(layout), depth)
    stack.runtime.state(_LastDump).text = text
    if length:
        length[0] = len(text)
    return characters_of(text)
