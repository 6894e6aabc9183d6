"""Arithmetic and comparisons: of 64-bit integers, of pointers, and failing those by metamethods."""
from interpreter.ffi import words
from interpreter.ffi.data import raw, scalars
from interpreter.ffi.data.mismatches import describe
from interpreter.ffi.data.reading import dereferenced
from interpreter.ffi.data.values import W_Integral, W_Located, W_Pointer, W_Real, W_Type
from interpreter.ffi.types.compatibility import are_alike
from interpreter.ffi.types.derived import pointer_to
from interpreter.ffi.types.model import Array, CType, Enum, Function, Pointer
from interpreter.ffi.types.primitives import INT64, UINT64, VOID
from interpreter.objects.errors import Fault
from interpreter.objects.numbers import W_Int, W_Number, wrap_int
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.values import W_Root, is_true
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.runtime import Runtime

ADD, SUB, MUL, DIV, MOD, POW = [intern("__" + name) for name in "add sub mul div mod pow".split()]


def _operand(w_value, w_other):
    # type: (W_Root, W_Root) -> W_Root
    """Beside an enum, the name of one of its constants stands for the value."""
    if isinstance(w_value, W_String) and isinstance(w_other, W_Integral):
        enum = w_other.known_type().plain
        constant = scalars.constant_of(enum, w_value) if isinstance(enum, Enum) else None
        if constant is not None:
            return W_Int(constant.value)
    return dereferenced(w_value)


def _is_number(w_value):
    # type: (W_Root) -> bool
    return (isinstance(w_value, W_Integral) or isinstance(w_value, W_Number) or
            isinstance(w_value, W_Real))


def is_unsigned_word(w_value):
    # type: (W_Root) -> bool
    return isinstance(w_value, W_Integral) and w_value.known_type().plain is UINT64


def _target(w_value):
    # type: (W_Root) -> CType
    """What it points to, if it serves as a pointer; otherwise None."""
    if isinstance(w_value, W_Located):
        plain = w_value.value_type()
        if isinstance(plain, Pointer):
            return plain.target
        if isinstance(plain, Array):
            return plain.element
        return plain if isinstance(plain, Function) else None
    return VOID if w_value is None else None


def _address(w_value):
    # type: (W_Root) -> int
    return w_value.start() if isinstance(w_value, W_Located) else 0


def _point_alike(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    left, right = _target(w_left), _target(w_right)
    return left is not None and right is not None and are_alike(left.plain, right.plain)


def calculate(runtime, w_name, w_left, w_right):
    # type: (Runtime, W_String, W_Root, W_Root) -> W_Root
    """`w_name` is that of the metamethod."""
    w_a, w_b = _operand(w_left, w_right), _operand(w_right, w_left)
    w_result = None  # type: W_Root
    if _is_number(w_b):
        if _is_number(w_a):
            return _calculate_words(w_name, w_a, w_b)
        if w_name is ADD or w_name is SUB:
            w_result = _moved(w_a, w_b, w_name is SUB)
    elif w_name is ADD and _is_number(w_a):
        w_result = _moved(w_b, w_a, False)
    elif w_name is SUB and _point_alike(w_a, w_b) and _target(w_a).size() > 0:
        distance = words.subtract(_address(w_a), _address(w_b))
        w_result = wrap_int(words.divide(distance, _target(w_a).size(), True))
    if w_result is not None:
        return w_result
    w_handler = metatables.binary_metamethod(runtime, w_left, w_right, w_name)
    if w_handler is None:
        raise Fault("attempt to perform arithmetic on '%s' and '%s'" % (
            describe(w_left), describe(w_right)))
    return calls.call_metamethod(runtime, w_handler, w_left, w_right)


def _calculate_words(w_name, w_left, w_right):
    # type: (W_String, W_Root, W_Root) -> W_Root
    ctype = UINT64 if is_unsigned_word(w_left) or is_unsigned_word(w_right) else INT64
    left, right = scalars.to_integer(ctype, w_left), scalars.to_integer(ctype, w_right)
    if w_name is ADD:
        word = words.add(left, right)
    elif w_name is SUB:
        word = words.subtract(left, right)
    elif w_name is MUL:
        word = words.multiply(left, right)
    elif w_name is DIV:
        word = words.divide(left, right, ctype.has_sign)
    elif w_name is MOD:
        word = words.remainder(left, right, ctype.has_sign)
    elif w_name is POW:
        word = words.power(left, right, ctype.has_sign)
    else:
        word = words.subtract(0, left)
    return W_Integral(ctype, word)


def _moved(w_pointer, w_count, is_backwards):
    # type: (W_Root, W_Root, bool) -> W_Root
    target = _target(w_pointer)
    if target is None or target.size() < 0:
        return None
    assert isinstance(w_pointer, W_Located)
    distance = words.multiply(scalars.to_integer(INT64, w_count), target.size())
    start = w_pointer.start()
    return W_Pointer(
        pointer_to(target),
        words.subtract(start, distance) if is_backwards else words.add(start, distance),
        w_pointer.owner())


def are_equal(runtime, w_left, w_right):
    # type: (Runtime, W_Root, W_Root) -> bool
    w_a, w_b = _operand(w_left, w_right), _operand(w_right, w_left)
    if _is_number(w_a) and _is_number(w_b):
        ctype = UINT64 if is_unsigned_word(w_a) or is_unsigned_word(w_b) else INT64
        return scalars.to_integer(ctype, w_a) == scalars.to_integer(ctype, w_b)
    if _target(w_a) is not None and _target(w_b) is not None:
        return _have_one_address(w_a, w_b)
    w_handler = metatables.binary_metamethod(runtime, w_left, w_right, metatables.EQ)
    if w_handler is not None:
        return is_true(calls.call_metamethod(runtime, w_handler, w_left, w_right))
    if isinstance(w_a, W_Type) or isinstance(w_b, W_Type):
        return w_a is w_b
    return _have_one_address(w_a, w_b) if isinstance(w_a, W_Located) else (
        _have_one_address(w_b, w_a))


def _have_one_address(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    """A test for nil gives no aggregate an address."""
    if w_left is None:
        w_left, w_right = w_right, w_left
    if w_right is None:
        return isinstance(w_left, W_Pointer) and w_left.word == 0
    if not isinstance(w_left, W_Located):
        return False
    if isinstance(w_right, W_String):
        return isinstance(w_left, W_Pointer) and w_left.word == raw.address_of_string(w_right)
    return isinstance(w_right, W_Located) and w_left.start() == w_right.start()


def is_less(runtime, w_left, w_right, or_equal):
    # type: (Runtime, W_Root, W_Root, bool) -> bool
    w_a, w_b = _operand(w_left, w_right), _operand(w_right, w_left)
    if _is_number(w_a) and _is_number(w_b):
        ctype = UINT64 if is_unsigned_word(w_a) or is_unsigned_word(w_b) else INT64
        left, right = scalars.to_integer(ctype, w_a), scalars.to_integer(ctype, w_b)
        is_signed = ctype.has_sign
    elif _point_alike(w_a, w_b):
        left, right, is_signed = _address(w_a), _address(w_b), False
    else:
        w_name = metatables.LE if or_equal else metatables.LT
        w_handler = metatables.binary_metamethod(runtime, w_left, w_right, w_name)
        if w_handler is None:
            raise Fault("attempt to compare '%s' with '%s'" % (describe(w_left), describe(w_right)))
        return is_true(calls.call_metamethod(runtime, w_handler, w_left, w_right))
    if or_equal:
        return not words.is_less(right, left, is_signed)
    return words.is_less(left, right, is_signed)
