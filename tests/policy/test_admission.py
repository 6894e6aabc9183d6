"""Which frozen tables get a residual, and what an anchor costs the others."""

from jit.profile import admission, backoff


def test_each_table_with_a_residual_makes_the_next_wait_longer():
    assert [admission.runs_to_wait(16, alive, 0, 0) for alive in (0, 1, 100)] == [8, 16, 808]


def test_so_does_each_that_died_before_it_had_repaid_its_own():
    assert admission.runs_to_wait(16, 1, 100, 0) == admission.runs_to_wait(16, 100, 0, 0)


def test_an_anchor_further_out_goes_first():
    assert admission.runs_to_wait(16, 0, 0, 5) > admission.runs_to_wait(16, 5, 0, 0)


def test_a_residual_must_save_more_in_a_crowd_and_less_if_its_call_is_cheap():
    assert admission.least_saving(600, 1, True, False) == 600
    assert admission.least_saving(600, 1000, True, False) == 1800
    assert admission.least_saving(600, 1, True, True) == 100
    assert admission.least_saving(600, 1000, False, False) == 100


def test_an_anchor_that_has_made_residuals_tries_for_longer():
    assert admission.gives_up(3, 0, False)
    assert not admission.gives_up(3, 1, False) and not admission.gives_up(3, 0, True)


def test_large_attempts_use_up_those_of_a_recursion_as_soon_as_any_other():
    assert admission.gives_up(3 * admission.weight_of_decline(10 ** 5, True), 0, True)
    assert admission.weight_of_decline(50, True) == admission.weight_of_decline(10 ** 5, False) == 1


def searches(runs, finds):
    """How many of the runs search, and how many runs those are taken to stand for."""
    state, count, weight = backoff.Backoff(), 0, 0
    for run in range(runs):
        if not state.skips_run():
            count, weight = count + 1, weight + state.weight
            (state.note_useful if finds(run) else state.note_idle)()
    return count, weight


def test_an_anchor_that_finds_nothing_stops_searching_but_keeps_count():
    count, weight = searches(10 ** 6, lambda run: False)
    assert count < backoff.IDLE_LIMIT + 5000 and 0.99 < weight / 10 ** 6 < 1.01


def test_one_that_finds_a_residual_in_every_tenth_run_never_does():
    assert searches(10 ** 5, lambda run: run % 10 == 0) == (10 ** 5, 10 ** 5)


def test_one_that_has_stopped_begins_again():
    assert searches(10 ** 5, lambda run: run > 50000)[0] > backoff.IDLE_LIMIT + 45000
