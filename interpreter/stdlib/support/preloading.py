"""Modules that Lua 5.1 lacks wait in `package.preload`, so `package.loaded` starts as it does."""
from typing import List

from interpreter.objects.functions import W_Builtin
from interpreter.objects.strings.string import intern
from interpreter.objects.values import W_Root
from interpreter.vm.runtime import Runtime, RuntimeState


class Preloads(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_openers = runtime.new_table()


class W_Opener(W_Builtin):
    def __init__(self, w_module):
        # type: (W_Root) -> None
        self.w_module = w_module

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        return self.w_module


def offer(runtime, name, w_module):
    # type: (Runtime, str, W_Root) -> None
    runtime.state(Preloads).w_openers.set_string(intern(name), W_Opener(w_module))


def offered(runtime, name):
    # type: (Runtime, str) -> W_Root
    w_opener = runtime.state(Preloads).w_openers.get_string(intern(name))
    return w_opener.w_module if isinstance(w_opener, W_Opener) else None
