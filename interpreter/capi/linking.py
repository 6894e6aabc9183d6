"""Adds the C API to a translation. Untranslated runs never import it."""
import importlib
import pkgutil
from typing import Any, Callable

from rpython.rtyper.lltypesystem import llmemory
from rpython.rtyper.lltypesystem.lloperation import llop

from interpreter.capi import api, c_hooks, entries, interleaving
from interpreter.capi.shared_libraries import SharedLibraryLoader
from interpreter.process import attention
from interpreter.stdlib.luajit import switch
from interpreter.stdlib.modules import native_modules
from interpreter.vm.debugging import hooks


def _roots_start():
    # type: () -> Any
    return llop.gc_adr_of_root_stack_base(llmemory.Address)


def _roots_end():
    # type: () -> Any
    return llop.gc_adr_of_root_stack_top(llmemory.Address)


def _command_follows_luajit():
    # type: () -> int
    return int(switch.command.follows_luajit)


def link(start_process):
    # type: (Callable[[], None]) -> None
    """In the library, `start_process` runs once in each machine."""
    for _, name, _ in pkgutil.iter_modules(api.__path__):  # type: ignore
        importlib.import_module("%s.%s" % (api.__name__, name))

    def start_machine():
        # type: () -> int
        start_process()
        return attention.address()

    entries.export(start_machine, "start_machine", [])
    entries.export(_roots_start, "roots_start", [])
    entries.export(_roots_end, "roots_end", [])
    entries.export(interleaving.note_eviction, "note_eviction", [])
    entries.export(_command_follows_luajit, "command_follows_luajit", [])
    entries.link_c_halves()
    native_modules.install_loader(SharedLibraryLoader())
    hooks.requests.current = c_hooks.Requests()
