"""Opening and closing states, their panic functions, and the collector."""
from interpreter.capi.dismantling import dismantle
from interpreter.capi.entries import entry, take_error
from interpreter.capi.metering import metered
from interpreter.capi.stacks import Stack, opened, stack_of
from interpreter.memory import heap
from interpreter.process import allowance, native
from interpreter.vm.calls import unwinding
from interpreter.vm.collection import collection
from interpreter.vm.collection.collection import Collector
from interpreter.vm.debugging import hooks
from interpreter.vm.runtime import Runtime, RuntimeState
from jit import parameters

STOP, RESTART, COLLECT, COUNT, COUNT_BYTES, STEP, SET_PAUSE, SET_STEP_MULTIPLIER = range(8)
IS_RUNNING = 9

MAX_ABANDONED_BYTES = 128 << 10


class _LastClose(object):
    def __init__(self):
        # type: () -> None
        self.surviving_bytes = 0


_last_close = _LastClose()


class _Panic(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.code_address = 0


@entry("lua_State *", [])
def frostlua_new_state(stand_in):
    # type: (Stack) -> int
    if not opened.runtimes:
        heap.follow_system_limits()
        parameters.set_enabled(True)
    try:
        runtime = Runtime()
        stack = stack_of(runtime, runtime.main_thread)
        opened.runtimes.append(runtime)
    except unwinding.FAILURES:
        return 0
    return stack.handle()


@entry("int", [])
@metered
def frostlua_charge_allocator(stack):
    # type: (Stack) -> int
    return int(allowance.begin())


@entry("void", [])
@metered
def frostlua_close_state(stack):
    # type: (Stack) -> None
    runtime = stack.runtime
    # Closing needs memory, which the allocator must not refuse.
    native.end_charging()
    hooks.set_hook(runtime, runtime.thread, None)
    runtime.close()
    hooks.set_hook(runtime, runtime.thread, None)
    runtime.invalidate_traces()
    try:
        dismantle(runtime)
    except MemoryError:
        pass  # The JIT may then keep some of it alive.
    if runtime in opened.runtimes:
        opened.runtimes.remove(runtime)
    if not opened.runtimes:
        _tidy_for_next_state()


def _tidy_for_next_state():
    # type: () -> None
    """Nothing allocates until then, so no collection would come by itself."""
    heap.start_over()
    if heap.old_bytes() > 2 * _last_close.surviving_bytes + MAX_ABANDONED_BYTES:
        heap.collect()
        _last_close.surviving_bytes = heap.old_bytes()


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
    error = take_error(stack)
    unwinding.finish(stack.runtime, error)
    stack.truncate(stack.base)
    stack.push(error.w_value)
    return stack.runtime.state(_Panic).code_address


@entry("int", ["int", "int"])
@metered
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
        allowance.covers_heap()
    elif request == COUNT:
        result = collection.bytes_in_use(runtime) >> 10
    elif request == COUNT_BYTES:
        result = collection.bytes_in_use(runtime) & 1023
    elif request == STEP:
        result = int(collection.step(runtime, amount))
    elif request == SET_PAUSE:
        result = collector.pause
        collection.set_pause(runtime, amount)
    elif request == SET_STEP_MULTIPLIER:
        result, collector.step_multiplier = collector.step_multiplier, amount
    elif request == IS_RUNNING:
        result = int(not collector.is_stopped)
    else:
        result = -1
    return result
