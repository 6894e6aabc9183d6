"""Starts and stops the sampling, and gives what it has found."""
import signal
from typing import Any, List, Tuple

from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import rffi

from interpreter.bytecode import opcodes
from interpreter.bytecode.prototype import Prototype
from interpreter.objects.functions import W_Builtin
from interpreter.process import attention
from interpreter.vm.calls.stack import ThreadBoundary
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime
from jit.reporting.sampler import layout, native
from jit.reporting.sampler.activity import C_FUNCTION, COMPILING, INTERPRETER, activity

NONE = -1
UNTRANSLATED_MILLISECONDS = 10
MAX_DEPTH = 128


class Call(object):
    """A function under its callers. `file` is None for those that are not known."""

    def __init__(self, caller, file, first_line):
        # type: (Call, str, int) -> None
        self.caller = caller
        self.file = file
        self.first_line = first_line


class Time(object):
    """What the samples at one line of one call add up to. `call` is None outside Lua code."""

    def __init__(self, call, line, kind, trace, milliseconds, samples):
        # type: (Call, int, int, int, int, int) -> None
        self.call = call
        self.line = line
        self.kind = kind  # of activity
        self.trace = trace  # the number of the one that was running, or 0
        self.milliseconds = milliseconds
        self.samples = samples


def start(runtime, interval):
    # type: (Runtime, int) -> int
    """Returns errno, or 0."""
    activity().interval, activity().due = interval, 0
    if not we_are_translated():
        _python_sampler.start(runtime)
        return 0
    layout.describe()
    return native.start_sampling(rffi.cast(rffi.VOIDP, activity()), attention.address())


def stop():
    # type: () -> List[Time]
    if not we_are_translated():
        return _python_sampler.stop()
    native.stop_sampling()
    try:
        return _read_tally()
    finally:
        native.close_tally()


def _read_tally():
    # type: () -> List[Time]
    files = []  # type: List[str]
    while native.tally_name(len(files)):
        files.append(rffi.charp2str(native.tally_name(len(files))))
    calls = []  # type: List[Call]
    times = []  # type: List[Time]
    while True:
        node = native.tally_node(len(calls))
        if not node:
            return times
        caller, function = None if node[0] == NONE else calls[node[0]], node[1]
        if function == NONE:
            calls.append(Call(caller, None, 0))
        else:
            calls.append(Call(caller, files[function], native.tally_first_line(function)))
        if node[5] > 0:
            call = None if function == NONE else calls[-1]
            times.append(Time(call, node[2], node[3], node[4], node[5], node[6]))


class _PythonSampler(object):
    """Untranslated, all is interpreted, and Python runs a signal handler only where it is safe."""

    def start(self, runtime):
        # type: (Runtime) -> None
        self.runtime = runtime
        self.times = []  # type: List[Time]
        activity().is_sampled = 1
        signal.signal(signal.SIGPROF, self._on_tick)
        signal.siginterrupt(signal.SIGPROF, False)
        seconds = UNTRANSLATED_MILLISECONDS / 1000.0
        signal.setitimer(signal.ITIMER_PROF, seconds, seconds)

    def stop(self):
        # type: () -> List[Time]
        activity().is_sampled = 0
        signal.setitimer(signal.ITIMER_PROF, 0)
        return self.times

    def _on_tick(self, number, python_frame):
        # type: (int, Any) -> None
        if not activity().is_sampled or activity().is_excluded:
            return
        frames = self._frames()
        places = _original_places(frames)
        call = Call(None, None, 0) if len(places) >= MAX_DEPTH else None
        line = 0
        for prototype, pc in reversed(places[:MAX_DEPTH]):
            call = Call(call, prototype.source.short_name, prototype.first_line)
            line = prototype.lines[pc]
        kind = _activity_in(frames[0]) if frames else C_FUNCTION
        self.times.append(Time(call, line, kind, 0, UNTRANSLATED_MILLISECONDS, 1))
        interval, elapsed = activity().interval, len(self.times) * UNTRANSLATED_MILLISECONDS
        if interval > 0:
            before = elapsed - UNTRANSLATED_MILLISECONDS
            activity().due += elapsed // interval - before // interval
            activity().due_kind = kind
            attention.raise_flag()

    def _frames(self):
        # type: () -> List[Frame]
        entries = []  # type: List[Any]
        entry = self.runtime.top()
        while entry is not None and len(entries) < 4 * MAX_DEPTH:
            entries.append(entry)
            waiting = entry.waiting if isinstance(entry, ThreadBoundary) else None
            while waiting is not None and len(entries) < 4 * MAX_DEPTH:
                entries.append(waiting)
                waiting = waiting.parent
            entry = entry.back()
        return [each for each in entries if isinstance(each, Frame)]


def _original_places(frames):
    # type: (List[Frame]) -> List[Tuple[Prototype, int]]
    """As `c/residuals.c` finds them."""
    places = []  # type: List[Tuple[Prototype, int]]
    is_listed = False
    for frame in frames:
        code = frame.w_function.code
        if code.origins is not None:
            state = code.origins.state_near(frame.pc)
            while state is not None:
                if state.call is None or not isinstance(state.call.w_function, W_Builtin):
                    places.append((state.point.code.prototype, state.point.pc))
                state = None if state.call is None else state.call.caller
        elif not is_listed:
            places.append((code.prototype, frame.pc))
        is_listed = code.origins is not None
    return places


def _activity_in(frame):
    # type: (Frame) -> int
    if activity().is_compiling:
        return COMPILING
    instruction = frame.w_function.code.instructions[frame.pc]
    calls_builtin = (opcodes.opcode_of(instruction) in (opcodes.CALL, opcodes.TAILCALL) and
                     isinstance(frame.get(opcodes.a_of(instruction)), W_Builtin))
    return C_FUNCTION if calls_builtin else INTERPRETER


_python_sampler = _PythonSampler()
