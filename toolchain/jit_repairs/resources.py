"""What compiled code takes from the process, which a host may change under it."""
from typing import Any

from rpython.jit.codewriter.effectinfo import EffectInfo
from rpython.rlib import rmmap, rstack
from rpython.rtyper.lltypesystem import rffi

from interpreter.process import native
from jit.parameters import policy
from toolchain.changes import change, replaces


@change
def compile_only_with_stack_and_executable_memory():
    # type: () -> None
    """RPython asks this before each trace. It takes the stack that is mapped so far for all there
    is, and aborts if the right to executable memory has been taken away."""
    @replaces(rstack)
    def stack_almost_full():
        # type: () -> bool
        if native.may_execute_memory() == 0:
            policy.enabled = False
            return True
        return native.stack_is_nearly_full() != 0  # type: ignore

    stack_almost_full._dont_insert_stackcheck_ = True
    stack_almost_full._jit_look_inside_ = False

    @replaces(rmmap)
    def alloc(size):
        # type: (int) -> Any
        block = rmmap.alloc_hinted(rffi.cast(rmmap.PTR, rmmap.hint.pos), size)
        if block == rffi.cast(rmmap.PTR, -1):
            raise MemoryError
        rmmap.hint.pos += size
        return block

    alloc._annenforceargs_ = (int,)


@change
def leave_errno_to_c():
    # type: () -> None
    """Machine code would read it where it lies for the thread that started the machine."""
    @replaces(EffectInfo)
    def is_call_release_gil(effects):
        # type: (Any) -> bool
        return False
