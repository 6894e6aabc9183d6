"""LuaJIT's versions of functions of `math`."""
import math
from typing import List

from rpython.rlib import jit
from rpython.rlib.longlong2float import float2longlong
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rlib.rfloat import INFINITY
from rpython.rlib.unroll import unrolling_iterable

from interpreter.objects import libm
from interpreter.objects.functions import LEAF
from interpreter.objects.numbers import W_Float, W_Int, W_Number, wrap_int
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.maths import mathlib
from interpreter.stdlib.support.arguments import Arguments, Float, check_float, check_number
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime, RuntimeState

library, randomness = Library("math"), Library("math")

DEGREES_PER_RADIAN = 180.0 / math.pi
# The k, q and s of the four parts of L'Ecuyer's Tausworthe generator with the period 2^223.
PARTS = unrolling_iterable(enumerate([(63, 31, 18), (58, 19, 28), (55, 24, 7), (47, 21, 8)]))
DISCARDED_AFTER_SEEDING = 10
FRACTION_LIMIT = 1 << 52


@library.function("log", args=[Float, Arguments])
def luajit_log(value, arguments):
    # type: (float, List[W_Root]) -> W_Root
    if len(arguments) < 2:
        return W_Float(libm.log(value))
    divisor = libm.log2(check_float(arguments, 2))
    return W_Float(libm.log2(value) * (INFINITY if divisor == 0.0 else 1.0 / divisor))


@library.function("deg", args=[Float])
def luajit_deg(radians):
    # type: (float) -> W_Root
    return W_Float(radians * DEGREES_PER_RADIAN)


@library.function("min", args=[Arguments])
def luajit_min(arguments):
    # type: (List[W_Root]) -> W_Root
    return mathlib.extreme(arguments, False, True)


@library.function("max", args=[Arguments])
def luajit_max(arguments):
    # type: (List[W_Root]) -> W_Root
    return mathlib.extreme(arguments, True, True)


class _RandomNumbers(RuntimeState):
    """LuaJIT's sequence, so that a seeded program prints what it prints there."""
    _immutable_fields_ = ["words"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.words = [r_uint(0)] * 4
        self.seed(0.0)

    @jit.dont_look_inside
    def seed(self, seed):
        # type: (float) -> None
        for i, (k, _, _) in PARTS:
            seed = seed * math.pi + math.e
            word, lowest = r_uint(float2longlong(seed)), r_uint(1) << (64 - k)
            self.words[i] = word + lowest if word < lowest else word
        for _ in range(DISCARDED_AFTER_SEEDING):
            self.next_fraction()

    def next_fraction(self):
        # type: () -> float
        mixed = r_uint(0)
        for i, (k, q, s) in PARTS:
            word = self.words[i]
            word = (((word << q) ^ word) >> (k - s)) ^ (word >> (64 - k) << (64 - k) << s)
            self.words[i] = word
            mixed ^= word
        return float(intmask(mixed) & (FRACTION_LIMIT - 1)) / FRACTION_LIMIT


@randomness.function("random", args=[Arguments], stack_use=LEAF)
def luajit_random(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    """The bounds need not be whole, nor in order."""
    fraction = runtime.state(_RandomNumbers).next_fraction()
    if not arguments:
        return W_Float(fraction)
    w_low = check_number(arguments, 1) if len(arguments) > 1 else W_Int(1)
    size = check_float(arguments, min(len(arguments), 2))
    if len(arguments) > 1:
        size = size - w_low.as_float() + 1.0
    w_offset = mathlib.math_floor(W_Float(fraction * size))
    assert isinstance(w_offset, W_Number)
    if isinstance(w_offset, W_Int) and isinstance(w_low, W_Int):
        return wrap_int(w_offset.value + w_low.value)
    return W_Float(w_offset.as_float() + w_low.as_float())


@randomness.function("randomseed", args=[Float], stack_use=LEAF)
def luajit_randomseed(runtime, seed):
    # type: (Runtime, float) -> W_Root
    runtime.state(_RandomNumbers).seed(seed)
    return NO_VALUES
