"""Loads compiled modules with dlopen."""
from typing import Any, List

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.capi import shim
from interpreter.capi.c_functions import W_CFunction
from interpreter.objects.functions import W_Function
from interpreter.process import attention
from interpreter.stdlib.modules.native_modules import (
    NO_LIBRARY, NO_SYMBOL, NativeLoadError, NativeLoader)
from interpreter.vm.runtime import Runtime, RuntimeState

RTLD_NOW = 2
RTLD_GLOBAL = 0x100

_HEADER = ExternalCompilationInfo(includes=["dlfcn.h"], libraries=["dl"])
_SYMBOL_SIZE = ExternalCompilationInfo(
    libraries=["dl"], post_include_bits=["RPY_EXTERN long frostlua_symbol_size(void *);"],
    separate_module_sources=["""
#include <dlfcn.h>
#include <link.h>
#include <stddef.h>
long frostlua_symbol_size(void *address)
{
    Dl_info place;
    ElfW(Sym) *symbol = NULL;
    int is_known = dladdr1(address, &place, (void **)&symbol, RTLD_DL_SYMENT) && symbol;
    return is_known && place.dli_saddr == address ? symbol->st_size : 0;
}"""])


def _external(name, parameters, result):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(name, parameters, result, compilation_info=_HEADER, releasegil=False)


_dlerror = _external("dlerror", [], rffi.CCHARP)
_symbol_size = rffi.llexternal("frostlua_symbol_size", [rffi.VOIDP], lltype.Signed,
                               compilation_info=_SYMBOL_SIZE, releasegil=False)
RTLD_DEFAULT = lltype.nullptr(rffi.VOIDP.TO)


class _OpenLibraries(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.handles = []  # type: List[int]

    def open(self, path, mode):
        # type: (str, int) -> Any
        shim.join_machine(attention.address())
        library = shim.open_library(path, mode)
        if not library:
            raise _failure(NO_LIBRARY)
        handle = rffi.cast(lltype.Signed, library)
        if handle in self.handles:
            shim.close_library(library)
        else:
            self.handles.append(handle)
        return library

    def release(self):
        # type: () -> None
        # A state that shares its data may still hold one of their functions.
        while self.handles and not self.runtime.shares_data:
            shim.close_library(rffi.cast(rffi.VOIDP, self.handles.pop()))


def _failure(stage):
    # type: (str) -> NativeLoadError
    message = _dlerror()
    return NativeLoadError(rffi.charp2str(message) if message else "the symbol is null", stage)


class SharedLibraryLoader(NativeLoader):
    def load(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> W_Function
        library = runtime.state(_OpenLibraries).open(path, RTLD_NOW)
        function = shim.find_symbol(library, symbol)
        if not function:
            raise _failure(NO_SYMBOL)
        return W_CFunction(rffi.cast(lltype.Signed, function), [], runtime.w_globals)

    def share_symbols(self, runtime, path):
        # type: (Runtime, str) -> None
        runtime.state(_OpenLibraries).open(path, RTLD_NOW | RTLD_GLOBAL)

    def read_array(self, runtime, path, symbol):
        # type: (Runtime, str, str) -> str
        """The linker knows its size, so damaged contents cannot lead beyond its end."""
        library = RTLD_DEFAULT if path is None else (
            runtime.state(_OpenLibraries).open(path, RTLD_NOW))
        array = shim.find_symbol(library, symbol)
        if not array:
            _dlerror()
            return None
        return rffi.charpsize2str(rffi.cast(rffi.CCHARP, array), _symbol_size(array))
