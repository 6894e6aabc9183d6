"""The shared libraries that a runtime has opened."""
from typing import List

from interpreter.process.linking import linker
from interpreter.vm.runtime import Runtime, RuntimeState


class OpenLibraries(RuntimeState):
    """They stay until the runtime closes, since nothing tells which of their functions live."""

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.handles = []  # type: List[int]

    def open(self, path, mode):
        # type: (str, int) -> int
        """0 if it fails: see `linker.last_failure`."""
        handle = linker.open_library(path, mode)
        if handle in self.handles:
            linker.close_library(handle)
        elif handle != 0:
            self.handles.append(handle)
        return handle

    def release(self):
        # type: () -> None
        # A state that shares its data may still hold one of their functions.
        while self.handles and not self.runtime.shares_data:
            linker.close_library(self.handles.pop())
