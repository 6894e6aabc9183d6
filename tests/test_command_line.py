"""The `frostlua` command, beside lua5.1 wherever both can run the same line."""

import os
import signal
import subprocess

import pytest

from tests.support.interpreters import Result, environment

FILES = {
    "show.lua": "print(#arg, arg[0], arg[-1], arg[#arg], ...)",
    "fails.lua": "#!/usr/bin/env lua\nlocal function f() error('boom') end\nf()",
    "invalid.lua": "x = = 1",
    "noisy.lua": "print('loaded', ..., arg)",
    "-": "print('a file')",
}

# Arguments, then standard input and LUA_INIT where they matter.
SAME_AS_REFERENCE = {
    "steps in order": (["-ex=1", "-l", "noisy", "-e", "print(x)", "-lnoisy", "show.lua"],),
    "script arguments": (["-e", "", "show.lua", "-e", "", "b c"],),
    "end of options": (["--", "show.lua", "--"],),
    "file named -": (["--", "-"], "print('stdin')"),
    "only --": (["--"], "print('stdin', arg)"),
    "script on stdin": (["-e", "x = 1", "-", "a"], "#!lua\nprint(x, arg[0], ...)"),
    "-e leaves stdin": (["-e", "print(io.read())"], "a line"),
    "-l runs stdin": (["-lnoisy"], "print(2)"),
    "error on implicit stdin": ([], "error('x')"),
    "error on explicit stdin": (["-"], "error('x')"),
    "traceback": (["fails.lua"],),
    "syntax error": (["invalid.lua"],),
    "missing script": (["missing.lua"],),
    "missing library": (["-lmissing", "-e", "print('not reached')"],),
    "table as error": (["-e", "error({})"],),
    "nil as error": (["-e", "error()"],),
    "number as error": (["-e", "error(42, 0)"],),
    "own traceback": (["-e", "function debug.traceback(m, l) return m .. l end error('x')"],),
    "no debug library": (["-e", "debug = nil error('x')"],),
    "strict globals": (["-e", "setmetatable(_G, {__newindex = function() error('no', 0) end})",
                        "show.lua"],),
    "exit status": (["-e", "io.write('flushed') os.exit(7)"],),
    "finalizers at the end": (
        ["-e", "kept = newproxy(true) getmetatable(kept).__gc = function() print('gc') end"],),
    "pipes are awaited": (["-e", "p = io.popen('sleep 0.2; cat', 'w') p:write('late')"],),
    "default paths": (["-e", "print(package.path, package.cpath)"],),
    "LUA_INIT": (["-e", "print(x)"], "", "x = 5"),
    "LUA_INIT file": (["show.lua"], "", "@noisy.lua"),
    "LUA_INIT error": (["show.lua"], "", "error('early')"),
}


def without_program_name(result, interpreter):
    name = "targetlua.py" if interpreter.name == "untranslated" else interpreter.command[0]
    first, separator, rest = result.stderr.partition(": ")
    return Result(result.stdout, rest if first.endswith(name) else result.stderr, result.status)


