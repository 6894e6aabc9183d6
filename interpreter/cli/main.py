"""The `frostlua` command."""
import signal
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.cli import jit_options, options
from interpreter.cli.options import CommandLine, UsageError
from interpreter.cli.repl import interact
from interpreter.cli.running import (
    Failure, describe_error, get_global, report, run, script_arguments)
from interpreter.cli.sandboxed import run_sandboxed
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import FRAMED, W_Builtin
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.values import W_Root, is_true, wrap_bool
from interpreter.stdlib.base.loading import LoadError, load_file, load_text
from interpreter.stdlib.files import stdio
from interpreter.stdlib.jitlib import VERSION
from interpreter.stdlib.libraries import open_all
from interpreter.stdlib.luajit import jit_global, saving, switch
from interpreter.stdlib.support import libc
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.instructions.indexing import set_index
from interpreter.vm.runtime import Runtime
from jit import tuning
from jit.reporting.sampler.profiler import ProfilerError

# Tools read the language version from the start of this line.
BANNER = "Lua 5.1 (%s)" % VERSION
SUCCESS = 0
FAILURE = 1


def main(argv):
    # type: (List[str]) -> int
    if not we_are_translated():
        # Python ignores this signal, which is what ends a program quietly on a closed pipe.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    command_line = CommandLine(argv)
    try:
        options.parse(command_line)
        options.check_sandbox(command_line)
    except UsageError as error:
        stdio.write_stderr(options.usage(command_line.program))
        report(command_line.program, error.message)
        return FAILURE
    if command_line.shows_help:
        stdio.write_stdout(options.usage(command_line.program))
        return stdio.finish_stdout(SUCCESS)
    if "help" in command_line.jit_settings:
        stdio.write_stdout(tuning.HELP)
        return stdio.finish_stdout(SUCCESS)
    try:
        jit_options.apply(command_line)
    except UsageError as error:
        report(command_line.program, error.message)
        return FAILURE
    return stdio.finish_stdout(_run_in_new_runtime(command_line))


def _run_in_new_runtime(command_line):
    # type: (CommandLine) -> int
    runtime = Runtime()
    runtime.snapshot_metatables = command_line.snapshot_metatables
    runtime.follows_luajit = command_line.follows_luajit
    open_all(runtime)
    switch.command.follows_luajit = runtime.follows_luajit
    try:
        jit_options.start_profiling(runtime, command_line)
    except ProfilerError as failure:
        report(command_line.program, failure.message)
        return FAILURE
    try:
        succeeded = is_true(call_protected(runtime, W_Program(command_line), [], None))
    except LuaError as error:
        report(command_line.program, describe_error(error))
        succeeded = False
    runtime.close()
    return SUCCESS if succeeded else FAILURE


class W_Program(W_Builtin):
    """The bottom of the Lua stack, which tracebacks show as `[C]: ?`. Returns its success."""

    def __init__(self, command_line):
        # type: (CommandLine) -> None
        self.command_line = command_line

    stack_use = FRAMED

    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        try:
            if self.command_line.sandboxed:
                if self.command_line.shows_version:
                    _show_version(runtime)
                run_sandboxed(runtime, self, self.command_line)
            elif self.command_line.saving_words is not None:
                saving.save(runtime, self.command_line.saving_words)
            else:
                _run_program(runtime, self.command_line)
        except Failure as failure:
            report(self.command_line.program, failure.message)
            return wrap_bool(False)
        return wrap_bool(True)


def _show_version(runtime):
    # type: (Runtime) -> None
    if runtime.follows_luajit:
        stdio.write_stdout(jit_global.VERSION + "\n")
    else:
        report(None, BANNER)


def _run_program(runtime, command_line):
    # type: (Runtime, CommandLine) -> None
    _run_lua_init(runtime)
    if command_line.shows_version:
        _show_version(runtime)
    for step in command_line.steps:
        if step.action == options.EXECUTE:
            _run_text(runtime, step.text, "=(command line)")
        else:
            run(runtime, get_global(runtime, "require"), [wrap_string(step.text)])
    if command_line.script_index > 0:
        _run_script(runtime, command_line)
    if command_line.interactive:
        interact(runtime)
    elif not (command_line.script_index > 0 or command_line.executes_text or
              command_line.shows_version):
        _run_standard_input(runtime, command_line)


def _run_lua_init(runtime):
    # type: (Runtime) -> None
    setting = libc.getenv("LUA_INIT")
    if setting is None:
        return
    if setting.startswith("@"):
        _run_file(runtime, setting[1:], [])
    else:
        _run_text(runtime, setting, "=LUA_INIT")


def _run_script(runtime, command_line):
    # type: (Runtime, CommandLine) -> None
    w_arg = runtime.new_table()
    arguments = script_arguments(command_line, w_arg)
    set_index(runtime, runtime.w_globals, intern("arg"), w_arg)
    _run_file(runtime, command_line.script_path, arguments)


def _run_standard_input(runtime, command_line):
    # type: (Runtime, CommandLine) -> None
    if libc.isatty(0) != 0:
        _show_version(runtime)
        interact(runtime)
        return
    try:
        _run_file(runtime, None, [])
    except Failure as failure:
        # As in the reference, this error does not change the exit status; with `-` it does.
        report(command_line.program, failure.message)


def _run_text(runtime, text, chunk_name):
    # type: (Runtime, str, str) -> None
    try:
        w_chunk = load_text(runtime, text, chunk_name)
    except LoadError as error:
        raise Failure(error.message)
    run(runtime, w_chunk, [])


def _run_file(runtime, path, arguments):
    # type: (Runtime, str, List[W_Root]) -> None
    try:
        w_chunk = load_file(runtime, path)
    except LoadError as error:
        raise Failure(error.message)
    run(runtime, w_chunk, arguments)
