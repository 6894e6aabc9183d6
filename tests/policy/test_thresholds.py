"""How hot code must be, as compiling goes beyond its share of the time."""

import pytest

from jit.profile import thresholds
from jit.trace.progress import HAS_RESIDUAL, IS_IN_PIECES, JOINS

PATIENCES = range(1, thresholds.MAX_PATIENCE + 1)


def test_within_its_share_the_defaults_hold():
    assert thresholds.cold_runs(1) == thresholds.RUNS_IN_USE
    assert thresholds.multiple_of_defaults(1) == thresholds.copy_cost(1) == 1
    assert thresholds.weight_of_exit(1, 100, 0) == 1


@pytest.mark.parametrize("threshold", [
    thresholds.cold_runs, thresholds.multiple_of_defaults, thresholds.copy_cost])
def test_thresholds_rise_with_patience(threshold):
    values = [threshold(patience) for patience in PATIENCES]
    assert values == sorted(values) and values[-1] > 10 * values[0]


def test_code_that_has_earned_it_is_compiled_whatever_the_debt():
    assert thresholds.cold_runs(thresholds.MAX_PATIENCE) <= thresholds.EARNED_RUNS


def test_each_setback_doubles_the_wait_up_to_a_bound():
    assert thresholds.runs_after_setback(3) == 2 * thresholds.runs_after_setback(2)
    assert thresholds.runs_after_setback(1000) == thresholds.runs_after_setback(100) < 1 << 40


@pytest.mark.parametrize("flags", range(8))
def test_a_failing_guard_always_gets_its_bridge_in_the_end(flags):
    assert all(0 < thresholds.weight_of_exit(patience, length, flags) <= thresholds.MAX_WEIGHT
               for patience in PATIENCES for length in (0, 10 ** 9))


@pytest.mark.parametrize("flags", [JOINS, HAS_RESIDUAL])
def test_a_cheap_bridge_comes_sooner_in_a_longer_loop(flags):
    assert 1 < thresholds.weight_of_exit(1, 100, flags) < thresholds.weight_of_exit(1, 9000, flags)


def test_the_next_piece_of_a_trace_waits_longer_than_a_bridge():
    assert thresholds.weight_of_exit(9, 100, IS_IN_PIECES) < thresholds.weight_of_exit(9, 100, 0)
