"""Carries out `-j` and `-O`."""
from interpreter.cli.options import CommandLine, UsageError
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream
from interpreter.vm.runtime import Runtime
from jit import parameters, tuning
from jit.reporting.output import output
from jit.reporting.sampler import profiler
from jit.reporting.survey.watching import survey


def apply(command_line):
    # type: (CommandLine) -> None
    """Raises UsageError."""
    parameters.set_enabled(command_line.jit_enabled)
    try:
        for settings in command_line.jit_settings:
            tuning.apply(settings)
    except tuning.BadSetting as error:
        raise UsageError("%s ('-O help' lists the parameters)" % error.message)
    if command_line.jit_verbose:
        output.send_events_to(libc.stderr())
    path = command_line.jit_dump_path
    if path is not None or command_line.jit_survey:
        output.dump_to(_open(path))
    if command_line.profile_path is not None:
        profiler.requests.shares = _open(command_line.profile_path)
    if command_line.folded_path is not None:
        profiler.requests.folded = _open(command_line.folded_path)


def _open(path):
    # type: (str) -> Stream
    stream = libc.fopen(path, "we") if path else libc.stderr()
    if not stream:
        raise UsageError("cannot open %s: %s" % (path, libc.strerror(libc.errno())))
    return stream


def start_profiling(runtime, command_line):
    # type: (Runtime, CommandLine) -> None
    """Once the libraries are open. Raises ProfilerError."""
    if command_line.jit_survey:
        w_ujit = runtime.w_globals.get_string(intern("ujit"))
        assert isinstance(w_ujit, W_Table)
        survey.start(w_ujit.get_string(intern("immutable")))
    if command_line.perf_map:
        profiler.start_perf_map()
    if profiler.requests.exist():
        profiler.start(runtime)
