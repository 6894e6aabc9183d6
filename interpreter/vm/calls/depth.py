"""Bounds the calls that take no C stack: those that the interpreter nests, and those of a chain
that compiled code has inlined. `Runtime.depth` counts them."""
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.errors import Fault
from interpreter.process import c_stack
from interpreter.vm.runtime import Runtime

MAX_DEPTH = 220000


@try_inline
def has_room(runtime):
    # type: (Runtime) -> bool
    """False only for a message handler, whose calls then take the C stack."""
    if runtime.depth < MAX_DEPTH:
        return True
    if not c_stack.is_in_handler():
        raise Fault("stack overflow")
    return False
