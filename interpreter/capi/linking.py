"""Adds the C API to a translation. Untranslated runs never import it."""
import importlib
import pkgutil
from typing import Callable

from rpython.rtyper.lltypesystem import llmemory
from rpython.rtyper.lltypesystem.lloperation import llop

from interpreter.capi import api, c_hooks, entries
from interpreter.capi.shared_libraries import SharedLibraryLoader
from interpreter.process import attention, c_stack
from interpreter.stdlib.luajit import switch
from interpreter.stdlib.modules import native_modules
from interpreter.vm.debugging import hooks


def _shadow_stack_room():
    # type: () -> int
    """A frame keeps no more there than on the C stack, so this much of a C stack is safe to use."""
    base = llop.gc_adr_of_root_stack_base(llmemory.Address).address[0]
    top = llop.gc_adr_of_root_stack_top(llmemory.Address).address[0]
    return c_stack.WANTED_BYTES - (top - base)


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
    entries.export(_shadow_stack_room, "shadow_stack_room", [])
    entries.export(_command_follows_luajit, "command_follows_luajit", [])
    entries.link_c_halves()
    native_modules.install_loader(SharedLibraryLoader())
    hooks.requests.current = c_hooks.Requests()
