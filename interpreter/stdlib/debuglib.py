"""The `debug` library."""
from interpreter.stdlib.library import Library
from interpreter.vm.runtime import Runtime

library = Library("debug")


def open_library(runtime):
    # type: (Runtime) -> None
    library.open(runtime)
