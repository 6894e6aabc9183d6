"""Empties all that a closed runtime holds.

The JIT's counters go on referring to functions that were once hot, and through them to their
runtime. After this, they keep only bytecode alive.
"""
from typing import List

from interpreter.capi.blocks import NO_BYTES, W_Block
from interpreter.capi.c_functions import W_CFunction
from interpreter.objects.functions import W_Function, W_LuaFunction, W_Userdata
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import SEALED
from interpreter.objects.values import W_Root
from interpreter.vm.collection import sealed_data
from interpreter.vm.collection.families import Ties
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread


def dismantle(runtime):
    # type: (Runtime) -> None
    """A data state waits for the last of those that share its data."""
    while runtime is not None:
        ties = runtime.state(Ties)
        ties.holds -= 1
        if ties.holds > 0:
            break
        ties.members.remove(runtime)
        if ties.data_state is None:
            _empty_all(runtime)
        else:
            _empty_roots(runtime, ties.w_first_globals)
        runtime = ties.data_state


def _empty_roots(runtime, w_globals):
    # type: (Runtime, W_Table) -> None
    """What they lead to may be in use in another state."""
    sealed_data.release(runtime)
    runtime.states = []
    runtime.main_thread.w_globals = w_globals
    runtime.main_thread.c_api_stack.truncate(0)
    for w_table in [w_globals, runtime.w_registry, runtime.w_loaded]:
        if w_table.level() != SEALED:
            _empty_table(w_table, [])


def _empty_all(runtime):
    # type: (Runtime) -> None
    """What has been emptied leads nowhere, so nothing needs marking as visited."""
    pending = [runtime.main_thread, runtime.w_registry, runtime.w_loaded]  # type: List[W_Root]
    for w_metatable in runtime.type_metatables:
        pending.append(w_metatable)
    sealed_data.release(runtime)
    runtime.states = []
    while pending:
        w_value = pending.pop()
        if isinstance(w_value, W_Table):
            _empty_table(w_value, pending)
        elif isinstance(w_value, W_Function):
            _empty_function(w_value, pending)
        elif isinstance(w_value, W_Userdata):
            _empty_userdata(w_value, pending)
        elif isinstance(w_value, W_Thread):
            _empty_thread(w_value, pending)


def _empty_table(w_table, pending):
    # type: (W_Table, List[W_Root]) -> None
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        pending.append(w_key)
        pending.append(w_value)
        position = traversal.next_position(w_table, position + 1)
    pending.append(w_table.w_metatable)
    if w_table.shape.namespace is not None:
        # Inline caches refer to the bindings themselves.
        for slot in range(w_table.shape.key_count()):
            w_table.binding_at(slot).write(None)
    w_table.reset_fields(w_table.shape.tree.empty)
    w_table.reset_array(0)
    w_table.hash_part = None
    w_table.w_metatable = None


def _empty_function(w_function, pending):
    # type: (W_Function, List[W_Root]) -> None
    pending.append(w_function.w_environment)
    w_function.w_environment = None
    if isinstance(w_function, W_LuaFunction):
        for w_cell in w_function.cells:
            pending.append(w_cell.w_stored)
            w_cell.w_stored = None
    elif isinstance(w_function, W_CFunction):
        for i in range(len(w_function.upvalues)):
            pending.append(w_function.upvalues[i])
            w_function.upvalues[i] = None


def _empty_userdata(w_userdata, pending):
    # type: (W_Userdata, List[W_Root]) -> None
    pending.append(w_userdata.w_metatable)
    pending.append(w_userdata.w_environment)
    w_userdata.w_metatable = w_userdata.w_environment = None
    if isinstance(w_userdata, W_Block):
        w_userdata.bytes = NO_BYTES


def _empty_thread(thread, pending):
    # type: (W_Thread, List[W_Root]) -> None
    pending.append(thread.w_globals)
    if thread.c_api_stack is not None:
        for w_value in thread.c_api_stack.items:
            pending.append(w_value)
    thread.w_globals = None
    thread.c_api_stack = None
    thread.innermost = None
    thread.hook = None
