"""The sequence of glibc's `rand`, so that a seeded program prints what it prints on the reference.

It is a lagged Fibonacci generator: x[n] = x[n - 31] + x[n - 3], modulo 2^32.
"""
from rpython.rlib import jit

from interpreter.vm.runtime import Runtime, RuntimeState

LONG_LAG = 31
SHORT_LAG = 3
RING_MASK = 31
DISCARDED_AFTER_SEEDING = 310
RAND_MAX = 2 ** 31 - 1
SEED_MULTIPLIER = 16807


class RandomNumbers(RuntimeState):
    _immutable_fields_ = ["ring"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.ring = [0] * (RING_MASK + 1)
        self.next_place = 0
        self.seed(1)

    @jit.dont_look_inside
    def seed(self, seed):
        # type: (int) -> None
        """For a signed 32-bit seed."""
        word = seed if seed != 0 else 1
        for index in range(LONG_LAG):
            self.ring[(index - SHORT_LAG) % LONG_LAG] = word
            word = word * SEED_MULTIPLIER % RAND_MAX
        self.next_place = LONG_LAG
        for _ in range(DISCARDED_AFTER_SEEDING):
            self._next_word()

    def next_fraction(self):
        # type: () -> float
        """At least 0 and less than 1."""
        drawn = self._next_word() >> 1
        return 0.0 if drawn == RAND_MAX else float(drawn) / RAND_MAX

    def _next_word(self):
        # type: () -> int
        ring = self.ring
        place = self.next_place & RING_MASK
        word = ring[(place - LONG_LAG) & RING_MASK] + ring[(place - SHORT_LAG) & RING_MASK]
        word &= 0xffffffff
        ring[place] = word
        self.next_place = place + 1
        return word
