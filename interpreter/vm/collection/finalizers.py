"""`__gc`. Each object is finalized at most once, and the newest of those that died goes first.

A refusal of memory must not cost an object its finalizer. So the lists are kept on an overdraft,
each finalizer begins on one, and the error comes between two finalizers.
"""
import weakref
from typing import Dict, List

from rpython.rlib import jit
from rpython.rlib.rshrinklist import AbstractShrinkList

from interpreter.memory import heap, weak_lists
from interpreter.objects import doomed
from interpreter.objects.cdata import W_Cdata
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import W_Function, W_Userdata
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.shapes import ShapeTree
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import HAS_FINALIZER, MADE_FOR_PROXY
from interpreter.objects.values import W_Root
from interpreter.process import attention, overdraft
from interpreter.vm.calls import reentry
from interpreter.vm.collection import weak_tables
from interpreter.vm.runtime import Runtime, RuntimeState

GC = intern("__gc")
OVERDRAFT_BYTES = 256 << 10


class _Living(AbstractShrinkList):
    def must_keep(self, reference):
        # type: (weakref.ReferenceType[W_Root]) -> bool
        w_object = reference()
        return w_object is not None and not w_object.is_finalized()


class Finalizers(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.living = _Living()
        self.deaths_since_pruning = 0
        self.pending = []  # type: List[W_Root]
        # Finalizers wait while this is positive.
        self.holds = 0

    def note_deaths(self, count):
        # type: (int) -> None
        self.deaths_since_pruning += count
        if 2 * self.deaths_since_pruning > len(self.living.items()):
            self.deaths_since_pruning = 0
            weak_lists.prune(self.living)

    def close(self, runtime):
        # type: (Runtime) -> None
        """As in the reference, errors are ignored, and what finalizers create is not finalized."""
        self.holds += 1
        former = overdraft.begin(overdraft.UNLIMITED)
        try:
            for w_object in [reference() for reference in self.living.items()]:
                if w_object is not None:
                    doomed.add(w_object)
        finally:
            overdraft.end(former)
        _distribute()
        batch = self.pending
        self.pending = []
        while batch:
            try:
                _finalize(runtime, batch.pop())
            except LuaError:
                pass
        if runtime.shapes in _owners:
            del _owners[runtime.shapes]


# An object has no pointer to its runtime, but the shape of its metatable leads there.
_owners = {}  # type: Dict[ShapeTree, Finalizers]
# By identity, for runtimes that share data, and so metatables.
_sharing_owners = {}  # type: Dict[int, Finalizers]


@jit.dont_look_inside
def register_table(runtime, w_table):
    # type: (Runtime, W_Table) -> None
    """For a table whose new metatable has `__gc`."""
    if not w_table.flags & HAS_FINALIZER:
        w_table.flags |= HAS_FINALIZER
        _register(runtime, w_table, True)


@jit.dont_look_inside
def register_userdata(runtime, w_userdata, w_metatable):
    # type: (Runtime, W_Userdata, W_Table) -> None
    """For any userdata with a metatable, since `__gc` is looked up only when it dies."""
    if not w_userdata.has_finalizer:
        w_userdata.has_finalizer = True
        _register(runtime, w_userdata, bool(w_metatable.flags & MADE_FOR_PROXY) or
                  w_metatable.get_string(GC) is not None)


def register_cdata(runtime, w_cdata):
    # type: (Runtime, W_Cdata) -> None
    _register(runtime, w_cdata, True)


def _register(runtime, w_object, may_own_more):
    # type: (Runtime, W_Root, bool) -> None
    former = overdraft.begin(overdraft.UNLIMITED)
    try:
        _enrol(runtime, w_object)
        if may_own_more:
            heap.note_mortal()
    finally:
        overdraft.end(former)


def _enrol(runtime, w_object):
    # type: (Runtime, W_Root) -> None
    assert w_object is not None
    finalizers = runtime.state(Finalizers)
    if not runtime.has_finalizers:
        runtime.has_finalizers = True
        _owners[runtime.shapes] = finalizers
        runtime.await_garbage()
        heap.watch()
        attention.raise_flag()
    if runtime.shares_data:
        _sharing_owners[w_object.identity()] = finalizers
    finalizers.living.append(weakref.ref(w_object))
    doomed.enrol(w_object)


def _metatable(w_object):
    # type: (W_Root) -> W_Table
    if isinstance(w_object, W_Table):
        return w_object.w_metatable
    assert isinstance(w_object, W_Userdata)
    return w_object.w_metatable


def _shapes_of_owner(w_object):
    # type: (W_Root) -> ShapeTree
    if isinstance(w_object, W_Cdata):
        return w_object.mortality().shapes
    w_metatable = _metatable(w_object)
    return None if w_metatable is None else w_metatable.shape.tree


def _finalizer_of(w_object):
    # type: (W_Root) -> W_Root
    if isinstance(w_object, W_Cdata):
        return w_object.mortality().w_finalizer
    w_metatable = _metatable(w_object)
    return None if w_metatable is None else w_metatable.get_string(GC)


def _distribute():
    # type: () -> None
    former = overdraft.begin(overdraft.UNLIMITED)
    try:
        for w_object in doomed.waiting.objects:
            shapes = _shapes_of_owner(w_object)
            if w_object.identity() in _sharing_owners:
                _sharing_owners.pop(w_object.identity()).pending.append(w_object)
            elif shapes is not None and shapes in _owners:
                _owners[shapes].pending.append(w_object)
    finally:
        del doomed.waiting.objects[:]
        overdraft.end(former)


def _finalize(runtime, w_object):
    # type: (Runtime, W_Root) -> None
    w_finalizer = _finalizer_of(w_object)
    if isinstance(w_object, W_Table) and isinstance(w_finalizer, W_Function) and (
            w_finalizer.is_foreign()):
        return  # C that was written for Lua 5.1 takes its argument for a userdata.
    if w_finalizer is not None:
        former = overdraft.begin(OVERDRAFT_BYTES)
        try:
            reentry.call_protected(runtime, w_finalizer, [w_object], None)
        finally:
            overdraft.end(former)


@jit.dont_look_inside
def run_pending(runtime):
    # type: (Runtime) -> None
    """An error in a finalizer comes out of here, and the others run at the next safepoint."""
    doomed.take_from_collector()
    if doomed.waiting.objects:
        _distribute()
    finalizers = runtime.state(Finalizers)
    if finalizers.holds > 0 or not finalizers.pending:
        return
    batch = finalizers.pending
    finalizers.note_deaths(len(batch))
    finalizers.pending = []
    finalizers.holds += 1
    try:
        while batch:
            weak_tables.before_refusal()
            check_interrupt()
            _finalize(runtime, batch.pop())
    finally:
        finalizers.holds -= 1
        _put_back(finalizers, batch)


def _put_back(finalizers, batch):
    # type: (Finalizers, List[W_Root]) -> None
    former = overdraft.begin(overdraft.UNLIMITED)
    try:
        finalizers.pending.extend(batch)
    finally:
        overdraft.end(former)
    if finalizers.pending:
        attention.raise_flag()


def hold(runtime):
    # type: (Runtime) -> None
    runtime.state(Finalizers).holds += 1


def release(runtime):
    # type: (Runtime) -> None
    finalizers = runtime.state(Finalizers)
    finalizers.holds -= 1
    if finalizers.pending:
        attention.raise_flag()
