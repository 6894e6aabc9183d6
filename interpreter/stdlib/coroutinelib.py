"""The `coroutine` library."""
from typing import List

from interpreter.objects.coercion import to_text
from interpreter.objects.errors import BadArgument, LibraryError, LuaError
from interpreter.objects.functions import LEAF, W_Builtin, W_LuaFunction
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.values import (
    W_Root, W_Values, pack, prepend, unpack, values_from, w_false, w_true)
from interpreter.stdlib.support.arguments import argument
from interpreter.stdlib.support.library import Library
from interpreter.vm.calls import coroutines
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import ACTIVE, SUSPENDED, W_Thread

library = Library("coroutine")

MAX_OVERFLOW_MESSAGE = 1 << 14

_w_running, _w_normal = intern("running"), intern("normal")
_w_suspended, _w_dead = intern("suspended"), intern("dead")


def _check_thread(arguments, position):
    # type: (List[W_Root], int) -> W_Thread
    thread = argument(arguments, position)
    if not isinstance(thread, W_Thread):
        raise BadArgument(position, "coroutine expected")
    return thread


def check_body(arguments, position):
    # type: (List[W_Root], int) -> W_Root
    w_body = argument(arguments, position)
    if not isinstance(w_body, W_LuaFunction):
        raise BadArgument(position, "Lua function expected")
    return w_body


def _refusal(runtime, thread):
    # type: (Runtime, W_Thread) -> str
    return "cannot resume %s coroutine" % to_text(status(runtime, thread))


@library.function("create", args=[check_body], stack_use=LEAF)
def create(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Root
    return coroutines.new_thread(runtime, w_body)


class W_Resume(W_Builtin):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        thread = _check_thread(arguments, 1)
        if thread.status != SUSPENDED:
            return W_Values([w_false, wrap_string(_refusal(runtime, thread))])
        try:
            w_results = coroutines.resume(runtime, self, thread, pack(values_from(arguments, 1)))
        except LuaError as error:
            return W_Values([w_false, error.w_value])
        return pack(prepend(w_true, unpack(w_results)))


library.add("resume", W_Resume)


def _is_long_overflow(message):
    # type: (str) -> bool
    """Adding a position at every level of an endless recursion would take quadratic time."""
    return len(message) > MAX_OVERFLOW_MESSAGE and message.endswith("stack overflow")


class W_Wrapped(W_Builtin):
    _immutable_fields_ = ["thread"]

    def __init__(self, thread):
        # type: (W_Thread) -> None
        self.thread = thread

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        if self.thread.status != SUSPENDED:
            raise LibraryError(_refusal(runtime, self.thread))
        try:
            return coroutines.resume(runtime, self, self.thread, pack(arguments))
        except LuaError as error:
            # No instruction runs between nested wrappers, and each copies the message.
            check_interrupt()
            message = to_text(error.w_value)
            if message is None or _is_long_overflow(message):
                raise LuaError(error.w_value)
            raise LibraryError(message)


@library.function("wrap", args=[check_body], stack_use=LEAF)
def wrap(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Root
    return W_Wrapped(coroutines.new_thread(runtime, w_body))


class W_Yield(W_Builtin):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        raise coroutines.suspension(runtime, self, pack(arguments))


library.add("yield", W_Yield)


@library.function("status", args=[_check_thread], stack_use=LEAF)
def status(runtime, thread):
    # type: (Runtime, W_Thread) -> W_Root
    if thread.status == ACTIVE:
        return _w_running if thread is runtime.thread else _w_normal
    return _w_suspended if thread.status == SUSPENDED else _w_dead


@library.function("running", args=[], stack_use=LEAF)
def running(runtime):
    # type: (Runtime) -> W_Root
    return None if runtime.thread.is_main else runtime.thread


def open_library(runtime):
    # type: (Runtime) -> None
    library.open(runtime)
