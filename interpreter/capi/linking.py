"""Adds the C API to a translation. Untranslated runs never import it."""
import importlib
import pkgutil
from typing import Callable

from interpreter.capi import api, c_hooks, entries
from interpreter.capi.shared_libraries import SharedLibraryLoader
from interpreter.capi.stacks import Stack
from interpreter.stdlib.modules import native_modules
from interpreter.vm.debugging import hooks


def link(start_process):
    # type: (Callable[[], None]) -> None
    """In the library, `start_process` runs before the first state is made."""
    for _, name, _ in pkgutil.iter_modules(api.__path__):  # type: ignore
        importlib.import_module("%s.%s" % (api.__name__, name))

    @entries.entry("void", [])
    def frostlua_start(no_stack):
        # type: (Stack) -> None
        start_process()

    entries.link_c_halves()
    native_modules.install_loader(SharedLibraryLoader())
    hooks.requests.current = c_hooks.Requests()
