"""Runs every program under tests/lua/. It passes if it exits with 0 and prints its .out file."""

import pytest

from tests.support.interpreters import LUA_TESTS, MODES, UNTRANSLATED, decoded

# Too slow untranslated, and kept as they are. Other programs start with "-- native only".
NATIVE_ONLY = {"cases/huge-constructor.lua"}


def programs_in_each_mode():
    for program in sorted(LUA_TESTS.rglob("*.lua")):
        name = program.relative_to(LUA_TESTS).as_posix()
        if name.startswith("support/"):
            continue
        native_only = name in NATIVE_ONLY or program.read_bytes().startswith(b"-- native only")
        for mode in MODES:
            if not (native_only and mode is UNTRANSLATED):
                yield pytest.param(mode, program, id=f"{name}-{mode.name}")


@pytest.mark.parametrize("lua, program", list(programs_in_each_mode()), indirect=["lua"])
def test_program(lua, program):
    result = lua.run(program.name, cwd=program.parent).check()
    expected = program.with_suffix(".out")
    if expected.exists():
        assert result.stdout == decoded(expected.read_bytes())
