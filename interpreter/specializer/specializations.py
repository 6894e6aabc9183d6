"""The life of the residual that one anchor has for one frozen table."""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects import watching
from interpreter.objects.values import W_Root
from interpreter.specializer import reports
from interpreter.specializer.entries import Observations, are_accepted
from interpreter.specializer.graph import Declined
from interpreter.specializer.jobs import TOO_MUCH_MEMORY, Job
from interpreter.specializer.residuals import Residual
from interpreter.vm.residuals.exits import W_Exit, W_SideExit
from interpreter.vm.residuals.states import Point
from jit.parameters import policy

if TYPE_CHECKING:
    from interpreter.specializer.anchors import LiveAnchor

MAX_DOUBLINGS = 6
# A guard has failed too often if it has in one of so many runs.
RUNS_PER_FAILURE = 16


class _Attempt(watching.Validity):
    """When it is over, its owner lets go of all that it has taken for constant."""

    def __init__(self, owner):
        # type: (Specialization) -> None
        watching.Validity.__init__(self)
        self.owner = owner
        self.reason = "something that it relied on has changed"

    def on_revocation(self):
        # type: () -> None
        owner, self.owner = self.owner, None
        owner.end_attempt(self.reason)


class Specialization(object):
    """It observes the inputs, works on a residual, and runs that until it is of no more use."""
    _immutable_fields_ = ["anchor", "w_key"]

    def __init__(self, anchor, w_key):
        # type: (LiveAnchor, W_Root) -> None
        self.anchor = anchor
        self.w_key = w_key
        self.attempt = None  # type: _Attempt
        self.observations = None  # type: Observations
        self.job = None  # type: Job
        self.residual = None  # type: Residual
        self.is_declined = False
        self.may_index = True
        self.has_earned_trace = False
        self.attempts = 0
        self.misses = 0  # the runs that have gone without a residual, or left it early

    def patience(self):
        # type: () -> int
        return (policy.specialize << min(self.attempts, MAX_DOUBLINGS)) // 2

    @jit.dont_look_inside
    def run(self, inputs):
        # type: (List[W_Root]) -> W_Exit
        """None if the original code is to run."""
        residual = self.residual
        if residual is not None and residual.is_time_to_review():
            self.anchor.review(residual)
        if residual is None or not are_accepted(residual.inputs, inputs):
            self.miss(inputs)
            residual = self.residual
            if residual is None or not are_accepted(residual.inputs, inputs):
                return None
        w_exit = residual.run_timed(inputs)
        if residual.runs_to_sit_out > 0:
            self.anchor.pause(residual.runs_to_sit_out)
        return self.ended(residual, w_exit)

    def ended(self, residual, w_exit):
        # type: (Residual, W_Exit) -> W_Exit
        if isinstance(w_exit, W_SideExit) and w_exit.cause is not None:
            self._note_side_exit(residual, w_exit.cause)
        return w_exit

    @jit.dont_look_inside
    def _note_side_exit(self, residual, point):
        # type: (Residual, Point) -> None
        was_reached, point.is_reached = point.is_reached, True
        if residual is not self.residual:
            return
        self.misses += 1
        if self.misses > max(self.patience(), residual.exits_worth_its_trace()):
            if was_reached and self.misses * RUNS_PER_FAILURE > residual.runs:
                self.is_declined = point.is_volatile and self.attempts > MAX_DOUBLINGS
                point.is_volatile = True
            self._try_again("it was often left at " + reports.place_of(point.code, point.pc))

    @jit.dont_look_inside
    def miss(self, inputs):
        # type: (List[W_Root]) -> None
        if self.is_declined:
            return
        if self.attempt is None:
            self.begin_attempt(Observations(inputs, self.anchor.controls()), False)
        self.observations.add(inputs)
        self.misses += 1
        if self.misses > self.patience():
            if self.residual is not None:
                self._try_again("its inputs have changed")
            else:
                self.work(None)

    def begin_attempt(self, observations, is_prepared):
        # type: (Observations, bool) -> None
        runtime = self.anchor.code.runtime
        self.attempt, self.observations = _Attempt(self), observations
        runtime.watchers = watching.added(runtime.watchers, self.attempt)
        if not is_prepared:
            runtime.releasable = watching.added(runtime.releasable, self.attempt)

    def end_attempt(self, reason):
        # type: (str) -> None
        residual = self.residual
        self.attempt = self.observations = self.job = self.residual = None
        self.misses = 0
        if residual is not None:
            for index in residual.indexes:
                if index.is_futile:
                    self.may_index, reason = False, "its index does not pay"
                    self.has_earned_trace = residual.is_due
            reports.note_discarded(residual.w_function.code, reason)

    def _try_again(self, reason):
        # type: (str) -> None
        observations, self.attempt.reason = self.observations, reason
        self.attempt.revoke()
        self.begin_attempt(observations, False)

    def work(self, calls_left):
        # type: (List[List[W_Root]]) -> None
        """One piece. See `Evaluation` for the argument."""
        anchor, attempt, job = self.anchor, self.attempt, self.job
        self.job = None  # a piece that is interrupted cannot be taken up again
        start = reports.begin_compiling()
        try:
            if job is None:
                self.attempts += 1
                job = Job(anchor.scope(), anchor.pc, self.observations, attempt, calls_left,
                          self.may_index)
            residual = job.work()
            if attempt.is_broken:
                return
            if residual is None:
                self.job, self.misses = job, self.patience() - policy.trip_wait
                anchor.declined = 0  # those were parts of this, most likely
                anchor.note_promise()
                return
            anchor.admit(residual, job.evaluation)
        except Declined as declined:
            return self._decline(attempt, declined.reason, calls_left is None)
        except MemoryError:
            job = None
            return self._decline(attempt, TOO_MUCH_MEMORY, calls_left is None)
        finally:
            reports.end_compiling(start)
        reports.note_residual(anchor.code, anchor.pc, residual.w_function.code, job)
        self.residual, self.misses = residual, 0
        residual.has_earned_trace = self.has_earned_trace

    def _decline(self, attempt, reason, counts):
        # type: (_Attempt, str, bool) -> None
        self.is_declined = True
        attempt.revoke()
        if counts:
            self.anchor.note_declined()
        reports.note_declined(self.anchor.code, self.anchor.pc, reason)
