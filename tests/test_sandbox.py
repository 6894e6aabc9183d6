"""`--sandbox` and its limits. `tests/lua/sandbox/` tests the module."""

import signal
import subprocess
from dataclasses import replace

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
    # The message would be the same if `rep` ran to its end, but the pages would all be touched.
    measured = replace(native, command=("time", "--format=%M", *native.command))
    result = measured.run("--sandbox", "--max-time=0.01", "-e", "x = ('x'):rep(2^30)")
    message, *_, peak_kilobytes = result.stderr.splitlines()
    assert message.endswith(": time limit exceeded") and int(peak_kilobytes) < 2 ** 20


def test_the_memory_limit_gives_status_1(native):
    result = native.run("--sandbox", "--max-memory", "20", "-e", "while true do x = {x} end")
    assert result.status == 1 and result.stderr.endswith(": not enough memory\n")


def test_chunks_of_one_command_line_share_the_memory_limit(native):
    keep = "_G[#_G + 1] = ('x'):rep(12e6) print(#_G)"
    result = native.run("--sandbox", "--max-memory=20", "-e", keep, "-e", keep)
    assert result.stdout == "1\n" and result.stderr.endswith(": not enough memory\n")


def test_a_script_cannot_catch_ctrl_c(native):
    # It has no `io.flush`, so it fills the buffer to show that it is running.
    source = f"pcall(function() print(('x'):rep(10000)) {SPIN} end)"
    # A shell's background job inherits an ignored SIGINT.
    with subprocess.Popen([*native.command, "--sandbox", "--max-time=300", "-e", source],
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                          stdout=subprocess.PIPE) as process:
        assert process.stdout.read(1) == b"x"
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT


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
