"""Watches RPython's JIT at work. This is part of the JIT: see `callbacks.py`.

RPython's own hooks tell of compiled traces. They miss aborted bridges and invalidations, and its
profiler counts Lua code run while tracing, so `toolchain/jit_features/reporting.py` adds more.
"""
from typing import Any, List

from rpython.rlib.debug import have_debug_prints_for
from rpython.rlib.jit import JitHookInterface
from rpython.rlib.objectmodel import compute_unique_id

from jit.reporting import events, operations
from jit.reporting.journal import totals
from jit.reporting.sampler import native
from jit.reporting.sampler.activity import activity


class Recording(object):
    """What a report needs to know of one run of the tracer. Runs can nest."""

    def __init__(self):
        # type: () -> None
        self.loads = []  # type: List[str]  # for each merge point, those since the one before
        self.pending = ""
        self.first_location = "?"
        self.last_location = "?"

    def collect_loads(self):
        # type: () -> None
        self.pending = "%s\n%s" % (self.pending, events.take_loads())

    def pass_merge_point(self, location):
        # type: (str) -> None
        if not self.loads:
            self.first_location = location
        self.last_location = location
        self.collect_loads()
        self.loads.append(self.pending)
        self.pending = ""


class Stopwatch(object):
    """Counts the processor time of the thread, which can change only while it is paused."""

    def __init__(self):
        # type: () -> None
        self.recording = Recording()
        self.resumed_at = 0.0

    def resume(self, recording):
        # type: (Recording) -> None
        self.resumed_at = native.thread_seconds()
        activity().is_compiling = 1
        if recording is not None:
            self.recording = recording

    def pause(self):
        # type: () -> None
        if activity().is_compiling:
            totals.seconds += native.thread_seconds() - self.resumed_at
            activity().is_compiling = 0
        if totals.is_reporting:
            self.recording.collect_loads()


stopwatch = Stopwatch()


class Hooks(JitHookInterface):
    def after_compile(self, info):
        # type: (Any) -> None
        is_loop = info.type == "loop" or operations.closes_by_join(info)
        if is_loop:
            totals.loops += 1
        else:
            totals.entries += 1
        if totals.is_reporting:
            events.begin_trace(events.LOOP if is_loop else events.ENTRY, info.looptoken.number,
                               info.get_greenkey_repr(), 0)
            operations.report_place(info.jitdriver_sd, 0, info.greenkey)
            _report_operations(info)

    def after_compile_bridge(self, info):
        # type: (Any) -> None
        totals.bridges += 1
        if totals.is_reporting:
            events.begin_trace(events.BRIDGE, 0, "", compute_unique_id(info.fail_descr))
            _report_operations(info)


def _report_operations(info):
    # type: (Any) -> None
    activity().is_excluded = 1
    try:
        merged = operations.with_loads(info.operations, stopwatch.recording.loads)
        operations.report(info.logger, merged)
    finally:
        activity().is_excluded = 0
    if have_debug_prints_for("jit-log-opt"):
        # The machine code is finished, and RPython is about to log this list.
        del info.operations[:]
        info.operations.extend(merged)
