"""Promotion with a bound, for places that have no profile of their own.

`jit.promote` makes a bridge for every value that it meets. A guess compares with at most a fixed
number of values, one in each bridge, and then gives up.

It rests on two tools that the rest of this package uses too. A `not_in_trace` function runs while
tracing but leaves nothing in the trace, so it can look at a value without a guard. An `elidable`
function of constants also runs while tracing, and its result becomes a constant. Such a function
may read state that changes, provided that every answer it can give is correct.
"""
from typing import Any, Callable

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline

from jit.paths import warmup
from jit.paths.current_trace import recorder
from jit.paths.flow import MEGAMORPHIC

MAX_GUESSED_SHAPES = 6
MAX_GUESSED_FUNCTIONS = 8


def glimpser(observe, nothing):
    # type: (Callable[..., Any], Any) -> Callable[..., Any]
    """Makes a function that gives, as a constant, what `observe` says of its arguments while they
    are traced. It leaves no guard. Where nothing is being traced, it may give `nothing`."""
    class Glimpse(object):
        value = nothing

    glimpse = Glimpse()

    @jit.not_in_trace
    def look(*arguments):
        # type: (*Any) -> None
        glimpse.value = observe(*arguments)

    @jit.elidable
    def take():
        # type: () -> Any
        value, glimpse.value = glimpse.value, nothing
        return value

    @always_inline
    def glimpsed(*arguments):
        # type: (*Any) -> Any
        look(*arguments)
        return take()

    return glimpsed


@jit.not_in_trace
def _note_exhausted():
    # type: () -> None
    recorder.trace.has_exhausted_guesses = True


def _is_hopeless():
    # type: () -> bool
    """Whether the instruction has used up its guesses elsewhere, and bridges are scarce."""
    code, pc = recorder.trace.last_code, recorder.trace.last_pc
    return warmup.patience() > 1 and code is not None and code.flow is not None and bool(
        code.flow.places[pc] & MEGAMORPHIC)


def guesser(attempts, is_likely_again):
    # type: (int, Callable[[Any], bool]) -> Callable[[Any], Any]
    """For references."""
    glimpse = glimpser(
        lambda value: value if is_likely_again(value) and not _is_hopeless() else None, None)

    @jit.unroll_safe
    def guess(value):
        # type: (Any) -> Any
        """The value as a constant, or None."""
        if not jit.we_are_jitted() or jit.isconstant(value):
            return value
        for _ in range(attempts):
            constant = glimpse(value)
            if constant is None or value is constant:
                return constant
        _note_exhausted()
        return None

    return guess


guess_shape = guesser(MAX_GUESSED_SHAPES, lambda shape: not shape.is_irregular())
guess_code = guesser(MAX_GUESSED_FUNCTIONS, lambda code: code.has_run())
