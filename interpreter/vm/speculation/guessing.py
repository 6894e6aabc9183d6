"""Promotion with a bound, for operations that have no profile of their own.

`jit.promote` makes a bridge for every value that it meets. A guess compares with at most a fixed
number of values, one in each bridge, and then gives up.

It rests on two tools that the rest of this package uses too. A `not_in_trace` function runs while
tracing but leaves nothing in the trace, so it can look at a value without a guard. An `elidable`
function of constants also runs while tracing, and its result becomes a constant. Such a function
may read state that changes, provided that every answer it can give is correct.
"""
from typing import TYPE_CHECKING, Any, Callable

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline

from interpreter.vm.tiering import policy

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.feedback.call_sites import CallSite

MAX_GUESSED_SHAPES = 6
MAX_GUESSED_FUNCTIONS = 8


def constant_while_tracing(observe, nothing):
    # type: (Callable[..., Any], Any) -> Callable[..., Any]
    """Makes a function that gives, as a constant, what `observe` says of its arguments while they
    are traced. It leaves no guard. Where nothing is being traced, it may give `nothing`."""
    class Seen(object):
        value = nothing

    seen = Seen()

    @jit.not_in_trace
    def look(*arguments):
        # type: (*Any) -> None
        seen.value = observe(*arguments)

    @jit.elidable
    def take():
        # type: () -> Any
        value, seen.value = seen.value, nothing
        return value

    @always_inline
    def as_constant(*arguments):
        # type: (*Any) -> Any
        look(*arguments)
        return take()

    return as_constant


def guesser(attempts, is_likely_again, decides_callee):
    # type: (int, Callable[[Any], bool], Callable[[Any], bool]) -> Callable[[Any], Any]
    """For references."""
    traced_value = constant_while_tracing(
        lambda value: value if is_likely_again(value) else None, None)

    @jit.unroll_safe
    def guess(value):
        # type: (Any) -> Any
        """The value as a constant, or None."""
        if not jit.we_are_jitted() or jit.isconstant(value):
            return value
        for attempt in range(attempts):
            constant = traced_value(value)
            if constant is None:
                return None
            if value is constant:
                if attempt > 0 and decides_callee(constant):
                    policy.note_later_guess()
                return constant
        return None

    return guess


guess_shape = guesser(MAX_GUESSED_SHAPES, lambda shape: not shape.is_irregular(),
                      lambda shape: shape.namespace is not None)
guess_code = guesser(MAX_GUESSED_FUNCTIONS, lambda code: code.has_run(), lambda code: True)


@always_inline
def guess_callee(site, code):
    # type: (CallSite, Code) -> Code
    """`site` is None for a call that no instruction makes."""
    if not jit.we_are_jitted() or jit.isconstant(code) or site is None:
        return guess_code(code)
    guessed = None if site.is_megamorphic() else guess_code(code)
    return guess_code(code) if guessed is None and site.favors(code.tag) else guessed
