"""What the tracer remembers of the heap, kept where it is quick to find.

Most loads and stores are of inlined frames and new numbers, which nothing else can reach. Such an
object's box holds its parts itself. They move to RPython's dictionaries if the object escapes.
"""
from typing import Any, List

from rpython.jit.metainterp import heapcache, pyjitpl, quasiimmut
from rpython.jit.metainterp.heapcache import FieldUpdater, HeapCache
from rpython.jit.metainterp.history import Const, ConstInt, RefFrontendOp
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import IS_RPYTHON_0_2_1, add, change_if, original, replace

# Of a longer array, nothing is remembered until it escapes.
MAX_ITEMS = 256


class _Field(FieldUpdater):
    def __init__(self, field, earlier):
        # type: (Any, _Field) -> None
        self.field = field
        self.earlier = earlier
        self.currfieldbox = None  # type: Any

    def getfield_now_known(self, fieldbox):
        # type: (Any) -> None
        self.currfieldbox = fieldbox

    def setfield(self, fieldbox):
        # type: (Any) -> None
        self.currfieldbox = fieldbox


class _Items(object):
    def __init__(self, layout, length):
        # type: (Any, int) -> None
        self.layout = layout
        self.boxes = [None] * length  # type: List[Any]


def _own_field(owner, field):
    # type: (Any, Any) -> _Field
    assert isinstance(owner, RefFrontendOp)
    known = owner.own_fields
    while known is not None and known.field is not field:
        known = known.earlier
    if known is None:
        known = owner.own_fields = _Field(field, owner.own_fields)
    elif known.currfieldbox is not None:
        known.currfieldbox = heapcache.maybe_replace_with_const(known.currfieldbox)
    return known  # type: ignore


class _Stretches(object):
    count = 0


_stretches = _Stretches()


class Memory(HeapCache):
    def reset(self):
        # type: () -> None
        """Where a loop or a segment may begin."""
        HeapCache.reset(self)
        self.stretch = _stretches.count = _stretches.count + 1
        self.has_tested_validity = False

    def clear_caches(self, opnum, descr, argboxes):
        # type: (int, Any, List[Any]) -> None
        if rop.is_call(opnum):
            effects = descr.get_extra_info()
            if effects.check_can_invalidate() or not effects.check_is_elidable():
                self.has_tested_validity = False
        HeapCache.clear_caches(self, opnum, descr, argboxes)

    def getfield(self, box, descr):
        # type: (Any, Any) -> Any
        if self.is_unescaped(box):
            return _own_field(box, descr).currfieldbox
        return HeapCache.getfield(self, box, descr)

    def get_field_updater(self, box, descr):
        # type: (Any, Any) -> Any
        if self.is_unescaped(box):
            return _own_field(box, descr)
        return HeapCache.get_field_updater(self, box, descr)

    def getarrayitem(self, box, indexbox, descr):
        # type: (Any, Any, Any) -> Any
        if not self.is_unescaped(box):
            return HeapCache.getarrayitem(self, box, indexbox, descr)
        assert isinstance(box, RefFrontendOp)
        if box.own_items is None or not isinstance(indexbox, ConstInt):
            return None
        item = box.own_items.boxes[indexbox.value]
        return None if item is None else heapcache.maybe_replace_with_const(item)

    def getarrayitem_now_known(self, box, indexbox, fieldbox, descr):
        # type: (Any, Any, Any, Any) -> None
        if not self._keep_item(box, indexbox, fieldbox, descr):
            HeapCache.getarrayitem_now_known(self, box, indexbox, fieldbox, descr)

    def setarrayitem(self, box, indexbox, fieldbox, descr):
        # type: (Any, Any, Any, Any) -> None
        if not self._keep_item(box, indexbox, fieldbox, descr):
            HeapCache.setarrayitem(self, box, indexbox, fieldbox, descr)

    def _keep_item(self, array, index, item, layout):
        # type: (Any, Any, Any, Any) -> bool
        if not self.is_unescaped(array) or not isinstance(index, ConstInt):
            return False
        assert isinstance(array, RefFrontendOp)
        if array.own_items is None:
            length = self.arraylen(array)
            if not isinstance(length, ConstInt) or length.value > MAX_ITEMS:
                return True
            array.own_items = _Items(layout, length.value)
        array.own_items.boxes[index.value] = item
        return True

    def _escape_box(self, box):
        # type: (Any) -> None
        was_unescaped = self.is_unescaped(box)
        HeapCache._escape_box(self, box)
        if was_unescaped:
            self._publish(box)

    def _publish(self, owner):
        # type: (Any) -> None
        assert isinstance(owner, RefFrontendOp)
        known, items = owner.own_fields, owner.own_items
        owner.own_fields = owner.own_items = None
        while known is not None:
            if known.currfieldbox is not None:
                self.getfield_now_known(owner, known.field, known.currfieldbox)
            known = known.earlier
        if items is not None:
            for index, item in enumerate(items.boxes):
                if item is not None:
                    self.getarrayitem_now_known(owner, ConstInt(index), item, items.layout)


@change_if(IS_RPYTHON_0_2_1)
def keep_parts_with_their_boxes():
    # type: () -> None
    """RPython looks up each in two or three dictionaries, and searches them all at each call."""
    replace(pyjitpl, "HeapCache", Memory)
    replace(RefFrontendOp, "_attrs_",
            original(RefFrontendOp, "_attrs_") + ("own_fields", "own_items"))
    add(RefFrontendOp, "own_fields", None)
    add(RefFrontendOp, "own_items", None)


class RecordAssumptionsOnce(object):
    """RPython records each read of a field that seldom changes, with a guard. The optimizer keeps
    only the first guard after a call."""

    @arguments("box", "descr", "descr", "orgpc")
    def opimpl_record_quasiimmut_field(self, owner, field, watchers, own_position):
        # type: (Any, Any, Any, Any, int) -> None
        if not isinstance(owner, Const):
            MIFrame.opimpl_record_quasiimmut_field(self, owner, field, watchers, own_position)
            return
        tracer, memory = self.metainterp, self.metainterp.heapcache
        dependents = quasiimmut.get_current_qmut_instance(tracer.cpu, owner.getref_base(), watchers)
        if memory.has_tested_validity and dependents.last_stretch == memory.stretch:
            return
        dependents.last_stretch = memory.stretch
        tracer.history.record(rop.QUASIIMMUT_FIELD, [owner], None, quasiimmut.QuasiImmutDescr(
            tracer.cpu, owner.getref_base(), field, watchers))
        if not memory.has_tested_validity:
            memory.has_tested_validity = True
            tracer.generate_guard(rop.GUARD_NOT_INVALIDATED, resumepc=own_position)


@change_if(IS_RPYTHON_0_2_1)
def date_assumptions():
    # type: () -> None
    """Where `RecordAssumptionsOnce` notes that it has recorded one."""
    add(quasiimmut.QuasiImmut, "last_stretch", 0)
