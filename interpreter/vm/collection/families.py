"""Runtimes that share sealed data: a *data state*, and those that were made over it.

They live in one heap. Each has its own globals, stack and compiled code, but the environment of a
shared function can carry any value from one to another. So they intern snapshots together, and what
a closed one has made stays usable.
"""
from typing import List

from interpreter.objects.tables.table import W_Table
from interpreter.vm.collection import sealed_data
from interpreter.vm.runtime import Runtime, RuntimeState


class Ties(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.data_state = None  # type: Runtime
        self.w_root = None  # type: W_Table
        self.w_first_globals = runtime.main_thread.w_globals
        # One while it is open, and one for each runtime whose data state it is.
        self.holds = 1
        # The same list in the whole family.
        self.members = [runtime]


def members_with(runtime):
    # type: (Runtime) -> List[Runtime]
    return runtime.state(Ties).members if runtime.shares_data else [runtime]


def _begin_sharing(runtime):
    # type: (Runtime) -> Ties
    ties = runtime.state(Ties)
    if not runtime.shares_data:
        runtime.shares_data = True
        runtime.invalidate_traces()
    return ties


def set_root(runtime, w_root):
    # type: (Runtime, W_Table) -> None
    runtime.state(Ties).w_root = w_root


def sealed_root(owner):
    # type: (Runtime) -> W_Table
    w_root = owner.state(Ties).w_root
    sealed_data.seal(owner, w_root)
    return w_root


def root_for(runtime):
    # type: (Runtime) -> W_Table
    """That of its data state, or else its own, or None."""
    ties = runtime.state(Ties)
    return ties.w_root if ties.data_state is None else sealed_root(ties.data_state)


def new_runtime(data_state):
    # type: (Runtime) -> Runtime
    """It does not hold its data state until `join`."""
    sealed_root(data_state)
    runtime = Runtime(data_state.shapes)
    _begin_sharing(runtime).data_state = data_state
    return runtime


def join(runtime):
    # type: (Runtime) -> None
    ties = runtime.state(Ties)
    elder_ties = _begin_sharing(ties.data_state)
    elder_ties.members.append(runtime)
    elder_ties.holds += 1
    ties.members = elder_ties.members
    if runtime.shapes.founder.has_modes:
        runtime.await_garbage()
