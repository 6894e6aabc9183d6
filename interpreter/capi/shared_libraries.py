"""Loads compiled modules."""
from rpython.rtyper.lltypesystem import rffi

from interpreter.capi.c_functions import W_CFunction
from interpreter.objects.functions import W_Function
from interpreter.process.linking import linker
from interpreter.stdlib.modules.native_modules import (
    NO_LIBRARY, NO_SYMBOL, NativeLoadError, NativeLoader)
from interpreter.vm.open_libraries import OpenLibraries
from interpreter.vm.runtime import Runtime


def _open(runtime, path, mode):
    # type: (Runtime, str, int) -> int
    library = runtime.state(OpenLibraries).open(path, mode)
    if library == 0:
        raise NativeLoadError(linker.last_failure(), NO_LIBRARY)
    return library


class SharedLibraryLoader(NativeLoader):
    def load(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> W_Function
        function = linker.find_symbol(_open(runtime, path, linker.NOW), symbol)
        if function == 0:
            raise NativeLoadError(linker.last_failure(), NO_SYMBOL)
        return W_CFunction(function, [], runtime.w_globals)

    def share_symbols(self, runtime, path):
        # type: (Runtime, str) -> None
        _open(runtime, path, linker.NOW | linker.GLOBAL)

    def read_array(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> str
        """The linker knows its size, so damaged contents cannot lead beyond its end."""
        library = linker.WHOLE_PROCESS if path is None else _open(runtime, path, linker.NOW)
        array = linker.find_symbol(library, symbol)
        if array == 0:
            return None
        return rffi.charpsize2str(rffi.cast(rffi.CCHARP, array), linker.size_at(array))
