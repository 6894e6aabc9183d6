"""The metatables that `ffi.metatype` ties to types, and the finalizers of cdata."""
from typing import Dict

from rpython.rlib import jit

from interpreter.ffi.data.values import W_Located
from interpreter.ffi.types.compatibility import referent
from interpreter.ffi.types.model import Complex, CType, Function, Pointer, Record, Vector
from interpreter.objects.cdata import Mortality
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.collection import finalizers
from interpreter.vm.runtime import Runtime, RuntimeState
from interpreter.vm.speculation import loads


class Metatypes(RuntimeState):
    """A struct belongs to one runtime, and holds its own. These types are shared."""
    _immutable_fields_ = ["of_numbers?", "w_of_callbacks?"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.of_numbers = _Tables({})
        self.w_of_callbacks = None  # type: W_Table


class _Tables(object):
    def __init__(self, by_type):
        # type: (Dict[CType, W_Table]) -> None
        self.by_type = by_type

    @jit.elidable
    def find(self, plain):
        # type: (CType) -> W_Table
        return self.by_type.get(plain, None)


def may_have_metatable(plain):
    # type: (CType) -> bool
    return isinstance(plain, Record) or isinstance(plain, Complex) or isinstance(plain, Vector)


def metatable_of(runtime, ctype):
    # type: (Runtime, CType) -> W_Table
    """A pointer or a reference has that of its target."""
    plain = referent(ctype)
    if isinstance(plain, Pointer):
        plain = plain.target.plain
        if isinstance(plain, Function):
            return runtime.state(Metatypes).w_of_callbacks
    if isinstance(plain, Record):
        return plain.w_metatable
    return runtime.state(Metatypes).of_numbers.find(plain) if may_have_metatable(plain) else None


def metamethod(runtime, ctype, w_name):
    # type: (Runtime, CType, W_String) -> W_Root
    w_metatable = metatable_of(runtime, ctype)
    return None if w_metatable is None else loads.field(w_metatable, w_name)


@jit.dont_look_inside
def set_metatable(runtime, plain, w_metatable):
    # type: (Runtime, CType, W_Table) -> None
    metatables.make_class(w_metatable)
    if isinstance(plain, Record):
        plain.w_metatable = w_metatable
    else:
        state = runtime.state(Metatypes)
        by_type = state.of_numbers.by_type.copy()
        by_type[plain] = w_metatable
        state.of_numbers = _Tables(by_type)


@jit.dont_look_inside
def set_finalizer(runtime, w_cdata, w_finalizer):
    # type: (Runtime, W_Located, W_Root) -> None
    """nil removes it."""
    mortality = w_cdata.own_mortality
    if mortality is not None and not mortality.is_finalized:
        mortality.w_finalizer = w_finalizer
    elif w_finalizer is not None:
        w_cdata.own_mortality = Mortality(runtime.shapes, w_finalizer)
        finalizers.register_cdata(runtime, w_cdata)
    elif mortality is not None:
        mortality.w_finalizer = None
