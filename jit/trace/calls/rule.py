"""Whether to inline a call. These functions are pure.

Inlining copies the callee, while a real call shares it. So a trace may inline less the more bridges
its loop has.
"""
from typing import List

from jit.trace.progress import HAS_RESIDUAL, Progress

# In recorded operations. A trace always inlines while it is short, and beyond that the bridges
# of a loop divide a length among themselves.
SHORT_TRACE, INLINE_LENGTH, RECURSION_LENGTH = 100, 6000, 3000
ENTRY_HANDICAP = 7  # the bridges that the trace of a whole function counts as having
# In instructions: a function that is always inlined, and one that is in a residual's trace.
TINY_FUNCTION, RESIDUAL_HELPER = 12, 150
CHAIN_LEVELS = 12  # inlined, of a recursive function that has one call
# Inlined turns of a recursion through several functions, until one of them is compiled itself.
MUTUAL_LEVELS = 2
EARLY_BRIDGES = 2  # of a loop, which still inline a recursion that has no base in sight
MAX_COMBINATIONS = 12  # of the callees of a call, and those of the calls in one of them


class Callee(object):
    def __init__(self, size, call_count, makes_calls, is_reentered, is_wrapper_of_c):
        # type: (int, int, bool, bool, bool) -> None
        """`call_count` leaves out tail calls."""
        self.size = size
        self.call_count = call_count
        self.makes_calls = makes_calls
        self.is_reentered = is_reentered
        self.is_wrapper_of_c = is_wrapper_of_c


class Decision(object):
    def __init__(self, inlines, levels=MUTUAL_LEVELS, keeps_inlining=False, is_once_only=False):
        # type: (bool, int, bool, bool) -> None
        self.inlines = inlines
        self.levels = levels  # of the same function, within each other
        self.keeps_inlining = keeps_inlining  # in later traces, after this has run out of levels
        self.is_once_only = is_once_only  # it becomes a real call if the same is under way already


def for_residual(progress, is_small):
    # type: (Progress, bool) -> Decision
    return Decision(is_small and progress.has_room(), MUTUAL_LEVELS, True)


def multiplies_paths(callee_count, inner_counts):
    # type: (int, List[int]) -> bool
    """One of several callees has calls with several of their own, as in a tree of closures or of
    objects. Each inlined level would need a bridge for every combination."""
    paths = callee_count
    for count in inner_counts:
        paths *= count
        if paths > MAX_COMBINATIONS and count > 1:
            return True
    return False


def for_chain(progress):
    # type: (Progress) -> Decision
    """A function calls itself, and has no other call."""
    return Decision(progress.length <= INLINE_LENGTH, CHAIN_LEVELS, True)


def for_tree(progress, levels, copy_cost):
    # type: (Progress, int, int) -> Decision
    """A function calls itself, and has several calls, whose paths multiply."""
    return Decision(
        progress.length <= _length_limit(progress, RECURSION_LENGTH, copy_cost), levels, True)


def for_other(progress, callee, serves_recursion, copy_cost):
    # type: (Progress, Callee, bool, int) -> Decision
    if progress.has(HAS_RESIDUAL):
        inlines = (progress.has_room() and not callee.is_wrapper_of_c and
                   callee.size <= RESIDUAL_HELPER)
    else:
        inlines = callee.size <= TINY_FUNCTION or progress.length <= _length_limit(
            progress, RECURSION_LENGTH if serves_recursion else SHORT_TRACE, copy_cost)
    if callee.call_count == 0:
        levels, keeps_inlining = CHAIN_LEVELS, True
    else:
        levels, keeps_inlining = MUTUAL_LEVELS, False
    # A recursion through several functions usually walks a tree, with a choice at each call.
    return Decision(inlines, levels, keeps_inlining, inlines and callee.makes_calls and (
        callee.is_reentered or progress.starts_function or
        progress.earlier_bridges > EARLY_BRIDGES))


def _length_limit(progress, least, copy_cost):
    # type: (Progress, int, int) -> int
    # The trace of a whole function is often made again inside the loop that calls it.
    bridges = ENTRY_HANDICAP if progress.starts_function else progress.earlier_bridges
    return max(INLINE_LENGTH // (1 + bridges * copy_cost), least // copy_cost)
