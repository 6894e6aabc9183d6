"""What a residual expects of the frame that starts it, and how it takes its inputs from there.

The *inputs* are the values of the registers that matter at the anchor, and then the closure.
"""
from typing import List

from rpython.rlib import jit

from interpreter.objects import kinds
from interpreter.objects.equality import raw_equals
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.numbers import W_Int
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values
from interpreter.vm.residuals.values import W_Dynamic, W_Pack
from jit.specialize.scopes import ScopedPoint
from jit.specialize.values import W_KnownClosure, may_be_cursor_key

NO_REGISTER = -1
UNCHECKED = -1


def _with_closure_parts(inputs):
    # type: (List[W_Root]) -> List[W_Root]
    w_function = inputs[-1]
    assert isinstance(w_function, W_LuaFunction)
    values = [w_value for w_value in inputs]
    values.append(w_function.w_environment)
    for w_cell in w_function.cells:
        values.append(w_cell)
    return values


def _kind_of_input(w_value):
    # type: (W_Root) -> int
    return kinds.OPEN if isinstance(w_value, W_Values) else kinds.kind_of(w_value)


class Observations(object):
    """What the inputs have had in common: a constant or UNKNOWN, and their kinds."""

    def __init__(self, inputs, controls):
        # type: (List[W_Root], List[bool]) -> None
        """The controls are those inputs that steer a loop. No other scalar is worth expecting."""
        self.values = _with_closure_parts(inputs)
        self.kinds = [_kind_of_input(w_value) for w_value in self.values]
        for i in range(len(self.values)):
            w_value = self.values[i]
            if isinstance(w_value, W_Values):
                self.values[i] = NO_VALUES if w_value.items is NO_VALUES.items else UNKNOWN
            elif self.kinds[i] & (kinds.SCALAR | kinds.CDATA) and not (
                    i < len(controls) and controls[i] and (
                        w_value is None or may_be_cursor_key(w_value))):
                self.values[i] = UNKNOWN

    def add(self, inputs):
        # type: (List[W_Root]) -> None
        values = _with_closure_parts(inputs)
        for i in range(len(values)):
            self.kinds[i] |= _kind_of_input(values[i])
            if not _is_expected(values[i], self.values[i]):
                self.values[i] = UNKNOWN

    def forget(self, index, possible):
        # type: (int, int) -> None
        self.values[index], self.kinds[index] = UNKNOWN, possible


def _is_expected(w_value, w_expected):
    # type: (W_Root, W_Root) -> bool
    if w_expected is NO_VALUES:
        return isinstance(w_value, W_Values) and len(w_value.items) == 0
    if isinstance(w_expected, W_Int):
        return isinstance(w_value, W_Int) and w_value.value == w_expected.value
    if isinstance(w_expected, W_String):
        return raw_equals(w_value, w_expected)
    return w_value is w_expected


class Input(object):
    """`source` counts through the inputs, the closure's environment and its cells."""
    _immutable_fields_ = ["source", "w_expected", "kinds", "register"]

    def __init__(self, source, w_expected, expected_kinds, register):
        # type: (int, W_Root, int, int) -> None
        self.source = source
        self.w_expected = w_expected
        self.kinds = expected_kinds
        self.register = register

    def value_in(self, inputs):
        # type: (List[W_Root]) -> W_Root
        if self.source < len(inputs):
            return inputs[self.source]
        w_function = inputs[-1]
        assert isinstance(w_function, W_LuaFunction)
        if self.source == len(inputs):
            return w_function.w_environment
        return w_function.cells[self.source - len(inputs) - 1]

    def accepts(self, w_value):
        # type: (W_Root) -> bool
        w_expected = self.w_expected
        if w_expected is not UNKNOWN:
            return _is_expected(w_value, w_expected)
        return self.kinds == UNCHECKED or kinds.kind_of(w_value) & self.kinds != 0


class Entry(object):
    """The abstract frame at the anchor, and the inputs that make a real frame fit it."""

    def __init__(self, observations, point, any_kind):
        # type: (Observations, ScopedPoint, int) -> None
        self.observations = observations
        self.any_kind = any_kind
        self.inputs = []  # type: List[Input]
        self.register_count = 0
        self.w_function = self._closure(len(point.registers))
        self.floor = self.register_count
        self.slots = [None] * point.code.register_count  # type: List[W_Root]
        for i in range(len(point.registers)):
            self.slots[point.registers[i]] = self._take(i)

    def _closure(self, source):
        # type: (int) -> W_Root
        """None if the environment varies."""
        values = self.observations.values
        if values[source] is not UNKNOWN:
            return self._take(source)
        w_closure, w_environment = self._take(source), self._take(source + 1)
        assert isinstance(w_closure, W_Dynamic)
        cells = [self._take(i) for i in range(source + 2, len(values))]
        if not isinstance(w_environment, W_Table):
            return None
        return W_KnownClosure(w_closure.register, None, cells, w_environment)

    def _take(self, source):
        # type: (int) -> W_Root
        w_expected, seen = self.observations.values[source], self.observations.kinds[source]
        if w_expected is not UNKNOWN:
            self.inputs.append(Input(source, w_expected, UNCHECKED, NO_REGISTER))
            return W_Pack([]) if w_expected is NO_VALUES else w_expected
        is_checked = seen in (kinds.NUMBER, kinds.STRING, kinds.TABLE, kinds.NIL)
        self.inputs.append(
            Input(source, UNKNOWN, seen if is_checked else UNCHECKED, self.register_count))
        self.register_count += 1
        return W_Dynamic(
            self.register_count - 1, seen if is_checked else self.any_kind | seen & kinds.OPEN)


@jit.unroll_safe
def are_accepted(expected, inputs):
    # type: (List[Input], List[W_Root]) -> bool
    for each in expected:
        if not each.accepts(each.value_in(inputs)):
            return False
    return True
