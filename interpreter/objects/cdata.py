"""The values of the FFI, as the rest of the VM knows them. The package `ffi` does all the work."""
from typing import TYPE_CHECKING, List

from rpython.rlib.objectmodel import specialize

from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from interpreter.objects.functions import W_Function
    from interpreter.objects.numbers import W_Number
    from interpreter.objects.strings.string import W_String
    from interpreter.objects.tables.shapes import ShapeTree
    from interpreter.objects.tables.table import W_Table
    from interpreter.vm.runtime import Runtime


class Mortality(object):
    """What cdata with a finalizer has. `shapes` leads to its runtime."""

    def __init__(self, shapes, w_finalizer):
        # type: (ShapeTree, W_Root) -> None
        self.shapes = shapes
        self.w_finalizer = w_finalizer
        self.is_finalized = False


class W_Cdata(W_Root):
    _attrs_ = []  # type: List[str]

    def type_name(self):
        # type: () -> str
        return "cdata"

    def address(self):
        # type: () -> int
        return operations().address(self)

    def mortality(self):
        # type: () -> Mortality
        return None

    def is_finalized(self):
        # type: () -> bool
        mortality = self.mortality()
        return mortality is not None and mortality.is_finalized

    def mark_finalized(self):
        # type: () -> None
        self.mortality().is_finalized = True


class Operations(object):
    """Of two operands, at least one is cdata."""

    def _freeze_(self):
        # type: () -> bool
        return True

    def index(self, runtime, w_cdata, w_key):
        # type: (Runtime, W_Root, W_Root) -> W_Root
        raise NotImplementedError

    def set_index(self, runtime, w_cdata, w_key, w_value):
        # type: (Runtime, W_Root, W_Root, W_Root) -> None
        raise NotImplementedError

    def calculate(self, runtime, w_name, w_left, w_right):
        # type: (Runtime, W_String, W_Root, W_Root) -> W_Root
        """`w_name` is that of the metamethod."""
        raise NotImplementedError

    def are_equal(self, runtime, w_left, w_right):
        # type: (Runtime, W_Root, W_Root) -> bool
        raise NotImplementedError

    def is_less(self, runtime, w_left, w_right, or_equal):
        # type: (Runtime, W_Root, W_Root, bool) -> bool
        raise NotImplementedError

    def call_handler(self, runtime, w_cdata):
        # type: (Runtime, W_Root) -> W_Function
        raise NotImplementedError

    def metatable(self, runtime, w_cdata):
        # type: (Runtime, W_Root) -> W_Table
        raise NotImplementedError

    def number(self, w_cdata):
        # type: (W_Root) -> W_Number
        raise NotImplementedError

    def text(self, w_cdata):
        # type: (W_Root) -> str
        raise NotImplementedError

    def address(self, w_cdata):
        # type: (W_Root) -> int
        raise NotImplementedError

    def integer_literal(self, word, is_signed):
        # type: (int, bool) -> W_Root
        raise NotImplementedError

    def imaginary_literal(self, value):
        # type: (float) -> W_Root
        raise NotImplementedError


_installed = []  # type: List[Operations]


def install(implementation):
    # type: (Operations) -> None
    """At import time."""
    _installed.append(implementation)


@specialize.memo()
def operations():
    # type: () -> Operations
    return _installed[0]


def either_is_cdata(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    return isinstance(w_left, W_Cdata) or isinstance(w_right, W_Cdata)
