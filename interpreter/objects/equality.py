"""Equality without metamethods."""
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root, decided


@try_inline
def raw_equals(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    """Looks at the right operand first: it is often a constant, which settles most of the tests."""
    if isinstance(w_right, W_Int):
        if isinstance(w_left, W_Int):
            return decided(w_left.value == w_right.value)
        return isinstance(w_left, W_Float) and decided(w_left.value == float(w_right.value))
    if isinstance(w_right, W_String):
        return isinstance(w_left, W_String) and w_left.equals(w_right)
    if isinstance(w_right, W_Float):
        if isinstance(w_left, W_Float):
            return decided(w_left.value == w_right.value)
        return isinstance(w_left, W_Int) and decided(float(w_left.value) == w_right.value)
    return decided(w_left is w_right)
