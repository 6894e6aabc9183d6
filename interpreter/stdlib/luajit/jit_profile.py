"""`require "jit.profile"`. The C API's profiler has the same three operations."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import LEAF, W_Function
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, W_Values
from interpreter.stdlib.debuglib import after_thread
from interpreter.stdlib.luajit.stack_dumps import dump_stack
from interpreter.stdlib.support.arguments import (
    Arguments, Function, Text, argument, check_int, check_text, optional)
from interpreter.stdlib.support.library import Library
from interpreter.vm.calls import coroutines
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread
from jit.reporting.sampler import profiler
from jit.reporting.sampler.listening import Audience, Listener
from jit.reporting.sampler.profiler import ProfilerError

library = Library("jit.profile")

# LuaJIT's letter for each kind of activity.
STATES = "NIJGC"
DEFAULT_MILLISECONDS = 10
MAX_MILLISECONDS = 1 << 30


def start_listening(listener, mode):
    # type: (Listener, str) -> None
    """Takes the place of the state's former listener. Raises ProfilerError."""
    runtime = listener.runtime
    stop_listening(runtime)
    profiler.start(runtime, _interval(mode))
    runtime.state(Audience).listener = listener


def stop_listening(runtime):
    # type: (Runtime) -> None
    audience = runtime.state(Audience)
    if audience.listener is not None:
        audience.listener = None
        profiler.abandon(runtime)


def _interval(mode):
    # type: (str) -> int
    """The other options choose where LuaJIT polls. Here that is always at calls and loops."""
    place = mode.rfind("i")
    if place < 0:
        return DEFAULT_MILLISECONDS
    milliseconds = 0
    for letter in mode[place + 1:]:
        if not letter.isdigit():
            break
        milliseconds = min(10 * milliseconds + ord(letter) - ord("0"), MAX_MILLISECONDS)
    return max(milliseconds, 1)


class _Callback(Listener):
    """It runs in a coroutine of its own, so that it is no part of the stack that it looks at."""

    def __init__(self, runtime, w_function):
        # type: (Runtime, W_Function) -> None
        Listener.__init__(self, runtime)
        self.w_function = w_function

    def hear(self, count, kind):
        # type: (int, int) -> None
        runtime = self.runtime
        thread = coroutines.new_thread(runtime, self.w_function)
        thread.w_globals, thread.barriers = runtime.main_thread.w_globals, 1
        arguments = [runtime.thread, W_Int(count), intern(STATES[kind])]  # type: List[W_Root]
        coroutines.resume(runtime, None, thread, W_Values(arguments))


@library.function("start", args=[optional(Text, ""), Function], stack_use=LEAF)
@jit.dont_look_inside
def start(runtime, mode, w_function):
    # type: (Runtime, str, W_Function) -> W_Root
    try:
        start_listening(_Callback(runtime, w_function), mode)
    except ProfilerError as error:
        raise LibraryError(error.message)
    return NO_VALUES


@library.function("stop", args=[], stack_use=LEAF)
@jit.dont_look_inside
def stop(runtime):
    # type: (Runtime) -> W_Root
    stop_listening(runtime)
    return NO_VALUES


@library.function("dumpstack", args=[Arguments])
@jit.dont_look_inside
def dumpstack(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_first, position = argument(arguments, 1), after_thread(arguments)
    return wrap_string(dump_stack(
        runtime, w_first if isinstance(w_first, W_Thread) else runtime.thread,
        check_text(arguments, position), check_int(arguments, position + 1)))
