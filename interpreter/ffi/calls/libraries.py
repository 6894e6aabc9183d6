"""`ffi.C`, and the libraries of `ffi.load`."""
import os
from typing import Dict

from rpython.rlib import jit

from interpreter.ffi.data import members, raw, reading, writing
from interpreter.ffi.data.values import W_Pointer
from interpreter.ffi.declarations.scope import CONSTANT, TYPEDEF, Scope
from interpreter.ffi.types.derived import reference_to
from interpreter.ffi.types.model import Function, Reference
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Userdata
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.process.linking import linker
from interpreter.vm.open_libraries import OpenLibraries
from interpreter.vm.runtime import Runtime

MAX_SCRIPT_SIZE = 4096


class W_Library(W_Userdata):
    _immutable_fields_ = ["handle", "scope"]

    def __init__(self, handle, scope, w_metatable, w_environment):
        # type: (int, Scope, W_Table, W_Table) -> None
        W_Userdata.__init__(self, w_metatable, w_environment)
        self.handle = handle
        self.scope = scope
        # A variable is there as a reference.
        self.symbols = {}  # type: Dict[str, W_Root]

    def get(self, name):
        # type: (str) -> W_Root
        w_symbol = self._symbol(name)
        if isinstance(w_symbol, W_Pointer):
            ctype = w_symbol.known_type()
            if isinstance(ctype, Reference):
                return reading.load(ctype.target, w_symbol, 0, 0)
        return w_symbol

    def put(self, runtime, name, w_value):
        # type: (Runtime, str, W_Root) -> None
        w_symbol = self._symbol(name)
        if isinstance(w_symbol, W_Pointer):
            ctype = w_symbol.known_type()
            if isinstance(ctype, Reference) and not ctype.target.is_read_only():
                writing.store(runtime, ctype.target, w_symbol, 0, 0, w_value)
                return
        raise members.constant_location()

    def _symbol(self, name):
        # type: (str) -> W_Root
        w_symbol = jit.promote(self)._known_symbol(name)
        return self._find_symbol(name) if w_symbol is None else w_symbol

    @jit.elidable
    def _known_symbol(self, name):
        # type: (str) -> W_Root
        """None until it can be found."""
        return self.symbols.get(name, None) or self._resolve(name)

    @jit.dont_look_inside
    def _find_symbol(self, name):
        # type: (str) -> W_Root
        w_symbol = self._known_symbol(name)
        if w_symbol is not None:
            return w_symbol
        symbol = self.scope.find(name)
        if symbol is None or symbol.kind == TYPEDEF:
            raise LibraryError("missing declaration for symbol '%s'" % name)
        raise LibraryError(linker.last_failure())

    def _resolve(self, name):
        # type: (str) -> W_Root
        symbol = self.scope.find(name)
        if symbol is None or symbol.kind == TYPEDEF:
            return None
        if symbol.kind == CONSTANT:
            w_symbol = W_Int(symbol.value)  # type: W_Root
        else:
            address = linker.find_symbol(self.handle, symbol.link_name)
            if address == 0:
                return None
            is_function = isinstance(symbol.ctype, Function)
            w_symbol = W_Pointer(
                symbol.ctype if is_function else reference_to(symbol.ctype), address, raw.NO_OWNER)
        self.symbols[name] = w_symbol
        return w_symbol


@jit.dont_look_inside
def open_library(runtime, name, is_global):
    # type: (Runtime, str, bool) -> int
    libraries = runtime.state(OpenLibraries)
    mode = linker.LAZY | (linker.GLOBAL if is_global else 0)
    handle = libraries.open(_file_name(name), mode)
    if handle == 0:
        path = _named_by_script(linker.last_failure())
        handle = 0 if path is None else libraries.open(path, mode)
        if handle == 0:
            raise LibraryError(linker.last_failure())
    return handle


def _file_name(name):
    # type: (str) -> str
    if "/" in name:
        return name
    return ("" if name.startswith("lib") else "lib") + name + ("" if "." in name else ".so")


def _named_by_script(failure):
    # type: (str) -> str
    """Files such as libm.so are scripts for the linker. The failure starts with the path.

    `rlib.rdynload` reads only GROUP, and libncurses.so has INPUT."""
    end = failure.find(":")
    if not failure.startswith("/") or end < 0:
        return None
    try:
        descriptor = os.open(failure[:end], os.O_RDONLY, 0)
        try:
            script = os.read(descriptor, MAX_SCRIPT_SIZE)
        finally:
            os.close(descriptor)
    except OSError:
        return None
    for line in script.split("\n"):
        opening = line.find("(")
        if (line.startswith("GROUP") or line.startswith("INPUT")) and opening >= 0:
            return line[opening + 1:].lstrip(" ").split(" ")[0].rstrip(")")
    return None
