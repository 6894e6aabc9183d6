"""The one profile of a machine: who has started it, and where its reports go."""
from typing import List

from rpython.rlib.objectmodel import we_are_translated

from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream
from interpreter.vm.runtime import Runtime, RuntimeState
from jit.reporting.output import output
from jit.reporting.sampler import layout, native, reports, samples
from jit.reporting.sampler.activity import activity
from jit.reporting.sampler.samples import Time
from jit.reporting.survey import listing
from jit.reporting.survey.watching import survey


class ProfilerError(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


class _Requests(object):
    """What the command line wants at the end of the run."""

    def __init__(self):
        # type: () -> None
        self.shares = libc.NO_STREAM
        self.folded = libc.NO_STREAM

    def exist(self):
        # type: () -> bool
        return bool(self.shares) or bool(self.folded) or survey.is_on


requests = _Requests()


class _Owner(RuntimeState):
    """A profile ends with the state that started it, since its machine may serve another."""

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.is_profiling = False

    def release(self):
        # type: () -> None
        if self.is_profiling:
            finish()


def start(runtime, interval=0):
    # type: (Runtime, int) -> None
    """With an `interval`, it raises `attention` each time that so many milliseconds have passed."""
    if activity().is_sampled:
        raise ProfilerError("the profiler is already running")
    owner = runtime.state(_Owner)
    failure = samples.start(runtime, interval)
    if failure != 0:
        raise ProfilerError("cannot start the profiler: %s" % libc.strerror(failure))
    owner.is_profiling = True


def stop(runtime):
    # type: (Runtime) -> List[Time]
    owner = runtime.state(_Owner)
    if requests.exist():
        raise ProfilerError("the profiler was started by the command line")
    if not owner.is_profiling:
        raise ProfilerError("the profiler is not running")
    if activity().interval > 0:
        raise ProfilerError("the profiler was started by jit.profile")
    owner.is_profiling = False
    return samples.stop()


def abandon(runtime):
    # type: (Runtime) -> None
    owner = runtime.state(_Owner)
    owner.release()
    owner.is_profiling = False


def finish():
    # type: () -> None
    """At the end of the program."""
    if not activity().is_sampled:
        return
    times = samples.stop()
    if requests.shares:
        stdio.flush_stdout()
        _write(requests.shares, reports.shares(times))
    if requests.folded:
        _write(requests.folded, reports.folded(times))
    if survey.is_on:
        output.write_to_dump(reports.for_dump(times) + listing.lines())


def _write(stream, report):
    # type: (Stream, str) -> None
    if stdio.write(stream, report) != 0 or libc.fflush(stream) != 0:
        stdio.write_stderr("frostlua: cannot write the profile: %s\n" % libc.strerror(libc.errno()))


def start_perf_map():
    # type: () -> None
    """Untranslated, there is no code to name."""
    if not we_are_translated():
        return
    layout.describe()
    failure = native.start_perf_map()
    if failure != 0:
        raise ProfilerError("cannot write the map for perf: %s" % libc.strerror(failure))
