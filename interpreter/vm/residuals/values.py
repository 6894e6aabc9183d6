"""What a register of an original function holds while a residual runs in its place.

A constant stands for itself. All else is one of these, which refer to the residual's registers.
"""
from typing import List

from rpython.rlib.objectmodel import specialize

from interpreter.objects import kinds
from interpreter.objects.values import W_Root, W_Values, unpack
from interpreter.vm.runtime import Runtime


class W_Abstract(W_Root):
    _attrs_ = []  # type: List[str]

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        raise NotImplementedError

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        raise NotImplementedError


class W_Dynamic(W_Abstract):
    """The content of a register, which is of one of these kinds."""
    _immutable_fields_ = ["register", "kinds"]

    def __init__(self, register, possible_kinds):
        # type: (int, int) -> None
        self.register = register
        self.kinds = possible_kinds

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        marks[self.register] = mark

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        return registers[self.register]


class W_TypeOf(W_Abstract):
    """The result of `type`, which is mostly just compared and so need not be computed."""
    _immutable_fields_ = ["w_subject"]

    def __init__(self, w_subject):
        # type: (W_Dynamic) -> None
        self.w_subject = w_subject

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        self.w_subject.mark_registers(marks, mark)

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        return kinds.type_of(self.w_subject.concrete(registers))


class W_Pack(W_Abstract):
    """The values of an open register. The last may be open itself."""
    _immutable_fields_ = ["items"]

    def __init__(self, items):
        # type: (List[W_Root]) -> None
        self.items = items

    def mark_registers(self, marks, mark):
        # type: (List[int], int) -> None
        mark_all(self.items, marks, mark)

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        values = []  # type: List[W_Root]
        for w_item in self.items:
            values.extend(unpack(concrete(w_item, registers)))
        return W_Values(values[:])


class W_ArgTable(W_Pack):
    """The local `arg`, in a function that never reads it."""
    _immutable_fields_ = ["runtime"]

    def __init__(self, runtime, items):
        # type: (Runtime, List[W_Root]) -> None
        W_Pack.__init__(self, items)
        self.runtime = runtime

    def concrete(self, registers):
        # type: (List[W_Root]) -> W_Root
        return self.runtime.new_arg_table(unpack(W_Pack.concrete(self, registers)))


def concrete(w_value, registers):
    # type: (W_Root, List[W_Root]) -> W_Root
    return w_value.concrete(registers) if isinstance(w_value, W_Abstract) else w_value


@specialize.call_location()
def mark_all(values, marks, mark):
    # type: (List[W_Root], List[int], int) -> None
    for w_value in values:
        if isinstance(w_value, W_Abstract):
            w_value.mark_registers(marks, mark)
