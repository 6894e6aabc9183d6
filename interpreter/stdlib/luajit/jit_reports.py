"""`jit.v` and `jit.dump`: what `-jv` and `-jdump` do, for a host that has no command line."""
from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import Name, Value, optional
from interpreter.stdlib.support.libc import Stream
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.support.outcomes import describe_failure
from jit.reporting.output import output

verbose = Library("jit.v")
dump = Library("jit.dump")

_OptionalPath = optional(Name, "")


def _open(path):
    # type: (str) -> Stream
    if path == "" or path == "-":
        return libc.stdout() if path else libc.stderr()
    try:
        return stdio.open_stream(libc.fopen, path, "we")
    except OSError as error:
        raise LibraryError(describe_failure(error.errno, path))


@verbose.function("on", args=[_OptionalPath])
@verbose.function("start", args=[_OptionalPath])
@jit.dont_look_inside
def start_events(path):
    # type: (str) -> W_Root
    output.send_events_to(_open(path))
    return NO_VALUES


@verbose.function("off", args=[])
@jit.dont_look_inside
def stop_events():
    # type: () -> W_Root
    output.send_events_to(libc.NO_STREAM)
    return NO_VALUES


@dump.function("on", args=[Value, _OptionalPath])
@dump.function("start", args=[Value, _OptionalPath])
@jit.dont_look_inside
def start_dump(w_parts, path):
    # type: (W_Root, str) -> W_Root
    """The first argument chooses among the parts of LuaJIT's dump, which this one lacks."""
    output.dump_to(_open(path))
    return NO_VALUES


@dump.function("off", args=[])
@jit.dont_look_inside
def stop_dump():
    # type: () -> W_Root
    output.dump_to(libc.NO_STREAM)
    return NO_VALUES
