"""The size of the C stack, which bounds the depth of most calls."""
import resource
import sys

from rpython.rlib.objectmodel import we_are_translated

from interpreter.process import native

MAX_BYTES = 56 << 20
PYTHON_FRAME_BYTES = 1024


def claim_for_python():
    # type: () -> None
    """A translated machine has a stack of its own: see `c_stack.c`."""
    hard_limit = resource.getrlimit(resource.RLIMIT_STACK)[1]
    available = MAX_BYTES if hard_limit < 0 else min(hard_limit, MAX_BYTES)
    resource.setrlimit(resource.RLIMIT_STACK, (available, hard_limit))
    sys.setrecursionlimit(available // PYTHON_FRAME_BYTES)


class _Handlers(object):
    def __init__(self):
        # type: () -> None
        self.count = 0


_handlers = _Handlers()


def is_in_handler():
    # type: () -> bool
    return _handlers.count > 0


def enter_handler():
    # type: () -> None
    """A message handler gets more of the stack, so that it can report an overflow."""
    _handlers.count += 1
    if we_are_translated():
        native.count_handlers(1)


def leave_handler():
    # type: () -> None
    _handlers.count -= 1
    if we_are_translated():
        native.count_handlers(-1)
