"""`jit.profiler`: starts and stops the profiler in a running program."""
from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, wrap_bool
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime
from jit.reporting.sampler import profiler, reports
from jit.reporting.sampler.activity import activity
from jit.reporting.sampler.profiler import ProfilerError

library = Library("jit.profiler")


@library.function("start", args=[], stack_use=LEAF)
@jit.dont_look_inside
def start(runtime):
    # type: (Runtime) -> W_Root
    try:
        profiler.start(runtime)
    except ProfilerError as error:
        raise LibraryError(error.message)
    return NO_VALUES


@library.function("stop", args=[], stack_use=LEAF)
@jit.dont_look_inside
def stop(runtime):
    # type: (Runtime) -> W_Root
    try:
        times = profiler.stop(runtime)
    except ProfilerError as error:
        raise LibraryError(error.message)
    return W_Values([wrap_string(reports.shares(times)), wrap_string(reports.folded(times))])


@library.function("running", args=[])
@jit.dont_look_inside
def running():
    # type: () -> W_Root
    return wrap_bool(activity().is_sampled != 0)


@library.function("perfmap", args=[])
@jit.dont_look_inside
def perfmap():
    # type: () -> W_Root
    try:
        profiler.start_perf_map()
    except ProfilerError as error:
        raise LibraryError(error.message)
    return NO_VALUES
