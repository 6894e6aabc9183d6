"""Tells `jit/reporting/` what RPython's own hooks do not."""
import inspect
from typing import Any

from rpython.jit.metainterp import quasiimmut, warmstate
from rpython.jit.metainterp.pyjitpl import MetaInterp, MIFrame
from rpython.rlib.debug import have_debug_prints_for

from jit.reporting import events
from jit.reporting.hooks import Recording, stopwatch
from jit.reporting.journal import totals
from jit.reporting.sampler.activity import activity
from jit.reporting.sampler.code_maps import compilation, levels_at_start
from jit.trace import compiled_loops
from jit.trace.recording import recorder
from toolchain.changes import add, change, original, replace, replaces


@change
def name_locations_for_reports():
    # type: () -> None
    """RPython describes places in the program only for its own log."""
    def wants_locations(category):
        # type: (str) -> bool
        return totals.is_reporting or have_debug_prints_for("jit-")

    replace(warmstate, "have_debug_prints_for", wants_locations)


class WatchTracing(object):
    """RPython's hooks miss aborted bridges, and its clock runs on while traced code makes calls."""
    is_aborted = False
    recording = None
    first_levels = None

    def interpret(self):
        # type: (Any) -> None
        if totals.is_reporting:
            self.recording = Recording()
        stopwatch.resume(self.recording)
        self.first_levels = levels_at_start(self)
        compilation.follow(self)
        try:
            MetaInterp.interpret(self)
        finally:
            compilation.leave()
            stopwatch.pause()

    def aborted_tracing(self, reason):
        # type: (Any, int) -> None
        totals.aborts += 1
        self.is_aborted = True
        if totals.is_reporting:
            recording = self.recording if self.recording is not None else Recording()
            events.aborted(reason, recording.first_location, recording.last_location)
        MetaInterp.aborted_tracing(self, reason)

    def vable_and_vrefs_before_residual_call(self):
        # type: (Any) -> None
        MetaInterp.vable_and_vrefs_before_residual_call(self)
        stopwatch.pause()

    def vrefs_after_residual_call(self):
        # type: (Any) -> None
        stopwatch.resume(self.recording)
        compilation.follow(self)
        recorder.trace = self.own_trace  # Fibers may end their recordings in any order.
        MetaInterp.vrefs_after_residual_call(self)


class WatchLocations(object):
    """Notes each instruction that is traced, so that an abort can say where it was."""

    def debug_merge_point(self, driver, driver_index, depth, call_id, greens):
        # type: (Any, Any, int, int, int, Any) -> None
        MIFrame.debug_merge_point(self, driver, driver_index, depth, call_id, greens)
        recording = self.metainterp.recording
        if recording is not None:
            activity().is_excluded = 1
            try:
                recording.pass_merge_point(driver.warmstate.get_location_str(greens))
            finally:
                activity().is_excluded = 0


@change
def watch_invalidations():
    # type: () -> None
    """RPython has no hook for a loop that is dropped because a constant has changed."""
    find_dependents = original(quasiimmut, "get_current_qmut_instance")
    discard = original(quasiimmut.QuasiImmut, "invalidate")
    takes_description = len(inspect.getargspec(discard).args) > 1  # toolchains differ

    @replaces(quasiimmut)
    def get_current_qmut_instance(cpu, owner, field):
        # type: (Any, Any, Any) -> Any
        dependents = find_dependents(cpu, owner, field)
        if totals.is_reporting:
            dependents.field_description = field.repr_of_descr()
        return dependents

    @replaces(quasiimmut.QuasiImmut)
    def invalidate(dependents, description=None):
        # type: (Any, str) -> None
        dependents.has_changed = True  # for a trace with labels, which is not on the list yet
        if dependents.looptokens_wrefs is not None:
            for reference in dependents.looptokens_wrefs:
                token = reference()
                if token is not None and not token.invalidated:
                    token.invalidated = True  # it can be on the list more than once
                    totals.invalidations += 1
                    if token.loop:
                        compiled_loops.note_invalid(token.loop)
                    if totals.is_reporting:
                        events.invalidated(token.number, dependents.field_description)
        if takes_description:
            discard(dependents, description)
        else:
            discard(dependents)

    add(quasiimmut.QuasiImmut, "field_description", "")
    add(quasiimmut.QuasiImmut, "has_changed", False)
