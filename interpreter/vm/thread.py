"""The state of a coroutine. `coroutines.py` runs it."""
from typing import TYPE_CHECKING

from interpreter.objects.functions import W_Builtin
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Marker, W_Root

if TYPE_CHECKING:
    from interpreter.capi.stacks import Stack
    from interpreter.vm.debugging.hooks import Hook
    from interpreter.vm.frame import StackEntry

SUSPENDED = 0
ACTIVE = 1  # running, or waiting for a coroutine that it has resumed
DEAD = 2

# The message handler at the bottom of a coroutine: keep the stack for `debug.traceback`.
KEEP_STACK = W_Marker()


class W_Thread(W_Root):
    def __init__(self, w_globals):
        # type: (W_Table) -> None
        self.w_globals = w_globals
        self.status = SUSPENDED
        # The innermost entry while suspended, or after death by an error.
        self.innermost = None  # type: StackEntry
        # The built-in that last yielded, which is level 0 while the thread is suspended.
        self.w_yielder = None  # type: W_Builtin
        self.w_handler = KEEP_STACK  # type: W_Root
        # Calls under way that a yield cannot cross.
        self.barriers = 0
        self.hook = None  # type: Hook
        # Of a runtime, or of a run in a sandbox.
        self.is_main = False
        # Made by the library of a sandbox, which yields and shows no other thread.
        self.is_confined = False
        self.c_api_stack = None  # type: Stack
        # Two pointers of the host's.
        self.exdata = self.exdata2 = 0

    def inherit_exdata(self, maker):
        # type: (W_Thread) -> None
        self.exdata, self.exdata2 = maker.exdata, maker.exdata2

    def become_main(self):
        # type: () -> None
        self.is_main = True
        self.status = ACTIVE
        self.w_handler = None
        self.barriers = 1

    def type_name(self):
        # type: () -> str
        return "thread"
