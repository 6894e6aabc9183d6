"""A quick, fixed share of the fuzzing that docs/testing.md describes."""

import pytest

from tools.fuzzing import c_data
from tools.fuzzing.campaigns import compare_programs, fuzz_parser
from tools.fuzzing.corpus import read_corpus
from tools.fuzzing.crossings.running import compare_crossings
from tools.fuzzing.engines import programs as engines
from tools.fuzzing.parser_inputs import PARSERS

PROGRAMS_PER_TEST = 50
INPUTS = 2000


@pytest.mark.parametrize("first_seed", range(0, 300, PROGRAMS_PER_TEST))
def test_the_jit_changes_no_result(native, first_seed):
    seeds = range(first_seed, first_seed + PROGRAMS_PER_TEST)
    counts = compare_programs(native.command[0], seeds, shrinks=False)
    assert [(fault.name, fault.description) for fault in counts.faults] == []
    assert counts.with_loops >= 0.8 * counts.programs
    assert counts.on_reference >= 0.5 * counts.programs


@pytest.mark.parametrize("make", [engines.generate, c_data.generate], ids=["engines", "ffi"])
def test_long_runs_at_the_default_settings_change_no_result(native, make):
    seeds = range(PROGRAMS_PER_TEST)
    counts = compare_programs(native.command[0], seeds, shrinks=False, make=make)
    assert [(fault.name, fault.description) for fault in counts.faults] == []
    assert counts.with_bridges >= 0.8 * counts.programs
    assert counts.on_reference >= 0.5 * counts.programs


def test_values_cross_to_c_and_back_unchanged(native):
    counts = compare_crossings(native.command[0], range(PROGRAMS_PER_TEST), shrinks=False)
    assert [(fault.name, fault.description) for fault in counts.faults] == []
    assert counts.with_loops >= 0.8 * counts.programs


@pytest.mark.parametrize("parser", PARSERS)
def test_a_parser_survives_mutated_input(native, parser):
    counts = fuzz_parser(native.command[0], parser, read_corpus(), range(INPUTS), shrinks=False)
    assert counts.faults == []
    assert 0.05 * INPUTS < counts.accepted < 0.95 * INPUTS
