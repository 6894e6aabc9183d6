"""`--sandbox` and its limits. `tests/lua/sandbox/` tests the module."""

import pytest

SPIN = "local n = 0 while true do n = n + 1 end"


def test_a_script_gets_its_arguments_and_nothing_of_the_host(lua):
    source = "print(arg[0], io, require, debug, os.getenv, set_by_init, ...)"
    output = lua.with_options("--sandbox").output(source, "a", env={"LUA_INIT": "set_by_init = 1"})
    assert output == "test.lua\tnil\tnil\tnil\tnil\tnil\ta\n"


def test_chunks_of_one_command_line_share_their_globals(native):
    result = native.run("--sandbox", "-e", "x = 1", "-e", "x = x + 1", "-", stdin="print(x, io)")
    assert result.check().stdout == "2\tnil\n"


def test_standard_input_is_confined_too(native):
    assert native.run("--sandbox", stdin="print(io)").check().stdout == "nil\n"


@pytest.mark.parametrize("source, message", [
    ("error('no')", "test.lua:1: no"),
    ("x = = 1", "test.lua:1: unexpected symbol near '='"),
    ("\x1bFrost", "attempt to load chunk with wrong mode"),
])
def test_an_error_gives_status_1(native, source, message):
    result = native.with_options("--sandbox").run_source(source)
    assert result.status == 1 and result.stderr.endswith(f": {message}\n")


def test_the_time_limit_gives_status_1(lua):
    source = f"print('before') while true do pcall(function() {SPIN} end) end"
    result = lua.with_options("--sandbox", "--max-time=1").run_source(source)
    assert (result.status, result.stdout) == (1, "before\n")
    assert result.stderr.endswith(": time limit exceeded\n")


def test_the_time_limit_stops_string_rep(native):
    result = native.run("--sandbox", "--max-time=0.01", "-e", "x = ('x'):rep(2^30) print(#x)")
    assert result.stdout == "" and result.stderr.endswith(": time limit exceeded\n")


def test_the_memory_limit_gives_status_1(native):
    result = native.run("--sandbox", "--max-memory", "20", "-e", "while true do x = {x} end")
    assert result.status == 1 and result.stderr.endswith(": not enough memory\n")


@pytest.mark.parametrize("options, message", [
    (["--max-time=1"], "need '--sandbox'"),
    (["--max-memory=1"], "need '--sandbox'"),
    (["--sandbox", "--max-time=0"], "'--max-time' needs a positive number"),
    (["--sandbox", "--max-time=nan"], "'--max-time' needs a positive number"),
    (["--sandbox", "--max-memory=1G"], "'--max-memory' needs a positive number"),
    (["--sandbox", "-i"], "cannot be used with '--sandbox'"),
    (["--sandbox", "-lbit"], "cannot be used with '--sandbox'"),
])
def test_options_that_would_not_hold_are_refused(native, options, message):
    result = native.run(*options, "-e", "print('ran')")
    assert (result.status, result.stdout) == (1, "") and message in result.stderr
