"""Questions about the values that the specializer computes with; see `vm/residuals/values.py`."""
from typing import List

from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.objectmodel import compute_identity_hash
from rpython.rlib.rarithmetic import intmask

from interpreter.objects import kinds
from interpreter.objects.numbers import W_Int, W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.residuals.values import W_Abstract, W_Dynamic, W_Pack, W_TypeOf, mark_all
from interpreter.vm.speculation.frozen import can_fold


class W_KnownCell(W_Dynamic):
    """One that the residual has made, with its first value."""

    def __init__(self, register, w_content):
        # type: (int, W_Root) -> None
        W_Dynamic.__init__(self, register, kinds.OTHER)
        self.w_content = w_content

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        marks[self.register] = mark
        if isinstance(self.w_content, W_Abstract):
            self.w_content.mark_registers(marks, mark)


class W_KnownClosure(W_Dynamic):
    """Which closure it is varies, but not its code."""

    def __init__(self, register, code, cells, w_environment):
        # type: (int, Code, List[W_Root], W_Table) -> None
        W_Dynamic.__init__(self, register, kinds.LUA_FUNCTION)
        self.code = code
        self.cells = cells
        self.w_environment = w_environment
        self.is_marking = False  # a recursive function is in one of its own cells

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        marks[self.register] = mark
        if not self.is_marking:
            self.is_marking = True
            mark_all(self.cells, marks, mark)
            self.is_marking = False


def is_constant(w_value):
    # type: (W_Root) -> bool
    return not isinstance(w_value, W_Abstract)


def are_constant(values):
    # type: (List[W_Root]) -> bool
    for w_value in values:
        if isinstance(w_value, W_Abstract):
            return False
    return True


def is_frozen(w_value):
    # type: (W_Root) -> bool
    """Whether it is a constant table whose pairs are constants too."""
    return isinstance(w_value, W_Table) and can_fold(w_value)


def kinds_of(w_value):
    # type: (W_Root) -> int
    if not isinstance(w_value, W_Abstract):
        return kinds.kind_of(w_value)
    if isinstance(w_value, W_Dynamic):
        return w_value.kinds
    if isinstance(w_value, W_TypeOf):
        return kinds.STRING
    return kinds.OPEN if isinstance(w_value, W_Pack) else kinds.BUILTIN


def is_among(w_value, allowed):
    # type: (W_Root, int) -> bool
    return kinds_of(w_value) & ~allowed == 0


def ends_open(values):
    # type: (List[W_Root]) -> bool
    return len(values) > 0 and kinds_of(values[-1]) & kinds.OPEN != 0


def packed(values):
    # type: (List[W_Root]) -> W_Root
    """The content of an open register."""
    return values[0] if len(values) == 1 else W_Pack(values)


def unpacked(w_open):
    # type: (W_Root) -> List[W_Root]
    return w_open.items if isinstance(w_open, W_Pack) else [w_open]


def is_same(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    """Whether either can stand for the other. That tells 0 from -0."""
    if w_left is w_right:
        return True
    if isinstance(w_left, W_String):
        return isinstance(w_right, W_String) and w_left.equals(w_right)
    return (isinstance(w_left, W_Number) and isinstance(w_right, W_Number) and
            _bits_of(w_left) == _bits_of(w_right))


def hash_of(w_value):
    # type: (W_Root) -> int
    """Not `identity`, since giving a table one changes the order of later keys."""
    if w_value is None:
        return 0
    if isinstance(w_value, W_String):
        return w_value.hash()
    if isinstance(w_value, W_Number):
        return _bits_of(w_value) ^ _bits_of(w_value) >> 32
    return compute_identity_hash(w_value)


def _bits_of(w_number):
    # type: (W_Number) -> int
    return intmask(float2longlong(w_number.as_float()))


def are_same(left, right):
    # type: (List[W_Root], List[W_Root]) -> bool
    if len(left) != len(right):
        return False
    for i in range(len(left)):
        if not is_same(left[i], right[i]):
            return False
    return True


def hash_of_all(values):
    # type: (List[W_Root]) -> int
    mixed = 0
    for w_value in values:
        mixed = intmask(mixed * 1000003) ^ hash_of(w_value)
    return mixed


def may_be_cursor_key(w_value):
    # type: (W_Root) -> bool
    """Whether a loop may step through frozen data by it."""
    return isinstance(w_value, W_Int) or isinstance(w_value, W_String)
