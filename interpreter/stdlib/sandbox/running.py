"""Runs chunks in a sandbox, within limits."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LuaError, OutOfMemory, OutOfTime
from interpreter.objects.functions import W_Builtin
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, pack
from interpreter.stdlib.base.loading import LoadError, load_text
from interpreter.stdlib.sandbox.limits import Limits
from interpreter.vm.calls import coroutines
from interpreter.vm.collection import finalizers
from interpreter.vm.confinement import Sandbox
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread


class Chunk(object):
    def __init__(self, text, name, arguments):
        # type: (str, str, List[W_Root]) -> None
        self.text = text
        self.name = name
        self.arguments = arguments


@jit.dont_look_inside
def run(runtime, w_caller, sandbox, chunks, limits):
    # type: (Runtime, W_Builtin, Sandbox, List[Chunk], Limits) -> W_Root
    """The results of the last chunk, or a LuaError with its final value."""
    w_results = NO_VALUES  # type: W_Root
    error = None  # type: LuaError
    # The host's finalizers are not to be charged to the script, or cut short with it.
    finalizers.hold(runtime)
    try:
        limits.impose()
        for chunk in chunks:
            w_results = _run_chunk(runtime, w_caller, sandbox, chunk)
    except LuaError as raised:
        error = raised
    except MemoryError:
        error = _out_of_memory
    finally:
        timed_out = limits.lift()
        finalizers.release(runtime)
    if timed_out:
        raise OutOfTime()
    if error is not None:
        raise LuaError(error.w_value)
    return w_results


_out_of_memory = OutOfMemory()


def _run_chunk(runtime, w_caller, sandbox, chunk):
    # type: (Runtime, W_Builtin, Sandbox, Chunk) -> W_Root
    try:
        w_function = load_text(runtime, chunk.text, chunk.name, "t", sandbox.w_globals)
    except LoadError as error:
        raise LuaError(wrap_string(error.message))
    w_function.code.confine(sandbox)
    # On a thread of its own, the script sees no level of the host's stack and cannot yield to it.
    # The thread's globals are for the host's functions: no built-in of the sandbox looks at them.
    thread = W_Thread(runtime.w_globals)
    thread.become_main()
    coroutines.set_body(thread, w_function)
    return coroutines.resume(runtime, w_caller, thread, pack(chunk.arguments))