@pytest.mark.parametrize("case", SAME_AS_REFERENCE)
def test_same_as_reference(lua, reference, case, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(interpreter, arguments, stdin="", lua_init=None):
        variables = {"LUA_PATH": "./?.lua;;", **({"LUA_INIT": lua_init} if lua_init else {})}
        # The -l keeps arg[-1] from being the program's name.
        result = interpreter.run("-lstring", *arguments, stdin=stdin, env=variables, cwd=tmp_path)
        return without_program_name(result, interpreter)

    assert run(lua, *SAME_AS_REFERENCE[case]) == run(reference, *SAME_AS_REFERENCE[case])


def test_version_goes_to_stderr_and_leaves_stdin(lua):
    result = lua.run("-v", stdin="print('ran')").check()
    assert result.stdout == "" and result.stderr.startswith("Lua 5.1 (frostlua ")


def test_help(lua):
    result = lua.run("--help").check()
    assert result.stdout.startswith("usage: ") and "-joff" in result.stdout


@pytest.mark.parametrize("option, complaint", [
    ("-x", "unrecognized option '-x'"), ("-vi", "unrecognized option '-vi'"),
    ("--help=x", "unrecognized option '--help=x'"), ("-e", "'-e' needs an argument")])
def test_bad_option_runs_nothing(lua, option, complaint):
    result = lua.run("-e", "print('ran')", option)
    assert (result.status, result.stdout) == (1, "")
    assert result.stderr.startswith("usage: ") and result.stderr.endswith(f": {complaint}\n")


@pytest.mark.parametrize("argument, status", [("true", 0), ("false", 1), ("", 0)])
def test_exit_takes_booleans(lua, argument, status):
    assert lua.run("-e", f"os.exit({argument}) error('went on')") == Result("", "", status)


def test_interactive_mode_without_a_terminal(lua):
    lines = ["x = 1", "= x, nil", "for i = 1, 2 do", "print(i)", "end", "x = = 1", "error('e')",
             "_PROMPT, _PROMPT2 = 1, '+'", "return [[", "]] .. 'a'", "print = nil", "= 1", "if x"]
    result = lua.run("-i", stdin="\n".join(lines)).check()
    assert result.stdout == "> > 1\tnil\n> >> >> 1\n2\n> > > 1+a\n111+\n"
    assert result.stderr.split("\n")[1:] == [
        "stdin:1: unexpected symbol near '='", "stdin:1: e", "stack traceback:",
        "\t[C]: in function 'error'", "\tstdin:1: in main chunk", "\t[C]: ?",
        "error calling 'print' (attempt to call a nil value)", ""]


def start(interpreter, source, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen([*interpreter.command, "-e", source], env=environment(), **streams)


def finish(process, interpreter):
    try:
        return process.communicate(timeout=interpreter.timeout)
    finally:
        process.kill()


@pytest.mark.parametrize("loop", [
    "while true do end",
    "local function spin() return spin() end spin()",
    "coroutine.wrap(function() while true do end end)()"])
def test_ctrl_c_stops_a_loop(lua, loop):
    with start(lua, f"print('ready') io.flush() {loop}") as process:
        assert process.stdout.readline() == b"ready\n"
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)  # Time for the loop to be compiled.
        process.send_signal(signal.SIGINT)
        _, stderr = finish(process, lua)
    assert process.returncode == 1 and b"interrupted!\nstack traceback:" in stderr


def test_closed_pipe_ends_quietly(lua):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with start(lua, "while true do print(('x'):rep(999)) end", stdout=writing_end) as process:
        os.close(writing_end)
        _, stderr = finish(process, lua)
    assert (process.returncode, stderr) == (-signal.SIGPIPE, b"")


@pytest.mark.parametrize("source, status", [
    ("print('x')", 1), ("io.write('x')", 1), ("print(('x'):rep(99999))", 1),
    ("print('x') os.exit(0)", 1), ("print('x') os.exit(5)", 5)])
def test_lost_output_is_reported(lua, source, status):
    with open("/dev/full", "wb") as full, start(lua, source, stdout=full) as process:
        _, stderr = finish(process, lua)
    assert stderr == b"frostlua: cannot write to standard output: No space left on device\n"
    assert process.returncode == status


def test_failure_that_the_program_saw_is_not_reported_again(lua):
    source = "io.write('x') assert(not io.flush())"
    with open("/dev/full", "wb") as full, start(lua, source, stdout=full) as process:
        _, stderr = finish(process, lua)
    assert (process.returncode, stderr) == (0, b"")


def test_dropped_files_do_not_use_up_descriptors(native):
    source = "for i = 1, 500 do assert(io.open('/dev/null')) end print('done')"
    process = subprocess.run(["sh", "-c", 'ulimit -n 32; exec "$@"', "sh", *native.command,
                              "-e", source], capture_output=True, env=environment(), timeout=60)
    assert (process.stdout, process.stderr) == (b"done\n", b"")
