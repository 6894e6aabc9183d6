"""How operations are written to a recording, and read back."""
from typing import Any, List

from rpython.jit.metainterp import opencoder
from rpython.jit.metainterp.history import Const, FrontendOp
from rpython.jit.metainterp.opencoder import TAGBOX, TAGCONSTPTR, Trace, TraceIterator
from rpython.jit.metainterp.pyjitpl import arguments
from rpython.jit.metainterp.resoperation import (
    GuardResOp, ResOperation, oparity, opclasses, opwithdescr, rop)
from rpython.rlib.objectmodel import always_inline
from rpython.rtyper.lltypesystem import lltype, rffi

from toolchain.changes import IS_RPYTHON_0_2_1, change_if, original, replace, replaces

# Each label starts a new recording, which would clear a large buffer.
FIRST_WORDS = 1024
_HAS_RESULT = [kind is not None and kind.type != "v" for kind in opclasses]


@always_inline
def word_at(operations, offset):
    # type: (Any, int) -> int
    """Of the next operation of a TraceIterator: its kind, its operands, and its descriptor."""
    return rffi.cast(lltype.Signed, operations.trace._ops[operations.pos + offset])  # type: ignore


def descriptor_for(operations, word):
    # type: (Any, int) -> Any
    if word <= operations.all_descr_len:
        return None if word == 0 else operations.metainterp_sd.all_descrs[word - 1]
    return operations.trace._descrs[word - operations.all_descr_len - 1]


@always_inline
def _append(recording, word):
    # type: (Any, int) -> None
    recording._ops[recording._pos] = rffi.cast(opencoder.BigModel.STORAGE_TP, word)
    recording._pos += 1


@change_if(IS_RPYTHON_0_2_1)
def list_constants_as_they_come():
    # type: () -> None
    """RPython looks for an earlier equal, by address, and makes a new box for each use."""
    begin = original(Trace, "__init__")

    @replaces(Trace)
    def __init__(recording, inputs, jit_data):
        # type: (Any, List[Any], Any) -> None
        begin(recording, inputs, jit_data)
        recording.constants = []

    @replaces(Trace)
    def _encode(recording, box):
        # type: (Any, Any) -> int
        if isinstance(box, FrontendOp):
            return opencoder.tag(TAGBOX, box.get_position())  # type: ignore
        assert isinstance(box, Const)
        recording.constants.append(box)
        return opencoder.tag(TAGCONSTPTR, len(recording.constants) - 1)  # type: ignore

    @replaces(TraceIterator)
    def _untag(operations, word):
        # type: (Any, int) -> Any
        kind, number = opencoder.untag(word)
        return operations._get(number) if kind == TAGBOX else operations.trace.constants[number]

    replace(opencoder.BigModel, "INIT_SIZE", FIRST_WORDS)


@change_if(IS_RPYTHON_0_2_1)
def write_whole_operations():
    # type: () -> None
    """RPython tests for room and for the end at each word, and grows a list of operands."""

    @replaces(Trace)
    def record_op(recording, kind, operands, descr=None):
        # type: (Any, int, List[Any], Any) -> int
        while recording._pos + len(operands) + 3 > len(recording._ops):
            recording._ops = recording._ops + recording._ops
        _append(recording, kind)
        if oparity[kind] < 0:
            _append(recording, len(operands))
        for operand in operands:
            _append(recording, recording._encode(operand))
        if opwithdescr[kind]:  # that of a guard becomes the number of its snapshot
            _append(recording, 0 if descr is None else recording._encode_descr(descr))
        position = recording._index
        recording._count += 1
        recording._index += int(_HAS_RESULT[kind])
        return position  # type: ignore

    @replaces(TraceIterator)
    def next(operations):
        # type: (Any) -> Any
        if operations.done():
            raise IndexError
        kind, offset = word_at(operations, 0), 1
        count = oparity[kind]
        if count < 0:
            count, offset = word_at(operations, 1), 2
        operands = [None] * count  # type: List[Any]
        for i in range(count):
            operands[i] = operations._untag(word_at(operations, offset + i))
        last_word = word_at(operations, offset + count) if opwithdescr[kind] else 0
        operations.pos += offset + count + int(opwithdescr[kind])
        operations._count += 1
        if rop.is_guard(kind):
            operation = ResOperation(kind, operands)
            assert isinstance(operation, GuardResOp)
            operation.rd_resume_position = last_word
        else:
            operation = ResOperation(kind, operands, descriptor_for(operations, last_word))
        if _HAS_RESULT[kind]:
            operations._cache[operations._index] = operation
            operations._index += 1
        return operation


class LeaveOutInliningMarks(object):
    """They serve only vmprof, which is not linked in."""

    def enter_portal_frame(self, driver_index, unique_id):
        # type: (Any, int, int) -> None
        pass

    def leave_portal_frame(self, driver_index):
        # type: (Any, int) -> None
        pass


class WriteOnlyTheChangedRegister(object):
    """At each store into the outermost frame, RPython writes all of that frame."""

    @arguments("box", "box", "descr", "orgpc")
    def opimpl_setfield_vable_i(self, owner, value, field, own_position):
        # type: (Any, Any, Any, Any, int) -> None
        if self._nonstandard_virtualizable(own_position, owner, field):
            self._opimpl_setfield_gc_any(owner, value, field)
            return
        tracer = self.metainterp
        tracer.virtualizable_boxes[self._get_virtualizable_field_index(field)] = value
        tracer.cpu.bh_setfield_gc_i(owner.getref_base(), value.getint(), field)

    @arguments("box", "box", "box", "descr", "descr", "orgpc")
    def opimpl_setarrayitem_vable_r(self, owner, index, value, field, layout, own_position):
        # type: (Any, Any, Any, Any, Any, Any, int) -> None
        if self._nonstandard_virtualizable(own_position, owner, field):
            self._opimpl_setarrayitem_gc_any(
                self.opimpl_getfield_gc_r(owner, field), index, value, layout)
            return
        tracer = self.metainterp
        tracer.virtualizable_boxes[
            self._get_arrayitem_vable_index(own_position, field, index)] = value
        tracer.cpu.bh_setarrayitem_gc_r(tracer.cpu.bh_getfield_gc_r(owner.getref_base(), field),
                                        index.getint(), value.getref_base(), layout)
