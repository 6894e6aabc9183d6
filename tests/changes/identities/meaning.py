"""What the operations of a trace compute, written without RPython.

A trace is a list of steps: (result, operation, operands). An operand is a number or a name. Every
trace takes the ARGUMENTS, and gives all of its results unless a guard fails.
"""
import math
import operator
import struct

LEAST, GREATEST = int(-2 ** 63), int(2 ** 63 - 1)
INFINITY, NAN = float("inf"), abs(float("nan"))
ARGUMENTS = ["i0", "i1", "i2", "f0", "f1"]
INTEGERS = [0, 1, -1, 2, -2, 3, -7, 63, 255, 4096, 2 ** 31 - 1, 2 ** 31, -2 ** 31, 2 ** 32 - 1,
            2 ** 51, 2 ** 62, -2 ** 62, GREATEST - 1, GREATEST, LEAST + 1, LEAST]
FLOATS = [0.0, -0.0, 1.0, -1.0, 2.0, -0.5, 3.0, 10.5, 2.0 ** 53, 2.0 ** 63, -2.0 ** 63, 5e-324,
          2.0 ** -1023, 2.0 ** 1023, INFINITY, -INFINITY, NAN, -NAN]
EDGES = {"i": INTEGERS, "f": FLOATS}
ORDERS = ["lt", "le", "gt", "ge"]
CALLS = ["int_py_div", "int_py_mod"]


class Undefined(Exception):
    """No trace gets here with these operands, or the result is the compiler's choice."""


def wrapped(number, bits=64):
    return int((number + 2 ** (bits - 1)) % 2 ** bits - 2 ** (bits - 1))


def bits_of(number):
    return struct.unpack("q", struct.pack("d", number))[0]


def _unsigned(compute):
    return lambda left, right: compute(left % 2 ** 64, right % 2 ** 64)


def _shift(compute):
    def shift(word, count):
        if not 0 <= count < 64:
            raise Undefined
        return compute(word, count)
    return shift


def _division(compute):
    def divide(left, right):
        if right == 0 or (left, right) == (LEAST, -1):
            raise Undefined
        return compute(left, right)
    return divide


def _arithmetic(compute):
    def calculate(left, right):
        if left != left and right != right:
            raise Undefined  # which of the two comes out
        return compute(left, right)
    return calculate


def _divide_floats(left, right):
    return left / right if right != 0.0 else left * math.copysign(INFINITY, right)


def _truncate(number):
    if not abs(number) < 2.0 ** 63:
        raise Undefined
    return int(number)


# The types of the operands, that of the result, and the result before it wraps.
OPERATIONS = {
    "int_neg": ("i", "i", operator.neg), "int_invert": ("i", "i", operator.invert),
    "int_is_true": ("i", "i", bool), "int_is_zero": ("i", "i", operator.not_),
    "int_force_ge_zero": ("i", "i", lambda word: max(word, 0)),
    "int_signext": ("ii", "i", lambda word, width: wrapped(word, 8 * width)),
    "int_and": ("ii", "i", operator.and_), "int_or": ("ii", "i", operator.or_),
    "int_xor": ("ii", "i", operator.xor),
    "int_lshift": ("ii", "i", _shift(operator.lshift)),
    "int_rshift": ("ii", "i", _shift(operator.rshift)),
    "uint_rshift": ("ii", "i", _shift(_unsigned(operator.rshift))),
    "uint_mul_high": ("ii", "i", _unsigned(lambda left, right: left * right >> 64)),
    "int_py_div": ("ii", "i", _division(operator.floordiv)),
    "int_py_mod": ("ii", "i", _division(operator.mod)),
    "float_neg": ("f", "f", operator.neg), "float_abs": ("f", "f", abs),
    "float_truediv": ("ff", "f", _arithmetic(_divide_floats)),
    "cast_int_to_float": ("i", "f", float), "cast_float_to_int": ("f", "i", _truncate),
    "convert_float_bytes_to_longlong": ("f", "i", bits_of),
}
for _name in "add", "sub", "mul":
    OPERATIONS["int_" + _name] = OPERATIONS["int_%s_ovf" % _name] = (
        "ii", "i", getattr(operator, _name))
    OPERATIONS["float_" + _name] = ("ff", "f", _arithmetic(getattr(operator, _name)))
for _name in ORDERS + ["eq", "ne"]:
    OPERATIONS["int_" + _name] = ("ii", "i", getattr(operator, _name))
    OPERATIONS["float_" + _name] = ("ff", "i", getattr(operator, _name))
for _name in ORDERS:
    OPERATIONS["uint_" + _name] = ("ii", "i", _unsigned(getattr(operator, _name)))
COMPARISONS = sorted(name for name in OPERATIONS if name.split("_")[1] in ORDERS + ["eq", "ne"])


def exactly(number):
    """Tells the zeros apart, and the signs of NaN, which Lua prints."""
    return bits_of(number) if isinstance(number, float) else number


def run(steps, values):
    """Adds the results to `values`, and says whether every guard held."""
    has_overflowed = False
    for result, name, operands in steps:
        numbers = [values[each] if isinstance(each, str) else each for each in operands]
        if name in OPERATIONS:
            _, kind, compute = OPERATIONS[name]
            exact = compute(*numbers)
            values[result] = wrapped(exact) if kind == "i" else exact
            has_overflowed = name.endswith("_ovf") and values[result] != exact
        elif name == "guard_value":
            if exactly(numbers[0]) != exactly(numbers[1]):
                return False
        elif name == "guard_no_overflow":
            if has_overflowed:
                return False
        elif bool(numbers[0]) != {"guard_true": True, "guard_false": False}[name]:
            return False
    return True


def outcome(steps, results, arguments):
    """None if a guard fails."""
    values = dict(zip(ARGUMENTS, arguments))
    if not run(steps, values):
        return None
    return [exactly(values[each] if isinstance(each, str) else each) for each in results]


def results_of(steps):
    return [result for result, _, _ in steps if result]


def text_of(steps, ending):
    """In the notation of RPython's tests."""
    lines = ["[%s]" % ", ".join(ARGUMENTS)]
    for result, name, operands in steps:
        listed = ", ".join(each if isinstance(each, str) else _numeral(each) for each in operands)
        if name in CALLS:
            name, listed = "call_pure_i", "1, %s, descr=%s_descr" % (listed, name)
        lines.append("%s = %s(%s)" % (result, name, listed) if result
                     else "%s(%s) []" % (name, listed))
    return "\n".join(lines + [ending])


def _numeral(number):
    return "-nan" if number != number and exactly(number) != exactly(float("nan")) else repr(number)
