"""What `tostring` makes of cdata."""
import math

from rpython.rlib import jit
from rpython.rlib.rarithmetic import r_uint

from interpreter.ffi.data import boxes
from interpreter.ffi.data.reading import dereferenced
from interpreter.ffi.data.values import W_Integral, W_Located, W_Type, W_Typed
from interpreter.ffi.types.model import Complex, Enum, Real
from interpreter.ffi.types.names import name_of
from interpreter.ffi.types.primitives import INT64, LONG_COMPLEX, UINT64
from interpreter.objects import libm
from interpreter.objects.numerals import format_number


@jit.dont_look_inside
def text_of(w_cdata):
    # type: (W_Typed) -> str
    if isinstance(w_cdata, W_Type):
        return "ctype<%s>" % name_of(w_cdata.ctype)
    plain, w_value = w_cdata.value_type(), dereferenced(w_cdata)
    if isinstance(w_value, W_Integral):
        if plain is INT64:
            return "%dLL" % w_value.word
        if plain is UINT64:
            return str(r_uint(w_value.word)) + "ULL"
        if isinstance(plain, Enum):
            return "cdata<%s>: %d" % (name_of(w_cdata.ctype), w_value.word)
    if isinstance(plain, Complex) and plain is not LONG_COMPLEX:
        part = plain.element
        assert isinstance(part, Real) and isinstance(w_value, W_Located)
        return _complex_text(w_value.load_real(part, 0, 0), w_value.load_real(part, 0, 1))
    assert isinstance(w_value, W_Typed)
    address = w_value.start() if isinstance(w_value, W_Located) else boxes.address_of(w_value)
    digits = "%x" % r_uint(address)
    return "cdata<%s>: %s" % (
        name_of(w_cdata.ctype), "0x" + "0" * (8 - len(digits)) + digits if address else "NULL")


def _complex_text(real, imaginary):
    # type: (float, float) -> str
    sign = "" if libm.has_sign_bit(imaginary) and not math.isnan(imaginary) else "+"
    unit = "I" if math.isnan(imaginary) or math.isinf(imaginary) else "i"
    return _part_text(real) + sign + _part_text(imaginary) + unit


def _part_text(value):
    # type: (float) -> str
    return "nan" if math.isnan(value) else format_number(value)
