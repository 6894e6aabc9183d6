"""Each program in reference_programs/ tries all forms of one thing, and must print as on lua5.1."""

from pathlib import Path

import pytest

PROGRAMS = sorted((Path(__file__).parent / "reference_programs").glob("*.lua"))
OPTIONS = {"jit": "-jon", "joff": "-joff", "eager": "-Ohotloop=20,hotexit=100"}


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.stem)
def test_prints_what_the_reference_prints(native, reference, program, options):
    expected = reference.run(program.name, cwd=program.parent).check().stdout.split("\n")
    actual = native.run(OPTIONS[options], program.name, cwd=program.parent).check().stdout
    assert len(expected) > 100
    # Line by line, since a diff of outputs this long takes minutes.
    for line, expected_line in zip(actual.split("\n"), expected):
        assert line == expected_line
    assert actual.count("\n") == len(expected) - 1
