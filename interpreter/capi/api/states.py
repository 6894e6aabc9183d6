"""Opening and closing states, their panic functions, and the collector."""
from rpython.rlib import rstack

from interpreter.capi import c_hooks
from interpreter.capi.dismantling import dismantle
from interpreter.capi.entries import entry, take_error
from interpreter.capi.stacks import Stack, open_runtimes, stack_at, stack_of
from interpreter.memory import heap
from interpreter.process import c_stack
from interpreter.vm.calls import unwinding
from interpreter.vm.collection import collection
from interpreter.vm.collection.collection import Collector
from interpreter.vm.debugging import hooks
from interpreter.vm.runtime import Runtime, RuntimeState
from jit import loop_memory

STOP, RESTART, COLLECT, COUNT, COUNT_BYTES, STEP, SET_PAUSE, SET_STEP_MULTIPLIER = range(8)

# On top of the share that `c_stack` keeps back, which is too little in a small thread.
C_STACK_RESERVE = 32 << 10
MIN_C_STACK = 16 << 10
MAX_ABANDONED_BYTES = 4 << 20


class _LastClose(object):
    def __init__(self):
        # type: () -> None
        self.surviving_bytes = 0


_last_close = _LastClose()


class _Panic(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.code_address = 0


@entry("void", ["lua_Integer", "lua_Integer"])
def frostlua_use_stack(no_stack, top, size):
    # type: (Stack, int, int) -> None
    """For a thread that has just become the owner."""
    # RPython would take the place of its first check for the top.
    rstack._stack_too_big_slowpath(top)
    c_stack.use(max(size - C_STACK_RESERVE, MIN_C_STACK))
    c_hooks.accept_requests()


@entry("lua_State *", [])
def frostlua_new_state(no_stack):
    # type: (Stack) -> int
    try:
        runtime = Runtime()
        stack = stack_of(runtime, runtime.main_thread)
        open_runtimes.append(runtime)
    except MemoryError:
        return 0
    return stack.handle()


@entry("void", [])
def frostlua_close_state(stack):
    # type: (Stack) -> None
    runtime = stack.runtime
    hooks.requests.current.grant()
    hooks.set_hook(runtime, runtime.thread, None)
    runtime.close()
    hooks.set_hook(runtime, runtime.thread, None)
    runtime.invalidate_traces()
    loop_memory.release(False)
    dismantle(runtime)
    if runtime in open_runtimes:
        open_runtimes.remove(runtime)
    # With no state open, nothing allocates, so no collection would come by itself.
    allowed = 2 * _last_close.surviving_bytes + MAX_ABANDONED_BYTES
    if not open_runtimes and heap.old_bytes() > allowed:
        heap.collect()
        _last_close.surviving_bytes = heap.old_bytes()


@entry("int", ["lua_State *"])
def frostlua_same_runtime(stack, other_handle):
    # type: (Stack, int) -> int
    return int(stack.runtime is stack_at(other_handle).runtime)


@entry("lua_CFunction", ["lua_CFunction"])
def lua_atpanic(stack, function):
    # type: (Stack, int) -> int
    panic = stack.runtime.state(_Panic)
    former, panic.code_address = panic.code_address, function
    return former


@entry("lua_CFunction", [])
def frostlua_prepare_panic(stack):
    # type: (Stack) -> int
    """Leaves the error as the only value on the stack, as the reference does."""
    error = take_error()
    unwinding.finish(stack.runtime, error)
    stack.truncate(stack.base)
    stack.push(error.w_value)
    return stack.runtime.state(_Panic).code_address


@entry("int", ["int", "int"])
def lua_gc(stack, request, amount):
    # type: (Stack, int, int) -> int
    runtime = stack.runtime
    collector = runtime.state(Collector)
    result = 0
    if request == STOP:
        collection.stop(runtime)
    elif request == RESTART:
        collection.restart(runtime)
    elif request == COLLECT:
        collection.collect(runtime)
    elif request == COUNT:
        result = collection.bytes_in_use(runtime) >> 10
    elif request == COUNT_BYTES:
        result = collection.bytes_in_use(runtime) & 1023
    elif request == STEP:
        result = int(collection.step(runtime, amount))
    elif request == SET_PAUSE:
        result, collector.pause = collector.pause, amount
    elif request == SET_STEP_MULTIPLIER:
        result, collector.step_multiplier = collector.step_multiplier, amount
    else:
        result = -1
    return result
