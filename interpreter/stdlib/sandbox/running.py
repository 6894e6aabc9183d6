"""Compiles and calls untrusted code, within limits."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LuaError, OutOfMemory, OutOfTime
from interpreter.objects.functions import W_Builtin, W_LuaFunction
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, pack
from interpreter.stdlib.base.loading import SANDBOX_MODE, LoadError, load_text
from interpreter.stdlib.sandbox.limits import Limits
from interpreter.stdlib.sandbox.substitutes import Generators
from interpreter.vm.calls import coroutines
from interpreter.vm.collection import finalizers
from interpreter.vm.confinement import Sandbox
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread


class Task(object):
    def perform(self, runtime, w_caller):
        # type: (Runtime, W_Builtin) -> W_Root
        raise NotImplementedError


class Compilation(Task):
    def __init__(self, sandbox, text, name):
        # type: (Sandbox, str, str) -> None
        self.sandbox = sandbox
        self.text = text
        self.name = name

    def perform(self, runtime, w_caller):
        # type: (Runtime, W_Builtin) -> W_Root
        try:
            w_function = load_text(
                runtime, self.text, self.name, SANDBOX_MODE, self.sandbox.w_globals)
        except LoadError as error:
            raise LuaError(wrap_string(error.message))
        w_function.code.confine(self.sandbox)
        return w_function


class Call(Task):
    def __init__(self, w_function, arguments):
        # type: (W_Root, List[W_Root]) -> None
        self.w_function = w_function
        self.arguments = arguments

    def perform(self, runtime, w_caller):
        # type: (Runtime, W_Builtin) -> W_Root
        """On a thread of its own, a script sees no level of the host's stack, and cannot yield to
        it. The thread's globals are for the host's functions: no confined built-in uses them."""
        w_function = self.w_function
        if isinstance(w_function, W_LuaFunction):
            runtime.state(Generators).sandbox = w_function.code.sandbox
        thread = W_Thread(runtime.w_globals)
        thread.become_main()
        coroutines.set_body(thread, w_function)
        return coroutines.resume(runtime, w_caller, thread, pack(self.arguments))


class Chunk(Task):
    def __init__(self, sandbox, text, name, arguments):
        # type: (Sandbox, str, str, List[W_Root]) -> None
        self.compilation = Compilation(sandbox, text, name)
        self.arguments = arguments

    def perform(self, runtime, w_caller):
        # type: (Runtime, W_Builtin) -> W_Root
        w_function = self.compilation.perform(runtime, w_caller)
        return Call(w_function, self.arguments).perform(runtime, w_caller)


class Sequence(Task):
    def __init__(self, chunks):
        # type: (List[Chunk]) -> None
        self.chunks = chunks

    def perform(self, runtime, w_caller):
        # type: (Runtime, W_Builtin) -> W_Root
        for chunk in self.chunks:
            chunk.perform(runtime, w_caller)
        return NO_VALUES


@jit.dont_look_inside
def run(runtime, w_caller, task, limits):
    # type: (Runtime, W_Builtin, Task, Limits) -> W_Root
    """The results, or a LuaError with its final value. Machine code that runs out of memory skips
    the `finally` blocks that were inlined in it, so this one must not be."""
    w_results = NO_VALUES  # type: W_Root
    error = None  # type: LuaError
    generators = runtime.state(Generators)
    outer_sandbox = generators.sandbox
    # The host's finalizers are not to be charged to the script, or cut short with it.
    finalizers.hold(runtime)
    try:
        limits.impose()
        w_results = task.perform(runtime, w_caller)
    except LuaError as raised:
        error = raised
    except MemoryError:
        error = _out_of_memory
    finally:
        timed_out = limits.lift()
        finalizers.release(runtime)
        generators.sandbox = outer_sandbox
    if timed_out:
        raise OutOfTime()
    if isinstance(error, OutOfMemory):
        raise OutOfMemory()
    if error is not None:
        raise LuaError(error.w_value)
    return w_results


_out_of_memory = OutOfMemory()
