"""How the dictionaries of the optimizer and the back end find a box."""
from typing import Any, Tuple

from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.resoperation import AbstractValue
from rpython.rlib.nonconst import NonConstant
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
