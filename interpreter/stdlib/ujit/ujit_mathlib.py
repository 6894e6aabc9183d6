"""LuaVela's `ujit.math`."""
import math

from rpython.rlib.rfloat import INFINITY

from interpreter.objects.numbers import W_Float
from interpreter.objects.numerals import parse_number
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, wrap_bool
from interpreter.stdlib.support.arguments import Float
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("ujit.math")


def new_table(runtime):
    # type: (Runtime) -> W_Table
    w_library = library.new_table(runtime)
    # A NaN constant would get its sign, and so its printed form, from the C compiler.
    w_library.set_string(intern("nan"), W_Float(parse_number("nan")))
    return w_library


@library.function("isnan", args=[Float])
def isnan(value):
    # type: (float) -> W_Root
    return wrap_bool(math.isnan(value))


@library.function("isinf", args=[Float])
def isinf(value):
    # type: (float) -> W_Root
    return wrap_bool(abs(value) == INFINITY)


@library.function("ispinf", args=[Float])
def ispinf(value):
    # type: (float) -> W_Root
    return wrap_bool(value == INFINITY)


@library.function("isninf", args=[Float])
def isninf(value):
    # type: (float) -> W_Root
    return wrap_bool(value == -INFINITY)


@library.function("isfinite", args=[Float])
def isfinite(value):
    # type: (float) -> W_Root
    return wrap_bool(abs(value) < INFINITY)
