"""Each program in `programs/` must print what it prints on `luajit`."""

from pathlib import Path

import pytest

from tests.support.interpreters import UNTRANSLATED, Interpreter

LUAJIT = Interpreter("luajit", ("luajit", "-joff"))
PROGRAMS = Path(__file__).parent / "programs"


@pytest.mark.parametrize("name", sorted(path.name for path in PROGRAMS.glob("*.lua")))
def test_program(lua, name, callees):
    arguments = ["-e", f"ROUNDS = {5 if lua is UNTRANSLATED else 20000}", name, callees]
    expected = LUAJIT.run(*arguments, cwd=PROGRAMS).check()
    assert lua.run("--luajit", *arguments, cwd=PROGRAMS).check().stdout == expected.stdout
