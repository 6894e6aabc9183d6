"""Allocators of states that live in the machine of their data state.

Each has an *account*, which is in force while a call into the state runs, and is charged for what
the heap grows by meanwhile. A cycle frees the garbage of all, so after one the state is measured.
"""
from typing import Any, Callable, List

from rpython.rlib import rgc
from rpython.rlib.objectmodel import dont_inline

from interpreter.memory import heap
from interpreter.memory.ledger import ledger
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import SEALED
from interpreter.process import allowance, native
from interpreter.vm.collection.families import Ties
from interpreter.vm.runtime import Runtime, RuntimeState

Function = Callable[..., Any]

# In place of the address of a `struct allowance`, as in allowance.c.
MACHINE = 0
NOBODY = 1


class Account(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.address = MACHINE
        self.sweeps_when_measured = -1


class _InForce(object):
    def __init__(self):
        # type: () -> None
        self.address = MACHINE
        # Those of the calls under way, which fibers may end in any order.
        self.entered = [MACHINE]


_in_force = _InForce()


def metered(function):
    # type: (Function) -> Function
    """For an entry that runs Lua code, or allocates much."""
    def wrapper(stack, *arguments):
        # type: (Any, Any) -> Any
        runtime = stack.runtime
        if not runtime.shares_data and _in_force.address == MACHINE:
            return function(stack, *arguments)
        address = _enter(runtime)
        try:
            return function(stack, *arguments)
        finally:
            _leave(runtime, address)
    wrapper.__name__ = function.__name__
    wrapper.is_metered = True  # type: ignore
    return wrapper


@dont_inline
def _enter(runtime):
    # type: (Runtime) -> int
    address = runtime.state(Account).address
    _in_force.entered.append(address)
    _switch_to(address)
    _correct(runtime)
    return address


@dont_inline
def _leave(runtime, address):
    # type: (Runtime, int) -> None
    _switch_to(address)
    _correct(runtime)
    entered = _in_force.entered
    place = len(entered) - 1
    while entered[place] != address:
        place -= 1
    del entered[place]
    _switch_to(entered[-1])


def _switch_to(address):
    # type: (int) -> None
    if address != _in_force.address:
        heap_bytes = 0
        if native.is_metering(_in_force.address) or native.is_metering(address):
            heap.empty_nursery()
            heap_bytes = heap.old_bytes()
        native.switch_allowance(address, heap_bytes)
        _in_force.address = address


def _correct(runtime):
    # type: (Runtime) -> None
    """Not while Lua code runs, since compiled frames cannot be measured."""
    if not native.is_metering(_in_force.address) or runtime.top() is not None:
        return
    account = runtime.state(Account)
    if account.sweeps_when_measured != ledger().sweeps:
        _switch_to(NOBODY)
        try:
            native.correct_allowance(account.address, _own_bytes(runtime))
            account.sweeps_when_measured = ledger().sweeps
        except MemoryError:
            pass  # The estimate stands.
        _switch_to(account.address)
        allowance.covers_heap()


def _own_bytes(runtime):
    # type: (Runtime) -> int
    others = [rgc.cast_instance_to_gcref(runtime.shapes.founder),
              rgc.cast_instance_to_gcref(runtime.shapes.snapshots)]  # type: List[Any]
    for member in runtime.state(Ties).members:
        if member is not runtime:
            others.append(rgc.cast_instance_to_gcref(member))
            others.append(rgc.cast_instance_to_gcref(member.state(Ties).w_first_globals))
    return heap.bytes_reached(rgc.cast_instance_to_gcref(runtime), others, _is_sealed)


def _is_sealed(reference):
    # type: (Any) -> bool
    w_table = rgc.try_cast_gcref_to_instance(W_Table, reference)
    return w_table is not None and w_table.level() == SEALED
