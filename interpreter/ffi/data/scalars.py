"""From Lua's values to C's scalars. A cast allows more than an assignment does."""
from interpreter.ffi import words
from interpreter.ffi.calls import callbacks
from interpreter.ffi.data import raw
from interpreter.ffi.data.mismatches import cannot_convert
from interpreter.ffi.data.reading import dereferenced, is_signed, number_in
from interpreter.ffi.data.values import W_Integral, W_Located, W_Pointer, W_Real
from interpreter.ffi.types import primitives
from interpreter.ffi.types.compatibility import item_of, may_point_to
from interpreter.ffi.types.model import (
    WORD, Array, Bool, Constant, CType, Enum, Function, Integral, Pointer, Real, Record, Scalar,
    function_of)
from interpreter.objects.functions import W_Function, W_Userdata
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Boolean, W_Root, w_true
from interpreter.vm.runtime import Runtime


def constant_of(enum, w_name):
    # type: (Enum, W_String) -> Constant
    """None if it has no such constant."""
    constants = enum.constants
    constant = None if constants is None else constants.find(w_name.text())
    return constant if isinstance(constant, Constant) else None


def to_real(real, w_value):
    # type: (Real, W_Root) -> float
    return words.rounded(to_double(real, w_value), real.width)


def to_double(target, w_value):
    # type: (CType, W_Root) -> float
    if isinstance(w_value, W_Float):
        return w_value.value
    if isinstance(w_value, W_Int):
        return float(w_value.value)
    if isinstance(w_value, W_Boolean):
        return 1.0 if w_value is w_true else 0.0
    w_value = dereferenced(w_value)
    if isinstance(w_value, W_Integral):
        return words.to_float(w_value.word, is_signed(w_value))
    if isinstance(w_value, W_Real):
        return w_value.value
    w_number = number_in(w_value) if isinstance(w_value, W_Located) else None
    if w_number is None:
        raise cannot_convert(w_value, target)
    return w_number.as_float()


def to_integer(integral, w_value, is_cast=False):
    # type: (Integral, W_Root, bool) -> int
    if isinstance(integral, Bool):
        if isinstance(w_value, W_Int):
            return int(w_value.value != 0)
        return int(to_double(integral, w_value) != 0.0)
    return words.narrowed(
        _to_wide_integer(integral, w_value, is_cast), integral.width, integral.is_signed())


def _to_wide_integer(integral, w_value, is_cast):
    # type: (Integral, W_Root, bool) -> int
    if isinstance(w_value, W_Int):
        return w_value.value
    w_value = dereferenced(w_value)
    if isinstance(w_value, W_Integral):
        return w_value.word
    if isinstance(w_value, W_String) and isinstance(integral, Enum):
        constant = constant_of(integral, w_value)
        if constant is None:
            raise cannot_convert(w_value, integral)
        return constant.value
    if is_cast and _has_address(w_value):
        return _address_for(primitives.VOID_POINTER, w_value, True)
    return words.from_float(to_double(integral, w_value), integral is primitives.UINT64)


def _has_address(w_value):
    # type: (W_Root) -> bool
    if isinstance(w_value, W_Located):
        plain = w_value.value_type()
        return isinstance(plain, Pointer) or isinstance(plain, Array) or isinstance(plain, Function)
    return (w_value is None or isinstance(w_value, W_String) or isinstance(w_value, W_Userdata) or
            isinstance(w_value, W_LightUserdata))


def to_address(runtime, pointer, w_value, is_cast=False):
    # type: (Runtime, Pointer, W_Root, bool) -> int
    function = function_of(pointer)
    if function is not None and isinstance(w_value, W_Function):
        return callbacks.new_callback(runtime, function, w_value)
    address = _address_for(pointer, dereferenced(w_value), is_cast)
    return words.narrowed(address, pointer.width, False)


def _address_for(pointer, w_value, is_cast):
    # type: (Pointer, W_Root, bool) -> int
    if isinstance(w_value, W_Located):
        plain = w_value.value_type()
        is_target = isinstance(plain, Record) or isinstance(plain, Function)
        target = plain if is_target else item_of(plain)
        if is_cast or target is not None and may_point_to(pointer.target, target):
            return w_value.start()
    elif w_value is None:
        return 0
    elif isinstance(w_value, W_String):
        if is_cast or may_point_to(pointer.target, primitives.STRING.target):
            return raw.address_of_string(w_value)
    elif isinstance(w_value, W_Userdata):
        return w_value.address_for_c()
    elif isinstance(w_value, W_LightUserdata):
        return w_value.pointer
    elif is_cast:
        if isinstance(w_value, W_Int):
            return w_value.value
        if isinstance(w_value, W_Float):
            return words.from_float(w_value.value, True)
        if isinstance(w_value, W_Integral):
            return w_value.word
    raise cannot_convert(w_value, pointer)


def to_pointer(runtime, ctype, w_value, is_cast=False):
    # type: (Runtime, CType, W_Root, bool) -> W_Pointer
    """It keeps alive the array, struct or string that it is made from."""
    pointer = ctype.plain
    assert isinstance(pointer, Pointer)
    address = to_address(runtime, pointer, w_value, is_cast)
    owner = raw.NO_OWNER
    if isinstance(w_value, W_Located):
        owner = w_value.owner()
    elif isinstance(w_value, W_String):
        owner = raw.owner_of_string(w_value)
    return W_Pointer(ctype, address, owner)


def to_word(runtime, scalar, w_value):
    # type: (Runtime, Scalar, W_Root) -> int
    """For any scalar but a real."""
    if isinstance(scalar, Pointer):
        return to_address(runtime, scalar, w_value)
    if not isinstance(scalar, Integral) or scalar.width > WORD:
        raise cannot_convert(w_value, scalar)
    return to_integer(scalar, w_value)
