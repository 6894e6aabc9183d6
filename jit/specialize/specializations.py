"""The life of the residual that one anchor has for one frozen table."""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects import watching
from interpreter.objects.values import W_Root
from interpreter.process import attention
from interpreter.vm.residuals.exits import W_Exit, W_SideExit
from interpreter.vm.residuals.states import Point
from jit import budget, code_memory, pacing
from jit.parameters import policy
from jit.profile import warmup
from jit.reporting.survey.watching import survey
from jit.specialize import reports
from jit.specialize.entries import Observations, are_accepted
from jit.specialize.graph import Declined
from jit.specialize.jobs import TOO_LITTLE_FOLDS, TOO_MUCH_MEMORY, Job
from jit.specialize.outcomes import Load
from jit.specialize.residuals import Residual
from jit.specialize.schedules import ASIDE, COUNTED, INTERPRETED, TIMED, TRACED

if TYPE_CHECKING:
    from jit.specialize.anchors import LiveAnchor

MAX_DOUBLINGS = 6
RUNS_TO_REPAY = 1000  # the making of a residual, with room to spare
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


class Specialization(code_memory.Resident):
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
        self.is_declined = self.is_repaid = False
        self.lease = None  # type: code_memory.Lease
        self.loads = None  # type: List[Load]  # for reports
        self.steps = self.attempts = self.unspent_runs = 0
        self.misses = 0  # the runs that have gone without a residual, or left it early

    def patience(self):
        # type: () -> int
        runs = (policy.specialize << min(self.attempts, MAX_DOUBLINGS)) // 2
        return runs if self.attempts <= 1 else runs * warmup.patience()

    @jit.dont_look_inside
    def run(self, inputs):
        # type: (List[W_Root]) -> W_Exit
        """None if the original code is to run."""
        residual = self.residual
        if residual is None or not are_accepted(residual.inputs, inputs):
            self.miss(inputs)
            residual = self.residual
            if residual is None or not are_accepted(residual.inputs, inputs):
                return None
        self.lease.note_use()
        if residual.schedule.runs >= residual.schedule.next_look:
            residual = self._look(residual)
            if residual.schedule.stage <= TIMED:
                return self.ended(residual, self._run_timed(residual, inputs))
        return self.ended(residual, residual.run(inputs))

    def _look(self, residual):
        # type: (Residual) -> Residual
        """Moves the schedule on. Gives the residual, which may have lost its indexes."""
        schedule = residual.schedule
        if schedule.runs >= RUNS_TO_REPAY and not self.is_repaid:
            self.is_repaid = True
            self.anchor.repaid += 1
        if schedule.has_futile_index:
            schedule.has_futile_index = False
            residual = self._drop_indexes(residual)
            schedule.begin_timing()
        if schedule.stage == COUNTED:
            pass
        elif not policy.is_tracing() or policy.is_eager() and residual.has_index():
            schedule.settle(INTERPRETED)
        elif policy.is_eager() or schedule.stage == TRACED or (
                schedule.stage != TIMED and schedule.is_due()):
            residual = self._drop_indexes(residual)
            residual.let_trace()
            if not self.anchor.shows_to_traces(self):
                schedule.next_look = 2 * schedule.runs
        elif schedule.stage != TIMED and schedule.runs >= schedule.next_trial:
            residual.begin_trial()
        return residual

    def _drop_indexes(self, residual):
        # type: (Residual) -> Residual
        if residual.has_index():
            self.residual = residual.without_indexes()
            reports.note_discarded(residual.w_function.code, "its index does not pay")
            reports.note_residual(self.anchor.code, self.anchor.pc, self.residual.w_function.code,
                                  self.loads, self.steps, 0)
        return self.residual

    def _run_timed(self, residual, inputs):
        # type: (Residual, List[W_Root]) -> W_Exit
        """A run that yields or fails counts as far as it has come."""
        schedule = residual.schedule
        stage, is_surveyed, start = schedule.stage, survey.looks_away(), attention.now()
        try:
            return residual.run(inputs)
        finally:
            if is_surveyed:
                survey.watch()
            if schedule.stage == stage and residual is self.residual:
                schedule.add_time(attention.now() - start, residual.has_index())
                if schedule.is_sample and schedule.stage > TIMED:
                    self._judge_sample(residual.skips_most_rules())
                elif schedule.stage == ASIDE:
                    self.anchor.note_set_aside()

    def _judge_sample(self, pays):
        # type: (bool) -> None
        self.anchor.admitted -= 1
        if pays:
            self.anchor.needs_sample = False
            self._try_again("it was a sample, and its index pays")
        else:
            self.attempt.reason = "it was a sample, and gains too little"
            self._decline(self.attempt, TOO_LITTLE_FOLDS, True, self.steps)

    def ended(self, residual, w_exit):
        # type: (Residual, W_Exit) -> W_Exit
        if isinstance(w_exit, W_SideExit) and w_exit.cause is not None:
            self._note_side_exit(residual, w_exit.cause)
        return w_exit

    @jit.dont_look_inside
    def _note_side_exit(self, residual, point):
        # type: (Residual, Point) -> None
        was_reached, point.is_reached = point.is_reached, True
        if residual is not self.residual or residual.schedule.is_sample:
            return
        self.misses += 1
        if self.misses > max(self.patience(), residual.exits_worth_its_trace()):
            if was_reached and self.misses * RUNS_PER_FAILURE > residual.schedule.runs:
                self.is_declined = point.is_volatile and self.attempts > MAX_DOUBLINGS
                point.is_volatile = True
            self.unspent_runs = residual.schedule.unspent_runs()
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
        if self.job is not None or self.misses > self.patience():
            if self.residual is not None:
                self._try_again("its inputs have changed")
            elif (self.job is None or self.job.has_earned_piece()) and not pacing.is_resting():
                self.work(None)

    def begin_attempt(self, observations, is_prepared):
        # type: (Observations, bool) -> None
        runtime = self.anchor.code.runtime
        self.attempt, self.observations = _Attempt(self), observations
        self.lease = code_memory.Lease(self)
        runtime.watchers = watching.added(runtime.watchers, self.attempt)
        if not is_prepared:
            runtime.releasable = watching.added(runtime.releasable, self.attempt)

    def end_attempt(self, reason):
        # type: (str) -> None
        residual = self.residual
        self.attempt = self.observations = self.job = self.residual = None
        self.loads, self.misses = None, 0
        self.lease.end()
        if residual is not None:
            reports.note_discarded(residual.w_function.code, reason)

    def evict(self):
        # type: () -> None
        self.attempt.reason = code_memory.EVICTED
        self.attempt.revoke()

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
            if attempt.is_broken:
                return  # to make room
            if job is None:
                self.attempts += 1
                job = Job(anchor.scope(), anchor.pc, self.observations, attempt, calls_left,
                          anchor.needs_sample and calls_left is None and not policy.is_eager())
            residual = job.work()
            if attempt.is_broken:
                return
            if residual is None:
                self.job = job
                self.lease.note_use()
                self.lease.resize(job.bytes_taken)
                anchor.declined = 0  # those were parts of this, most likely
                anchor.note_promise()
                return
            anchor.admit(self, residual, job.evaluation)
        except Declined as declined:
            return self._decline(attempt, declined.reason, calls_left is None,
                                 0 if job is None else job.evaluation.steps)
        except MemoryError:
            job = None
            return self._decline(attempt, TOO_MUCH_MEMORY, calls_left is None, budget.NEVER)
        finally:
            reports.end_compiling(start)
            warmup.review()
        self.residual, self.misses = residual, 0
        residual.schedule.inherited_runs, self.unspent_runs = self.unspent_runs, 0
        self.loads, self.steps = job.evaluation.loads.in_order, job.evaluation.steps
        self.lease.resize(residual.bytes_taken())
        reports.note_residual(anchor.code, anchor.pc, residual.w_function.code, self.loads,
                              self.steps, job.indexed_rules)

    def _decline(self, attempt, reason, counts, steps):
        # type: (_Attempt, str, bool, int) -> None
        self.is_declined = True
        attempt.revoke()
        if counts:
            self.anchor.note_declined(steps)
        reports.note_declined(self.anchor.code, self.anchor.pc, reason)
