"""The sandbox's versions of built-ins that would otherwise reach the state of the host."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument, Fault, LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.immutable import frozen_copy, immutability
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import IMMUTABLE
from interpreter.objects.values import NO_VALUES, W_Root, wrap_bool
from interpreter.stdlib import coroutinelib
from interpreter.stdlib.base import baselib, collectorlib
from interpreter.stdlib.maths import mathlib
from interpreter.stdlib.maths.random_numbers import RandomNumbers
from interpreter.stdlib.support.arguments import Arguments, Given, Int, Name, Table, Value, optional
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.calls import coroutines
from interpreter.vm.collection import collection
from interpreter.vm.collection.collection import Collector
from interpreter.vm.confinement import Sandbox, has_shared_metatable
from interpreter.vm.runtime import Runtime, RuntimeState
from interpreter.vm.speculation import freezing
from interpreter.vm.thread import W_Thread

base, math, ujit = Library("_G"), Library("math"), Library("ujit")
coroutine = Library("coroutine")


class Generators(RuntimeState):
    """Each sandbox has its own random numbers. The running one is known only within limits."""

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.sandbox = None  # type: Sandbox
        self.outside_limits = RandomNumbers(runtime)

    def current(self, runtime):
        # type: (Runtime) -> RandomNumbers
        sandbox = self.sandbox
        if sandbox is None:
            return self.outside_limits
        if sandbox.random_numbers is None:
            sandbox.random_numbers = RandomNumbers(runtime)
        return sandbox.random_numbers


class StringMetatable(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_table = runtime.new_table()


@base.function("getmetatable", args=[Given], stack_use=LEAF)
def confined_getmetatable(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    if not has_shared_metatable(w_value):
        return baselib.getmetatable(runtime, w_value)
    return runtime.state(StringMetatable).w_table if isinstance(w_value, W_String) else None


@base.function("setmetatable", args=[Table, baselib.check_metatable], stack_use=LEAF)
def confined_setmetatable(runtime, w_table, w_metatable):
    # type: (Runtime, W_Table, W_Table) -> W_Root
    if metatables.is_protected(w_table):
        raise LibraryError("cannot change a protected metatable")
    metatables.set_table_metatable(runtime, w_table, w_metatable, False)
    return w_table


@base.function("collectgarbage", args=[optional(Name, "collect"), optional(Int, 0)])
@jit.dont_look_inside
def confined_collectgarbage(runtime, option, number):
    # type: (Runtime, str, int) -> W_Root
    """It changes no setting, and collects nothing while the host has stopped the collector."""
    collector = runtime.state(Collector)
    if option == "setpause" or option == "setstepmul":
        return W_Int(collection.DEFAULT_PAUSE)
    if option == "stop" or option == "restart" or (option == "collect" and collector.is_stopped):
        return W_Int(0)
    if option == "step" and collector.is_stopped:
        return wrap_bool(True)
    return collectorlib.collectgarbage(runtime, option, number)


@math.function("random", args=[Arguments], stack_use=LEAF)
def confined_random(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    fraction = runtime.state(Generators).current(runtime).next_fraction()
    return mathlib.scale_random(fraction, arguments)


@math.function("randomseed", args=[Int], stack_use=LEAF)
def confined_randomseed(runtime, seed):
    # type: (Runtime, int) -> W_Root
    runtime.state(Generators).current(runtime).seed(seed)
    return NO_VALUES


def _new_thread(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Thread
    thread = coroutines.new_thread(runtime, w_body)
    thread.is_confined = True
    return thread


@coroutine.function("create", args=[coroutinelib.check_body], stack_use=LEAF)
def confined_create(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Root
    return _new_thread(runtime, w_body)


@coroutine.function("wrap", args=[coroutinelib.check_body], stack_use=LEAF)
def confined_wrap(runtime, w_body):
    # type: (Runtime, W_Root) -> W_Root
    return coroutinelib.W_Wrapped(_new_thread(runtime, w_body))


@coroutine.function("running", args=[], stack_use=LEAF)
def confined_running(runtime):
    # type: (Runtime) -> W_Root
    return runtime.thread if runtime.thread.is_confined else None


class _W_ConfinedYield(coroutinelib.W_Yield):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        if not runtime.thread.is_confined:
            raise Fault(coroutines.CANNOT_YIELD)
        return coroutinelib.W_Yield.invoke(self, runtime, arguments)


coroutine.add("yield", _W_ConfinedYield)


class _RespectfulWalk(immutability.ImmutableWalk):
    def enters(self, w_table):
        # type: (W_Table) -> bool
        if w_table.is_immutable():
            return False
        if metatables.is_protected(w_table) and not w_table.w_metatable.is_immutable():
            raise BadArgument(1, frozen_copy.PROTECTED_REFUSAL)
        return True


@jit.dont_look_inside
def _make_immutable(w_value):
    # type: (W_Root) -> None
    immutability.raise_levels(_RespectfulWalk().run(w_value), IMMUTABLE)


@ujit.function("immutable", args=[Value])
def confined_immutable(w_value):
    # type: (W_Root) -> W_Root
    if not freezing.mark_in_trace(w_value, False):
        _make_immutable(w_value)
    return w_value
