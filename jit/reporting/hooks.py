"""Watches RPython's JIT at work. This is part of the JIT: see `callbacks.py`.

RPython's own hooks tell of compiled traces. They miss aborted bridges and invalidations, and its
profiler counts Lua code that runs during tracing, so a few of its methods are wrapped as well.
"""
import inspect
import time
from typing import Any, List

from rpython.jit.metainterp import quasiimmut, warmstate
from rpython.jit.metainterp.pyjitpl import MetaInterp, MIFrame
from rpython.rlib.debug import have_debug_prints_for
from rpython.rlib.jit import JitHookInterface
from rpython.rlib.objectmodel import compute_unique_id

from jit.paths.current_trace import recorder
from jit.reporting import events, operations
from jit.reporting.journal import totals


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


class _Tracer(object):
    def __init__(self):
        # type: () -> None
        self.recording = Recording()
        self.resumed_at = 0.0  # 0 while it is not at work

    def resume(self, recording):
        # type: (Recording) -> None
        self.resumed_at = time.time()
        if recording is not None:
            self.recording = recording

    def pause(self):
        # type: () -> None
        if self.resumed_at != 0.0:
            totals.seconds += max(time.time() - self.resumed_at, 0.0)
            self.resumed_at = 0.0
        if totals.is_reporting:
            self.recording.collect_loads()


_tracer = _Tracer()


class Hooks(JitHookInterface):
    def after_compile(self, info):
        # type: (Any) -> None
        is_loop = info.type == "loop"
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
            events.begin_trace(events.DETOUR if recorder.trace.is_detour else events.BRIDGE, 0, "",
                               compute_unique_id(info.fail_descr))
            _report_operations(info)


def _report_operations(info):
    # type: (Any) -> None
    merged = operations.with_loads(info.operations, _tracer.recording.loads)
    operations.report(info.logger, merged)
    if have_debug_prints_for("jit-log-opt"):
        # The machine code is finished, and RPython is about to log this list.
        del info.operations[:]
        info.operations.extend(merged)


def watch_tracer():
    # type: () -> None
    """At translation time."""
    _watch_tracing()
    _watch_invalidations()
    warmstate.have_debug_prints_for = _wants_locations


def _wants_locations(category):
    # type: (str) -> bool
    return totals.is_reporting or have_debug_prints_for("jit-")


def _watch_tracing():
    # type: () -> None
    trace = MetaInterp.interpret.im_func
    abort = MetaInterp.aborted_tracing.im_func
    before_call = MetaInterp.vable_and_vrefs_before_residual_call.im_func
    after_call = MetaInterp.vrefs_after_residual_call.im_func
    record_merge_point = MIFrame.debug_merge_point.im_func

    def interpret(tracer):
        # type: (Any) -> None
        if totals.is_reporting:
            tracer.recording = Recording()
        _tracer.resume(tracer.recording)
        try:
            trace(tracer)
        finally:
            _tracer.pause()

    def aborted_tracing(tracer, reason):
        # type: (Any, int) -> None
        totals.aborts += 1
        if totals.is_reporting:
            recording = tracer.recording if tracer.recording is not None else Recording()
            events.aborted(reason, recording.first_location, recording.last_location)
        abort(tracer, reason)

    def vable_and_vrefs_before_residual_call(tracer):
        # type: (Any) -> None
        before_call(tracer)
        _tracer.pause()

    def vrefs_after_residual_call(tracer):
        # type: (Any) -> None
        _tracer.resume(tracer.recording)
        after_call(tracer)

    def debug_merge_point(frame, driver, driver_index, depth, call_id, greens):
        # type: (Any, Any, int, int, int, Any) -> None
        record_merge_point(frame, driver, driver_index, depth, call_id, greens)
        recording = frame.metainterp.recording
        if recording is not None:
            recording.pass_merge_point(driver.warmstate.get_location_str(greens))

    MetaInterp.recording = None
    MetaInterp.interpret = interpret
    MetaInterp.aborted_tracing = aborted_tracing
    MetaInterp.vable_and_vrefs_before_residual_call = vable_and_vrefs_before_residual_call
    MetaInterp.vrefs_after_residual_call = vrefs_after_residual_call
    MIFrame.debug_merge_point = debug_merge_point


def _watch_invalidations():
    # type: () -> None
    find_dependents = quasiimmut.get_current_qmut_instance
    discard = quasiimmut.QuasiImmut.invalidate.im_func
    takes_description = len(inspect.getargspec(discard).args) > 1  # toolchains differ

    def get_current_qmut_instance(cpu, owner, field):
        # type: (Any, Any, Any) -> Any
        dependents = find_dependents(cpu, owner, field)
        if totals.is_reporting:
            dependents.field_description = field.repr_of_descr()
        return dependents

    def invalidate(dependents, description=None):
        # type: (Any, str) -> None
        if dependents.looptokens_wrefs is not None:
            for reference in dependents.looptokens_wrefs:
                token = reference()
                if token is not None and not token.invalidated:
                    token.invalidated = True  # it can be on the list more than once
                    totals.invalidations += 1
                    if totals.is_reporting:
                        events.invalidated(token.number, dependents.field_description)
        if takes_description:
            discard(dependents, description)
        else:
            discard(dependents)

    quasiimmut.QuasiImmut.field_description = ""
    quasiimmut.QuasiImmut.invalidate = invalidate
    quasiimmut.get_current_qmut_instance = get_current_qmut_instance
