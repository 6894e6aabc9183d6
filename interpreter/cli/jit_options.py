"""Carries out `-j` and `-O`."""
from interpreter.cli.options import CommandLine, UsageError
from interpreter.stdlib.support import libc
from jit import parameters, tuning
from jit.reporting.output import output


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
        output.show_events()
    path = command_line.jit_dump_path
    if path == "":
        output.dump_to_stderr()
    elif path is not None:
        stream = libc.fopen(path, "we")
        if not stream:
            raise UsageError("cannot open %s: %s" % (path, libc.strerror(libc.errno())))
        output.dump_to(stream)
