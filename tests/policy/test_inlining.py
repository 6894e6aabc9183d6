"""Which calls a trace runs through, and which loops it unrolls."""

import pytest

from jit.trace import progress as limits
from jit.trace.calls import rule
from jit.trace.progress import HAS_RESIDUAL, Progress


def trace(length, bridges=0, earlier=0, flags=0, starts_function=False):
    progress = Progress(bridges, earlier, flags, starts_function)
    progress.length = length
    return progress


def decide(progress, size=50, calls=0, is_reentered=False, wraps_c=False, copy_cost=1):
    callee = rule.Callee(size, calls, calls > 0, is_reentered, wraps_c)
    return rule.for_other(progress, callee, False, copy_cost)


def test_a_loop_inlines_less_as_it_gathers_bridges():
    assert [decide(trace(1000, bridges)).inlines for bridges in (0, 4, 9)] == [True, True, False]


def test_it_inlines_less_while_compiling_is_beyond_its_share():
    assert [decide(trace(1000, 2), copy_cost=cost).inlines for cost in (1, 9)] == [True, False]


def test_the_trace_of_a_function_inlines_less_than_that_of_a_loop():
    assert decide(trace(1000)).inlines and not decide(trace(1000, starts_function=True)).inlines


def test_a_short_trace_and_a_tiny_function_are_exempt():
    assert decide(trace(rule.SHORT_TRACE, bridges=1000)).inlines
    assert decide(trace(10 ** 5, bridges=1000), size=rule.TINY_FUNCTION).inlines


@pytest.mark.parametrize("callee, inlines", [
    ({}, True), ({"size": rule.RESIDUAL_HELPER + 1}, False), ({"wraps_c": True}, False)])
def test_in_a_residual_only_the_callee_counts(callee, inlines):
    assert decide(trace(10 ** 5, 1000, flags=HAS_RESIDUAL), **callee).inlines is inlines


def test_a_recursion_through_several_functions_gets_one_turn():
    assert decide(trace(0), calls=2, is_reentered=True).is_once_only
    assert not decide(trace(0), calls=2).is_once_only
    assert decide(trace(0, rule.EARLY_BRIDGES + 1), calls=2).is_once_only


def test_a_chain_of_calls_is_inlined_further_than_a_tree():
    assert rule.for_chain(trace(5000, bridges=9)).inlines
    assert not rule.for_tree(trace(5000, bridges=9), 3, 1).inlines


@pytest.mark.parametrize("callees, inner, multiplies", [
    (20, [], False), (20, [1, 1], False), (3, [1, 4], False), (4, [4], True), (2, [3, 1, 3], True)])
def test_calls_with_several_callees_multiply_only_within_each_other(callees, inner, multiplies):
    assert rule.multiplies_paths(callees, inner) is multiplies


@pytest.mark.parametrize("depths, flags, only_leaves", [
    ([], 0, False), ([2, 2], 0, False), ([1, 3], 0, True), ([1, 900], 0, True),
    ([1, 3], HAS_RESIDUAL, False)])
def test_dispatches_at_two_depths_end_the_inlining_of_callers(depths, flags, only_leaves):
    progress = trace(0, flags=flags)
    for depth in depths:
        progress.note_dispatch(depth)
    assert progress.inlines_only_leaves() is only_leaves


def test_a_full_loop_inlines_no_residual():
    assert rule.for_residual(trace(1), True).inlines
    assert not rule.for_residual(trace(1), False).inlines
    assert not rule.for_residual(trace(1, earlier=limits.MAX_LOOP_LENGTH), True).inlines


def test_only_short_loops_are_unrolled_and_only_in_short_traces():
    assert trace(0).unrolls(limits.PLAIN_TRIPS) and not trace(0).unrolls(limits.PLAIN_TRIPS + 1)
    assert not trace(limits.LONG_TRACE + 1).unrolls(1)
    assert trace(limits.LONG_TRACE + 1, flags=HAS_RESIDUAL).unrolls(1)


def test_earlier_bridges_count_towards_the_start_of_joins():
    assert not trace(500, earlier=400).has_copied_enough(1000, 1)
    assert trace(500, earlier=400).has_copied_enough(1000, 4)
