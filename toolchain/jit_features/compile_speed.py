"""Changes that make tracing and optimizing quicker, and leave the code as it was."""
from typing import Any, List, Tuple

from rpython.jit.backend.llsupport.regalloc import RegisterManager
from rpython.jit.metainterp import executor
from rpython.jit.metainterp.opencoder import TraceIterator
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.pyjitpl import MIFrame
from rpython.jit.metainterp.resoperation import AbstractValue, rop
from rpython.rlib.nonconst import NonConstant
from rpython.rlib.objectmodel import specialize
from rpython.rtyper.annlowlevel import cast_gcref_to_instance
from rpython.rtyper.lltypesystem import llmemory, lltype
from rpython.rtyper.rclass import InstanceRepr
from rpython.rtyper.rdict import AbstractDictRepr

from toolchain.changes import IS_RPYTHON_0_2_1, add, change_if, original, replace, replaces

_last_serial = lltype.malloc(lltype.Struct("serials", ("value", lltype.Signed)), flavor="raw",
                             immortal=True, zero=True)


def ll_serial(box):
    # type: (Any) -> int
    if not box:
        return 0
    if box.inst_serial == 0:
        box.inst_serial = _last_serial.value = _last_serial.value + 1
    return box.inst_serial  # type: ignore


def _is_box(representation):
    # type: (Any) -> bool
    definition = getattr(representation, "classdef", None)
    return (isinstance(representation, InstanceRepr) and definition is not None and
            issubclass(definition.classdesc.pyobj, AbstractValue))


@change_if(IS_RPYTHON_0_2_1)
def hash_boxes_by_serial():
    # type: () -> None
    """The optimizer and the back end look up every box in dictionaries. The hash of a young object
    is the place that the collector sets aside for it, which takes a search to find."""
    pick_key = original(AbstractDictRepr, "pickkeyrepr")
    hash_function = original(InstanceRepr, "get_ll_hash_function")
    create_optimizer = original(Optimizer, "__init__")

    @replaces(AbstractDictRepr)
    def pickkeyrepr(dictionary, key):
        # type: (Any, Any) -> Tuple[Any, Any]
        if dictionary.custom_eq_hash or not _is_box(key):
            return pick_key(dictionary, key)  # type: ignore
        base = key
        while base.classdef.classdesc.pyobj is not AbstractValue:
            base.setup()
            base = base.rbase
        return key, base

    def get_hash_function(representation):
        # type: (Any) -> Any
        is_base = _is_box(representation) and (
            representation.classdef.classdesc.pyobj is AbstractValue)
        return ll_serial if is_base else hash_function(representation)

    @replaces(Optimizer)
    def __init__(optimizer, jit_data, driver, passes=None):
        # type: (Any, Any, Any, Any) -> None
        if NonConstant(False):  # a field exists only if RPython code uses it
            cast_gcref_to_instance(AbstractValue, lltype.nullptr(llmemory.GCREF.TO)).serial += 1
        create_optimizer(optimizer, jit_data, driver, passes)

    replace(InstanceRepr, "get_ll_hash_function", get_hash_function)
    replace(InstanceRepr, "get_ll_fasthash_function", get_hash_function)
    replace(AbstractValue, "_attrs_", ("serial",))
    add(AbstractValue, "serial", 0)


@change_if(IS_RPYTHON_0_2_1)
def call_without_recording():
    # type: () -> None
    """Most calls are elidable and of constants. RPython records those, and takes them back."""
    record_call = original(MIFrame, "execute_varargs")

    @replaces(MIFrame)
    @specialize.arg(1)
    def execute_varargs(frame, kind, boxes, descr, may_raise, pure):
        # type: (Any, int, List[Any], Any, bool, bool) -> Any
        tracer = frame.metainterp
        if kind != rop.CALL_I and kind != rop.CALL_R and kind != rop.CALL_F:
            return record_call(frame, kind, boxes, descr, may_raise, pure)
        if not pure or not tracer._all_constants_varargs(boxes):
            return record_call(frame, kind, boxes, descr, may_raise, pure)
        tracer.clear_exception()
        value = executor.execute_varargs(tracer.cpu, tracer, kind, boxes, descr)
        if not tracer.last_exc_value:
            return executor.wrap_constant(value)
        result = tracer._record_helper_nonpure_varargs(kind, value, descr, boxes[:])
        frame.make_result_of_lastop(result)
        tracer.handle_possible_exception()
        return result


@change_if(IS_RPYTHON_0_2_1)
def skip_needless_passes():
    # type: () -> None
    """One finds which operations could be freed a little earlier, and one only checks."""

    @replaces(TraceIterator)
    def get_dead_ranges(operations):
        # type: (Any) -> List[int]
        return [0] * (operations.trace._index + 2)

    @replaces(RegisterManager)
    def _check_invariants(registers):
        # type: (Any) -> None
        pass
