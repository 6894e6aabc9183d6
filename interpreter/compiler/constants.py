"""The constants of one function, each stored once."""
from typing import Dict, List

from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.objects.numbers import wrap_number
from interpreter.objects.strings.string import intern
from interpreter.objects.values import W_Root, w_true

ABSENT = -1


class ConstantPool(object):
    def __init__(self):
        # type: () -> None
        self.values = []  # type: List[W_Root]
        self.strings = None  # type: Dict[str, int]
        self.numbers = None  # type: Dict[int, int]
        self.nil_index = ABSENT
        self.true_index = ABSENT
        self.false_index = ABSENT

    def string(self, text):
        # type: (str) -> int
        if self.strings is None:
            self.strings = {}
        index = self.strings.get(text, ABSENT)
        if index == ABSENT:
            index = self.strings[text] = self.append(intern(text))
        return index

    def append_string(self, text):
        # type: (str) -> int
        """A new constant even if there is an equal one, for keys that must be consecutive."""
        return self.append(intern(text))

    def number(self, value):
        # type: (float) -> int
        if self.numbers is None:
            self.numbers = {}
        key = _number_key(value)
        index = self.numbers.get(key, ABSENT)
        if index == ABSENT:
            index = self.numbers[key] = self.append(wrap_number(value))
        return index

    def cdata(self, w_value):
        # type: (W_Root) -> int
        return self.append(w_value)

    def keyword(self, w_value):
        # type: (W_Root) -> int
        if w_value is None:
            if self.nil_index == ABSENT:
                self.nil_index = self.append(w_value)
            return self.nil_index
        if w_value is w_true:
            if self.true_index == ABSENT:
                self.true_index = self.append(w_value)
            return self.true_index
        if self.false_index == ABSENT:
            self.false_index = self.append(w_value)
        return self.false_index

    def append(self, w_value):
        # type: (W_Root) -> int
        self.values.append(w_value)
        return len(self.values) - 1


def _number_key(value):
    # type: (float) -> int
    """Tells 0 from -0. The shifts lose nothing, and fill the low bits, which are mostly zero."""
    bits = r_uint(intmask(float2longlong(value)))
    bits ^= bits >> 32
    return intmask(bits ^ (bits >> 16))
