"""Moves tables down the levels: frozen, immutable, sealed."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Function
from interpreter.objects.immutable.graph_walk import GraphWalk
from interpreter.objects.immutable.tstate import W_TState
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import (
    FROZEN, IMMUTABLE, READ_ONLY, SEALED, SERVES_FROZEN)
from interpreter.objects.values import W_Root

THREAD_REFUSAL = 'attempt to make immutable an object of unsupported type "thread"'


def is_thread(w_value):
    # type: (W_Root) -> bool
    return w_value is not None and w_value.type_name() == "thread"


def _is_marked_immutable(w_value):
    # type: (W_Root) -> bool
    return w_value.is_immutable() if isinstance(w_value, W_Table) else not is_thread(w_value)


def holds_only_immutables(w_table):
    # type: (W_Table) -> bool
    position = traversal.first_object_position(w_table)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        if not _is_marked_immutable(w_key) or not _is_marked_immutable(w_value):
            return False
        position = traversal.next_position(w_table, position + 1)
    return _is_marked_immutable(w_table.w_metatable)


def freeze(w_table):
    # type: (W_Table) -> None
    w_table.raise_level(FROZEN, w_table.shape.as_read_only())
    w_metatable = w_table.w_metatable
    if w_metatable is not None and not w_metatable.flags & (READ_ONLY | SERVES_FROZEN):
        w_metatable.flags |= SERVES_FROZEN


class ImmutableWalk(GraphWalk):
    def enters(self, w_table):
        # type: (W_Table) -> bool
        return not w_table.is_immutable()

    def meet(self, w_value):
        # type: (W_Root) -> None
        if is_thread(w_value):
            raise LibraryError(THREAD_REFUSAL)


class _StateWalk(GraphWalk):
    """Looks for anything in a tstate that is not immutable."""

    def __init__(self):
        # type: () -> None
        GraphWalk.__init__(self)
        self.is_immutable = True

    def enters(self, w_table):
        # type: (W_Table) -> bool
        if w_table.is_immutable():
            return False
        if not isinstance(w_table, W_TState):
            self.is_immutable = False
        return self.is_immutable

    def meet(self, w_value):
        # type: (W_Root) -> None
        if is_thread(w_value):
            self.is_immutable = False


def is_immutable(w_table):
    # type: (W_Table) -> bool
    """A tstate becomes immutable with the last of its contents, so its flag may lag behind."""
    return w_table.is_immutable() or (isinstance(w_table, W_TState) and _settle(w_table))


@jit.dont_look_inside
def _settle(w_state):
    # type: (W_Table) -> bool
    walk = _StateWalk()
    states = walk.run(w_state)
    if walk.is_immutable:
        raise_levels(states, IMMUTABLE)
    return walk.is_immutable


class _SealingWalk(GraphWalk):
    def enters(self, w_table):
        # type: (W_Table) -> bool
        return w_table.level() != SEALED

    def meet(self, w_value):
        # type: (W_Root) -> None
        if isinstance(w_value, W_LightUserdata):
            return
        name = w_value.type_name()
        if name == "thread" or name == "userdata" or name == "cdata":
            raise LibraryError('attempt to seal an object of unsupported type "%s"' % name)
        if isinstance(w_value, W_Function) and w_value.upvalue_count() > 0:
            raise LibraryError("attempt to seal a function with upvalues")


def raise_levels(tables, level):
    # type: (List[W_Table], int) -> None
    # Making a shape can run out of memory, so all are made before the first table changes.
    for w_table in tables:
        w_table.shape.as_read_only()
    for w_table in tables:
        w_table.raise_level(level, w_table.shape.as_read_only())


@jit.dont_look_inside
def make_immutable(w_value):
    # type: (W_Root) -> None
    raise_levels(ImmutableWalk().run(w_value), IMMUTABLE)


@jit.dont_look_inside
def seal(w_value, kept_alive):
    # type: (W_Root, List[W_Root]) -> List[W_Table]
    """Returns the tables that it has newly sealed. `kept_alive` gets values that hold them all."""
    tables = _SealingWalk().run(w_value)
    if tables or isinstance(w_value, W_Function):
        kept_alive.append(w_value)
    raise_levels(tables, SEALED)
    return tables
