"""A program cannot tell that it has been specialized."""

from pathlib import Path

import pytest

from tests.support.interpreters import JIT_OFF

FOLDER = Path(__file__).parent
PROGRAMS = sorted(path.name for path in (FOLDER / "programs").glob("*.lua"))


def run(interpreter, program, *options):
    return interpreter.run(*options, "-e", "dofile '../prelude.lua'", program,
                           cwd=FOLDER / "programs").check()


@pytest.mark.parametrize("program", PROGRAMS)
def test_it_prints_what_the_reference_does(lua, reference, program):
    result = run(lua, program, "-jv", "-Ospecialize=2,min_saving=0,compile_share=100")
    assert result.stdout == run(reference, program).stdout
    assert ("[residual 1]" in result.stderr) == (lua is not JIT_OFF)


@pytest.mark.parametrize("program", PROGRAMS)
def test_it_does_so_when_residuals_are_traced(native, reference, program):
    result = run(native, program,
                 "-Ospecialize=2,min_saving=0,hotloop=1,hotexit=1,compile_share=100")
    assert result.stdout == run(reference, program).stdout
