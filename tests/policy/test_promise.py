"""When traces include an anchor, and which walks it passes over."""

from jit.profile.promise import LONG_WALK, PROBES, RUNS_PER_PROBE, Promise


def after_walks_in_vain(*lengths):
    promise = Promise()
    for length in lengths:
        promise.note_search(length)
        promise.note_in_vain()
    return promise


def test_traces_include_an_anchor_until_it_could_have_been_probed():
    assert after_walks_in_vain(*[1] * (RUNS_PER_PROBE - 1)).is_for_traces()
    assert not after_walks_in_vain(*[1] * RUNS_PER_PROBE).is_for_traces()


def test_probes_come_to_an_end():
    promise = Promise()
    assert sum(promise.takes_probe() for _ in range(100 * RUNS_PER_PROBE)) == PROBES


def test_only_a_much_longer_walk_is_worth_another_try():
    assert after_walks_in_vain(0, 3).length_to_probe() == LONG_WALK
    promise = after_walks_in_vain(1000, 5)
    promise.pass_over_short_walks(False)
    assert (promise.least_length, promise.length_to_probe()) == (2000, 4000)
    assert not promise.is_for_traces()
