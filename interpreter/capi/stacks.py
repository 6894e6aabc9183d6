"""The stack of values through which C code talks to one Lua thread.

A Stack never moves, and its address is the `lua_State *`. Its thread keeps it alive. C knows its
first fields, which RPython puts in the order of their names, as `struct lua_State`.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib.nonconst import NonConstant
from rpython.rlib.objectmodel import dont_inline, instantiate, try_inline
from rpython.rtyper.annlowlevel import cast_gcref_to_instance, cast_instance_to_gcref
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from interpreter.capi import shim
from interpreter.objects.errors import Fault, LuaError
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values
from interpreter.vm.frame import StackEntry
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread

if TYPE_CHECKING:
    from interpreter.capi.c_functions import W_CFunction

REGISTRY_INDEX, ENVIRONMENT_INDEX, GLOBALS_INDEX = -10000, -10001, -10002
ALL_RESULTS = -1
NOT_YIELDING = -1
FIRST_CAPACITY = 16
MAX_PENDING = 16


class _Opened(object):
    """What C has made. Nothing else keeps the main threads alive."""

    def __init__(self):
        # type: () -> None
        # RPython would take the emptiness of a global list for a constant.
        self.runtimes = []  # type: List[Runtime]


opened = _Opened()


class _Pending(object):
    """The errors on their way through C frames. A C++ destructor may raise and catch another."""

    def __init__(self):
        # type: () -> None
        self.errors = [None] * MAX_PENDING  # type: List[LuaError]
        self.last = 0

    def keep(self, error):
        # type: (LuaError) -> None
        self.last = (self.last + 1) % MAX_PENDING
        self.errors[self.last] = error

    def take(self):
        # type: () -> LuaError
        error = self.errors[self.last]
        self.errors[self.last] = None
        self.last = (self.last - 1) % MAX_PENDING
        return LuaError(None) if error is None else error


class Stack(object):
    """The running C function sees items[base:top]. Every slot from `top` on is nil."""

    def initialize(self, runtime, thread):
        # type: (Runtime, W_Thread) -> None
        self.runtime = runtime
        self.thread = thread
        self.items = [None] * FIRST_CAPACITY  # type: List[W_Root]
        self.base = 0
        self.top = 0
        # None while the host itself is running.
        self.w_function = None  # type: W_CFunction
        # What `lua_yield` was given, until its caller has returned.
        self.yield_count = NOT_YIELDING
        # Of the main thread: what is called in place of every C function, or 0.
        self.wrapping_function = 0
        self.c_machine = shim.this_machine()
        is_main = thread is runtime.main_thread
        self.pending = _Pending() if is_main else None
        # The innermost entry of the thread, while `interleaving.py` has taken it off the chain.
        self.parked = None  # type: StackEntry
        self.c_main = (self if is_main else stack_of(runtime, runtime.main_thread)).handle()
        # `lua_sethook` writes these. A field that RPython only sets to 0 would become a constant.
        zero = NonConstant(-1) + 1
        self.c_hook = self.c_hook_count = self.c_hook_mask = zero
        self.c_hook_is_new = self.c_new_hooks = zero

    def handle(self):
        # type: () -> int
        return rffi.cast(lltype.Signed, cast_instance_to_gcref(self))

    @try_inline
    def main(self):
        # type: () -> Stack
        return stack_at(self.c_main)

    def size(self):
        # type: () -> int
        return self.top - self.base

    def environment(self):
        # type: () -> W_Table
        """That of new functions and userdata."""
        return self.thread.w_globals if self.w_function is None else self.w_function.w_environment

    # Indexes

    @try_inline
    def get(self, slot):
        # type: (int) -> W_Root
        assert slot >= 0
        return self.items[slot]

    @try_inline
    def put(self, slot, w_value):
        # type: (int, W_Root) -> None
        assert slot >= 0
        self.items[slot] = w_value

    @try_inline
    def slot_of(self, index):
        # type: (int) -> int
        """-1 for a pseudo-index, and for an index that names no value."""
        if index > 0:
            slot = self.base + index - 1
            return slot if slot < self.top else -1
        slot = self.top + index
        return slot if slot >= self.base and REGISTRY_INDEX < index < 0 else -1

    def checked_slot_of(self, index):
        # type: (int) -> int
        slot = self.slot_of(index)
        if slot < 0:
            raise Fault("invalid stack index %d in a C API call" % index)
        return slot

    @try_inline
    def at(self, index):
        # type: (int) -> W_Root
        """nil also where there is no value."""
        slot = self.slot_of(index)
        return self.get(slot) if slot >= 0 else self._at_pseudo_index(index)

    @dont_inline
    def _at_pseudo_index(self, index):
        # type: (int) -> W_Root
        if index == REGISTRY_INDEX:
            return self.runtime.w_registry
        if index == GLOBALS_INDEX:
            return self.thread.w_globals
        if index == ENVIRONMENT_INDEX:
            return self.environment()
        return self.w_function.upvalues[GLOBALS_INDEX - 1 - index] if self.has(index) else None

    def has(self, index):
        # type: (int) -> bool
        if index > REGISTRY_INDEX:
            return self.slot_of(index) >= 0
        return index >= GLOBALS_INDEX or (
            self.w_function is not None and GLOBALS_INDEX - index <= len(self.w_function.upvalues))

    def replace(self, index, w_value):
        # type: (int, W_Root) -> None
        if index < GLOBALS_INDEX and self.has(index):
            self.w_function.upvalues[GLOBALS_INDEX - 1 - index] = w_value
        elif index == GLOBALS_INDEX:
            self.thread.w_globals = as_table(w_value)
        elif index == ENVIRONMENT_INDEX:
            if self.w_function is None:
                raise Fault("no calling environment")
            self.w_function.set_environment(as_table(w_value))
        else:
            self.put(self.checked_slot_of(index), w_value)

    # Pushing

    @try_inline
    def reserve(self, count):
        # type: (int) -> None
        if self.top + count > len(self.items):
            self._grow(count)

    @dont_inline
    def _grow(self, count):
        # type: (int) -> None
        items = [None] * (2 * self.top + count)  # type: List[W_Root]
        for slot in range(self.top):
            items[slot] = self.items[slot]
        self.items = items

    @try_inline
    def push(self, w_value):
        # type: (W_Root) -> None
        self.reserve(1)
        top = self.top
        self.put(top, w_value)
        self.top = top + 1

    @try_inline
    def push_all(self, values):
        # type: (List[W_Root]) -> None
        self.reserve(len(values))
        top = self.top
        for i in range(len(values)):
            self.put(top + i, values[i])
        self.top = top + len(values)

    def push_results(self, w_results, wanted):
        # type: (W_Root, int) -> None
        start = self.top
        if isinstance(w_results, W_Values):
            self.push_all(w_results.items)
        else:
            self.push(w_results)
        if wanted > ALL_RESULTS:
            self.set_top(start + wanted)

    # Popping

    @try_inline
    def require(self, count):
        # type: (int) -> None
        if not 0 <= count <= self.top - self.base:
            raise _too_few_values()

    @try_inline
    def truncate(self, top):
        # type: (int) -> None
        for slot in range(top, self.top):
            self.put(slot, None)
        self.top = top

    @try_inline
    def set_top(self, top):
        # type: (int) -> None
        self.reserve(top - self.top)
        self.truncate(top)

    @try_inline
    def pop(self):
        # type: () -> W_Root
        self.require(1)
        self.top = top = self.top - 1
        w_value = self.get(top)
        self.put(top, None)
        return w_value

    def pop_list(self, count):
        # type: (int) -> List[W_Root]
        self.require(count)
        values = [None] * count  # type: List[W_Root]
        start = self.top - count
        for i in range(count):
            values[i] = self.get(start + i)
        self.truncate(start)
        return values

    @try_inline
    def pop_results(self, count):
        # type: (int) -> W_Root
        if count == 1:
            return self.pop()
        return NO_VALUES if count == 0 else W_Values(self.pop_list(count))


@dont_inline
def _too_few_values():
    # type: () -> Fault
    return Fault("too few values on the stack in a C API call")


@try_inline
def as_table(w_value):
    # type: (W_Root) -> W_Table
    if not isinstance(w_value, W_Table):
        raise Fault("table expected in a C API call")
    return w_value


@try_inline
def stack_at(handle):
    # type: (int) -> Stack
    return cast_gcref_to_instance(Stack, rffi.cast(llmemory.GCREF, handle))


@try_inline
def stack_of(runtime, thread):
    # type: (Runtime, W_Thread) -> Stack
    stack = thread.c_api_stack
    return _new_stack(runtime, thread) if stack is None else stack


@dont_inline
def _new_stack(runtime, thread):
    # type: (Runtime, W_Thread) -> Stack
    stack = instantiate(Stack, nonmovable=True)
    stack.initialize(runtime, thread)
    thread.c_api_stack = stack
    return stack
