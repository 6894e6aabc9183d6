"""Repairs to what the tracer remembers of the heap.

The tracer leaves out a load whose result it remembers, and a store of the value that it believes to
be there. A stale belief ends the process if a field is read, and otherwise gives wrong code.
"""
from typing import Any

from rpython.jit.metainterp.heapcache import FieldUpdater, HeapCache
from rpython.jit.metainterp.history import Const
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments
from rpython.jit.metainterp.resoperation import rop
from rpython.rlib.objectmodel import specialize

from jit.trace.labels.tracer_parts import descriptors
from toolchain.changes import backport, original, replaces


class TolerateFilledCaches(object):
    """An elidable call may fill a cache, such as the hash of a string. What the tracer remembers of
    it is still good enough, but it would end the process on noticing the change."""

    @specialize.arg(1, 4)
    def _opimpl_getfield_gc_any_pureornot(self, opnum, box, field, kind):
        # type: (Any, int, Any, Any, str) -> Any
        names = descriptors(self.metainterp.staticdata)
        if field is names.hash or field is names.kin or field is names.cached_slots:
            remembered = self.metainterp.heapcache.get_field_updater(box, field).currfieldbox
            if remembered is not None:
                return remembered
        return MIFrame._opimpl_getfield_gc_any_pureornot(self, opnum, box, field, kind)

    @arguments("box", "box", "descr")
    def opimpl_getarrayitem_gc_i(self, array, index, layout):
        # type: (Any, Any, Any, Any) -> Any
        if layout is descriptors(self.metainterp.staticdata).cached_slot:
            return self.execute_with_descr(rop.GETARRAYITEM_GC_I, layout, array, index)
        return MIFrame.opimpl_getarrayitem_gc_i(self, array, index, layout)


@backport("2bfa545bc4c")
def notice_stores_into_constants():
    # type: () -> None
    """The tracer remembers nothing of a constant object, so it ignores stores into one. But a
    variable whose field it remembers may be the same object."""
    find_updater = original(HeapCache, "get_field_updater")

    class ConstantUpdater(FieldUpdater):
        def getfield_now_known(self, value):
            # type: (Any) -> None
            pass

        def setfield(self, value):
            # type: (Any) -> None
            self.cache._clear_cache_on_write(False)

    @replaces(HeapCache)
    def get_field_updater(memory, owner, field):
        # type: (Any, Any, Any) -> Any
        if isinstance(owner, Const) and field in memory.heap_cache:
            return ConstantUpdater(owner, memory.heap_cache[field], None)
        return find_updater(memory, owner, field)


@backport("7de86932792")
def allow_constant_frames():
    # type: () -> None
    """The tracer marks each frame that is not the traced one, and aborts if that is a constant."""
    mark = original(HeapCache, "nonstandard_virtualizables_now_known")

    @replaces(HeapCache)
    def nonstandard_virtualizables_now_known(memory, frame):
        # type: (Any, Any) -> None
        if not isinstance(frame, Const):
            mark(memory, frame)
