"""The rule for compiling, which is pure."""

from jit import budget

MILLISECOND = 10 ** 6


def debt(compiling, running, before=0, least=-10 ** 12, most=10 ** 12):
    return budget.debt_after(before, compiling, running, 10, least, most)


def test_compiling_within_its_share_leaves_no_debt():
    assert debt(10 * MILLISECOND, 100 * MILLISECOND) == 0
    assert debt(11 * MILLISECOND, 100 * MILLISECOND) == MILLISECOND


def test_running_pays_off_a_debt():
    assert debt(0, 50 * MILLISECOND, before=20 * MILLISECOND) == 15 * MILLISECOND


def test_savings_and_debts_are_bounded():
    assert debt(0, 10 ** 12, least=-5) == -5
    assert debt(10 ** 12, 0, most=7) == 7


def test_a_clock_that_goes_back_costs_nothing():
    """Another thread has its own, and so has a child after a fork."""
    assert debt(0, -10 ** 9, before=3) == 3


def test_code_earns_its_compilation_by_a_share_of_what_that_will_save():
    assert budget.runs_to_repay(MILLISECOND, 0.0, 100.0, 50) == 20000
    assert budget.runs_to_repay(2 * MILLISECOND, 0.0, 100.0, 50) == 40000


def test_what_it_has_saved_already_counts_in_full():
    assert budget.runs_to_repay(MILLISECOND, 150.0, 100.0, 50) == 5000
    assert budget.runs_to_repay(MILLISECOND, -150.0, 100.0, 50) == 20000


def test_code_that_would_be_no_faster_is_never_compiled():
    assert budget.runs_to_repay(1, 10.0 ** 6, 0.0, 50) == budget.NEVER
    assert budget.runs_to_repay(MILLISECOND, 0.0, 100.0, 0) == budget.NEVER


def test_a_larger_loop_gets_longer_to_find_its_bridges():
    small, large = budget.exits_to_judge(100), budget.exits_to_judge(100000)
    assert small < large and large * budget.EXIT_COST > 100000 * budget.OPERATION_COST


def test_exits_lose_only_if_they_are_much_of_the_time():
    assert budget.loses_by_exits(1000, 2 * 1000 * budget.EXIT_COST)
    assert not budget.loses_by_exits(1000, 10 * 1000 * budget.EXIT_COST)
