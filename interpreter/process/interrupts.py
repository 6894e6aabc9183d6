"""Ctrl-C, a time limit or a full heap in a compiled loop, at no cost to the loop.

Every loop has a `guard_not_invalidated`, which is no code at all until a jump is written over it.
RPython writes those jumps when an assumption fails; `interrupts.c` keeps a list of the same places
and writes them from the signal handler. On other processors, loops poll instead.
"""
import os
import platform
from typing import Any, List

from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

PATCHES_CODE = platform.machine() == "x86_64" and platform.system() == "Linux"

_eci = ExternalCompilationInfo(
    post_include_bits=["""
RPY_EXTERN void frostlua_catch_sigint(void *, long);
RPY_EXTERN long frostlua_set_timer(void *, double);
RPY_EXTERN void frostlua_stop_compiled_code(void *);
RPY_EXTERN void frostlua_add_exit(long, long);
RPY_EXTERN void frostlua_forget_exits(long, long);
RPY_EXTERN long frostlua_take_patched(void);
"""],
    separate_module_files=[
        os.path.join(os.path.dirname(os.path.abspath(__file__)), "interrupts.c")])


def _bind(name, parameters, result):
    # type: (str, List[Any], Any) -> Any
    return rffi.llexternal(
        "frostlua_" + name, parameters, result, compilation_info=_eci, _nowrapper=True)


_catch_sigint = _bind("catch_sigint", [rffi.VOIDP, lltype.Signed], lltype.Void)
_set_timer = _bind("set_timer", [rffi.VOIDP, lltype.Float], lltype.Signed)
_stop_compiled_code = _bind("stop_compiled_code", [rffi.VOIDP], lltype.Void)
_add_exit = _bind("add_exit", [lltype.Signed, lltype.Signed], lltype.Void)
_forget_exits = _bind("forget_exits", [lltype.Signed, lltype.Signed], lltype.Void)
_take_patched = _bind("take_patched", [], lltype.Signed)


def catch_sigint(flags, catching):
    # type: (Any, bool) -> None
    _catch_sigint(rffi.cast(rffi.VOIDP, flags), int(catching))


def set_timer(flags, seconds):
    # type: (Any, float) -> bool
    return _set_timer(rffi.cast(rffi.VOIDP, flags), seconds) != 0


def stop_compiled_code(flags):
    # type: (Any) -> None
    _stop_compiled_code(rffi.cast(rffi.VOIDP, flags))


def take_patched():
    # type: () -> bool
    """Whether a signal has left machine code that always exits, and should be discarded."""
    return we_are_translated() and _take_patched() != 0


def watch_backend():
    # type: () -> None
    """At translation time: has the backend report the guards that it makes and frees."""
    if not PATCHES_CODE:
        return
    from rpython.jit.backend.llsupport.llmodel import AbstractLLCPU
    from rpython.jit.backend.x86.assembler import Assembler386
    finish_guards = Assembler386.patch_pending_failure_recoveries.im_func
    free_code = AbstractLLCPU.free_loop_and_bridges.im_func

    def patch_pending_failure_recoveries(assembler, start):
        # type: (Any, int) -> None
        places = assembler.current_clt.invalidate_positions
        known = len(places)
        finish_guards(assembler, start)
        for i in range(known, len(places)):
            address, offset = places[i]
            _add_exit(address - 1, offset)  # the backend notes the operand of the jump

    def free_loop_and_bridges(cpu, token):
        # type: (Any, Any) -> None
        if token.asmmemmgr_blocks is not None:
            for start, stop in token.asmmemmgr_blocks:
                _forget_exits(start, stop)
        free_code(cpu, token)

    Assembler386.patch_pending_failure_recoveries = patch_pending_failure_recoveries
    AbstractLLCPU.free_loop_and_bridges = free_loop_and_bridges
