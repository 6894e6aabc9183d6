"""`thread.exdata` and `thread.exdata2` of OpenResty: two pointers of the host's in each thread."""
from typing import List

from rpython.rlib import jit

from interpreter.ffi.data import raw, scalars
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.data.values import W_Pointer
from interpreter.ffi.types import primitives
from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import LEAF, W_Builtin
from interpreter.objects.strings.string import intern
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.foreign import ffilib
from interpreter.stdlib.support.preloading import Preloads
from interpreter.vm.runtime import Runtime


class W_Accessor(W_Builtin):
    """Gives the pointer, or sets it to its argument."""
    _immutable_fields_ = ["is_second"]
    stack_use = LEAF

    def __init__(self, is_second):
        # type: (bool) -> None
        self.is_second = is_second

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        thread = runtime.thread
        if len(arguments) == 0:
            address = thread.exdata2 if self.is_second else thread.exdata
            return W_Pointer(primitives.VOID_POINTER, address, raw.NO_OWNER)
        try:
            address = scalars.to_address(runtime, primitives.VOID_POINTER, arguments[0])
        except Mismatch as error:
            raise BadArgument(1, error.reason)
        if self.is_second:
            thread.exdata2 = address
        else:
            thread.exdata = address
        return NO_VALUES


class _W_Opener(W_Builtin):
    """As in OpenResty, it also defines a global."""

    def __init__(self, global_name, w_accessor):
        # type: (str, W_Accessor) -> None
        self.global_name = global_name
        self.w_accessor = w_accessor

    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        ffilib.open_library(runtime)
        if not runtime.w_globals.is_frozen():
            runtime.w_globals.set_string(intern(self.global_name), self.w_accessor)
        return self.w_accessor


def offer(runtime):
    # type: (Runtime) -> None
    w_openers = runtime.state(Preloads).w_openers
    for name in ["exdata", "exdata2"]:
        w_openers.set_string(
            intern("thread." + name), _W_Opener(name, W_Accessor(name == "exdata2")))
