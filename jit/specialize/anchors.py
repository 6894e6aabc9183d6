"""Where specializing starts: at the functions and loops that keep meeting one frozen table.

An anchor that gains nothing steps back in one of three ways, by what it may still gain:

- It has no key, or its residuals were declined: it *rests*, out of the code, and costs nothing.
- Its first runs have shown no promise: the interpreter counts, but traces leave it out.
- Only a few of its tables have residuals: it searches for some of the runs (`profile/backoff.py`).

In the first two cases, that of a loop still waits for a longer walk (`profile/promise.py`).
"""
import weakref
from typing import Any, List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import SEALED
from interpreter.objects.values import W_Root
from interpreter.vm import words
from interpreter.vm.calls import stack
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.quick.forms import general
from interpreter.vm.residuals.entering import Anchor
from interpreter.vm.residuals.exits import W_Exit
from jit import budget, pacing
from jit.parameters import policy
from jit.profile import admission, warmup
from jit.profile.backoff import Backoff
from jit.profile.promise import Promise
from jit.profile.tallies import Tallies
from jit.reporting.journal import totals
from jit.specialize import inlined, jobs, keys, ownership
from jit.specialize.entries import Observations
from jit.specialize.graph import Declined
from jit.specialize.keys import NO_KEY, UNCHOSEN, inputs_of
from jit.specialize.residuals import Residual
from jit.specialize.schedules import ASIDE, TIMED, Schedule
from jit.specialize.scopes import Scope, ScopedPoint, outline_of
from jit.specialize.specializations import Specialization
from jit.specialize.values import is_frozen
from jit.specialize.walks import Evaluation

# An anchor that has counted so many keys without making a residual tries another register.
MAX_COUNTED = 1024
MAX_RESTARTS = 64  # of that count, if it is promising
MAX_FRUITLESS = 200
MAX_INNER_RUNS = 500
# Small residuals are inlined in traces at once where so few keys have come of late, and once they
# have earned it where so few have come at all.
FEW_KEYS = 3
SEVERAL_KEYS = 48
RUNS_TO_INLINE = 20000
IDLE_CALL_SECONDS = 2e-8


class LiveAnchor(Anchor):
    _immutable_fields_ = ["code", "pc", "backoff", "promise"]

    def __init__(self, code, pc):
        # type: (Code, int) -> None
        self.code = code
        self.pc = pc
        self._scope = None  # type: Scope
        self.key = UNCHOSEN
        self.first_key = 0  # those before it have been tried
        self.tallies = Tallies()
        self.owned = []  # type: List[Specialization]  # those that no table can own
        self.fruitless = 0  # runs in a row
        self.idle_calls = 0
        self.backoff = Backoff()
        self.unseen_keys = 0  # how many came before traces hid them
        self.outer = None  # type: LiveAnchor  # whose residuals pass this one
        self.covered = []  # type: List[Any]  # weak references to those that its own pass
        self.last_traced = None  # type: Schedule  # whose savings pay for the next residual
        self.admitted = self.repaid = self.declined = self.inlined = 0
        self.alive = 0  # the specializations that were not declined, as last counted
        self.inner_runs = self.restarts = 0
        self.promise = Promise()
        self.is_traced = False
        self.needs_sample = True  # before a large residual that only an index could justify

    def scope(self):
        # type: () -> Scope
        if self._scope is None:
            outline = outline_of(self.code)
            self._scope = outline.whole() if self.pc == 0 else Scope(outline, outline.loop(self.pc))
        return self._scope

    @jit.elidable
    def point(self):
        # type: () -> ScopedPoint
        return self.scope().point(self.pc)

    def controls(self):
        # type: () -> List[bool]
        return keys.controls(self.scope(), self.pc)

    @jit.unroll_safe
    def run(self, frame):
        # type: (Frame) -> W_Exit
        registers, key = self.point().registers, self._key_for_trace()
        if key == UNCHOSEN:
            if jit.we_are_jitted():
                self._watch_length(frame)
                return None
            self._choose_key(inputs_of(frame, registers))
            return None if self.key == UNCHOSEN else self.run(frame)
        w_key = None if key == NO_KEY else frame.get(registers[key])
        if self._passes_over(frame, w_key, key):
            return None
        if jit.we_are_jitted():
            if jit.isvirtual(w_key):
                return None
            for _ in range(FEW_KEYS):
                known = inlined.traced_specialization(self, w_key)
                if known is None:
                    break
                if w_key is known.w_key:
                    return inlined.run(known, inputs_of(frame, registers))
        if self.backoff.skips_run():
            return None
        found = self._find(w_key, key, keys.limit_of(frame, self.code, self.pc))
        if found is None:
            if not jit.we_are_jitted() and is_frozen(w_key) and self.promise.takes_probe():
                self._probe(inputs_of(frame, registers))
            return None
        if jit.we_are_jitted() and found.residual is not None and found.residual.is_in_traces:
            return inlined.run(jit.promote(found), inputs_of(frame, registers))
        return found.run(inputs_of(frame, registers))

    def _passes_over(self, frame, w_key, key):
        # type: (Frame, W_Root, int) -> bool
        least = self._least_length()
        return least > 0 and not keys.is_long_walk(
            w_key, key, keys.limit_of(frame, self.code, self.pc), least)

    @jit.dont_look_inside
    def _probe(self, inputs):
        # type: (List[W_Root]) -> None
        observations = Observations(inputs, self.controls())
        if policy.is_switched_on and jobs.is_promising(
                self.scope(), self.pc, observations, self._least_saving(False)):
            self.note_promise()
        else:
            self.promise.note_in_vain()

    def _watch_length(self, frame):
        # type: (Frame) -> None
        """All that is left of it in a trace, while it shows no promise."""
        key, registers = self._present_key(), self.point().registers
        if self.pc > 0 and key != UNCHOSEN:
            w_key = None if key == NO_KEY else frame.get(registers[key])
            limit = keys.limit_of(frame, self.code, self.pc)
            if keys.is_long_walk(w_key, key, limit, self._length_to_probe()):
                self._probe_longer(inputs_of(frame, registers), key,
                                   keys.length_of_walk(w_key, limit))

    @jit.dont_look_inside
    def _probe_longer(self, inputs, key, length):
        # type: (List[W_Root], int, int) -> None
        if key != self.key or length < self._length_to_probe() or self.promise.is_shown:
            self._note_idle_call()
        else:
            self.promise.note_search(length)
            self._probe(inputs)

    # Any answer of these three is correct.

    @jit.elidable
    def _present_key(self):
        # type: () -> int
        return self.key

    @jit.elidable
    def _length_to_probe(self):
        # type: () -> int
        return self.promise.length_to_probe()

    @jit.elidable
    def _least_length(self):
        # type: () -> int
        return self.promise.least_length

    def note_promise(self):
        # type: () -> None
        if not self.promise.is_shown:
            self.promise.is_shown = True
            self._changed("a function has met frozen data")

    def _key_for_trace(self):
        # type: () -> int
        return self._traced_key() if jit.we_are_jitted() else self.key

    @jit.elidable
    def _traced_key(self):
        # type: () -> int
        self.is_traced = True
        if not self.promise.is_for_traces():
            self._note_unseen_keys()
            return UNCHOSEN
        return self.key

    def _note_unseen_keys(self):
        # type: () -> None
        self.unseen_keys = max(self.unseen_keys, self.tallies.count_recent())

    def _changed(self, cause):
        # type: (str) -> None
        if self.is_traced:
            self.is_traced = False
            self.code.assumptions.invalidate(cause)

    @jit.dont_look_inside
    def _choose_key(self, inputs):
        # type: (List[W_Root]) -> None
        if self.inner_runs < MAX_INNER_RUNS and stack.is_in_recursion(self.code):
            self.inner_runs += 1  # counting starts with the root of the data, which then leads
            return
        self.key = keys.choose(self.scope(), self.pc, inputs, self.first_key)
        if self.key == UNCHOSEN:
            self._note_fruitless()

    def _note_fruitless(self):
        # type: () -> None
        self.fruitless += 1
        if self.fruitless > (policy.specialize if self.key == UNCHOSEN else MAX_FRUITLESS):
            if self._rest() and self.first_key == 0 and self.key != NO_KEY:
                self.fruitless = 0
                outline_of(self.code).resting_anchors.append(self)

    def _rest(self):
        # type: () -> bool
        """False if it waits for a longer walk instead."""
        is_numeric = op.opcode_of(self.code.instructions[self.pc]) == op.FORPREP
        if self.pc > 0 and (self.key >= 0 or self.key == NO_KEY and is_numeric):
            self.promise.pass_over_short_walks(self.admitted > 0)
            self.fruitless = self.declined = self.backoff.idle = 0
            if self.key == NO_KEY:
                self.tallies, self.owned = Tallies(), []
            return False
        if self.code.anchors[self.pc] is self:
            self.code.anchors[self.pc] = None
            words.set_form(self.code.words, self.pc, words.UNSEEN)
        return True

    def wake(self):
        # type: () -> None
        if not self.code.has_anchor(self.pc):
            self.place()

    def _note_idle_call(self):
        # type: () -> None
        """From an outdated trace, which goes once such calls have cost what compiling has."""
        self.idle_calls += 1
        if self.idle_calls * IDLE_CALL_SECONDS > totals.seconds:
            self.idle_calls = 0
            self.code.assumptions.invalidate("specializing has gained nothing")

    @jit.dont_look_inside
    def _find(self, w_key, key, limit):
        # type: (W_Root, int, int) -> Specialization
        """Counts a run."""
        self.promise.note_search(keys.length_of_walk(w_key, limit))
        least = self.promise.least_length
        if key != self.key or self.code.anchors[self.pc] is not self or (
                least > 0 and not keys.is_long_walk(w_key, key, limit, least)):
            self._note_idle_call()
            return None
        if not policy.is_switched_on:
            return None
        if key != NO_KEY and not is_frozen(w_key):
            self._note_fruitless()
            return None
        tally = self.tallies.note_run(w_key)
        found = tally.specialization()
        if found is not None and found.w_key is w_key:
            if found.is_declined:
                self.promise.note_in_vain()
                self._note_fruitless()
                return None
            self.fruitless = 0
            return found if self._is_in_use(found) else None
        self.backoff.note_idle()
        tally.count += 1
        if tally.count < self._wait():
            self._limit_tallies()
            return None
        tally.count, self.alive = 0, self.tallies.count_specializations() + 1
        return self._adopt(Specialization(self, w_key))

    def _is_in_use(self, specialization):
        # type: (Specialization) -> bool
        residual = specialization.residual
        if residual is None or residual.schedule.stage <= TIMED:
            self.backoff.note_busy()
        elif residual.schedule.stage != ASIDE:
            self.backoff.note_useful()
        if residual is None:
            return True
        residual.schedule.runs += self.backoff.weight
        if residual.schedule.is_aside():
            self.backoff.note_idle()
        return not residual.schedule.is_aside()

    def _wait(self):
        # type: () -> int
        return admission.runs_to_wait(policy.specialize, self.alive, self.admitted - self.repaid,
                                      0 if self.outer is None else self.outer.alive)

    def _limit_tallies(self):
        # type: () -> None
        if self.tallies.size() >= MAX_COUNTED + self.admitted + self.declined:
            self.tallies.restart()
            self.restarts += 1
            if self.admitted == 0 and (not self.promise.is_shown or self.restarts > MAX_RESTARTS):
                self.key, self.first_key = UNCHOSEN, self.key + 1
                self.promise.start_over()

    def _adopt(self, specialization):
        # type: (Specialization) -> Specialization
        w_key = specialization.w_key
        self.tallies.add(specialization)
        if isinstance(w_key, W_Table) and w_key.level() != SEALED:
            ownership.give_to(w_key, specialization)
        else:
            self.owned.append(specialization)
        return specialization

    def adopt_prepared(self, specialization, key):
        # type: (Specialization, int) -> None
        self._adopt(specialization)
        self.key, self.promise.is_shown, self.promise.least_length = key, True, 0
        place_anchors(self.code)
        self.place()
        self.code.assumptions.invalidate("a function was specialized")

    def place(self):
        # type: () -> None
        self.code.anchors[self.pc] = self
        words.set_form(self.code.words, self.pc, general)

    def admit(self, specialization, residual, evaluation):
        # type: (Specialization, Residual, Evaluation) -> None
        covered = [anchor for anchor in evaluation.coverage.anchors()
                   if isinstance(anchor, LiveAnchor)]
        if self in covered:
            self.tallies.forget(evaluation.knowledge.met.keys())  # its parts are no rivals
        can_inline = residual.is_tiny() and policy.may_trace() and self._has_few_keys()
        inlines_now = (can_inline and residual.repays_its_bridges() and
                       self.inlined < FEW_KEYS and warmup.patience() == 1)
        if not inlines_now and not residual.saves(self._least_saving(can_inline)):
            raise Declined("it saves too little to be worth a call")
        for anchor in evaluation.coverage.callees():
            residual.leaves_parts = True
            assert isinstance(anchor, LiveAnchor)
            anchor.note_promise()
        self.note_promise()
        self.admitted += 1
        if self.last_traced is not None:
            pacing.note_saved(self.last_traced.take_savings())
        added = [anchor for anchor in covered if anchor is not self and anchor.outer is not self]
        for anchor in added:
            anchor.outer = self
            anchor._note_unseen_keys()
            anchor.tallies.restart()
        self.covered = [weakref.ref(anchor) for anchor in self._covered() + added]
        if inlines_now:
            self._show(specialization, residual)
            self._changed("a function was specialized")

    def _covered(self):
        # type: () -> List[LiveAnchor]
        return [anchor for anchor in [each() for each in self.covered] if anchor is not None]

    def note_set_aside(self):
        # type: () -> None
        """Where a residual is slower than the original, those within it would fare no better."""
        for anchor in self._covered() + [self]:
            anchor.backoff.begin()

    def shows_to_traces(self, specialization):
        # type: (Specialization) -> bool
        """For a residual that is traced. Having the callers traced again takes more runs, which
        data that is often replaced does not get."""
        residual = specialization.residual
        self.last_traced = residual.schedule
        if not self._has_few_keys():
            # Shared parts would be copied for each way to them after all.
            if residual.is_small() and not residual.leaves_parts and (
                    max(self.inlined, self.tallies.size()) < SEVERAL_KEYS):
                self._show(specialization, residual)
        elif residual.schedule.runs >= RUNS_TO_INLINE:
            self._show(specialization, residual)
            self._changed("a function was specialized")
        return residual.is_in_traces

    def _least_saving(self, can_inline):
        # type: (bool) -> int
        return admission.least_saving(
            policy.min_saving, self.tallies.count_recent(), policy.may_trace(), can_inline)

    def _has_few_keys(self):
        # type: () -> bool
        return self.tallies.count_recent() <= FEW_KEYS and (
            self.promise.is_shown or self.unseen_keys <= FEW_KEYS)

    def _show(self, specialization, residual):
        # type: (Specialization, Residual) -> None
        self.inlined += 1
        specialization.lease.last_use = budget.NEVER  # no one will hear of its runs
        residual.is_in_traces = True
        residual.let_trace()

    def note_declined(self, steps):
        # type: (int) -> None
        self.promise.note_in_vain()
        is_in_recursion = stack.is_in_recursion(self.code)
        self.declined += admission.weight_of_decline(steps, is_in_recursion)
        self.alive = max(self.alive - 1, 0)
        if self.key == NO_KEY or admission.gives_up(self.declined, self.admitted, is_in_recursion):
            self._rest()
            for anchor in self._covered():
                anchor.outer = None


@jit.dont_look_inside
def place_anchors(code):
    # type: (Code) -> None
    """Into a function that has met a frozen table."""
    if code.origins is not None or policy.specialize == 0 or not policy.is_switched_on:
        return
    outline = outline_of(code)
    if code.anchors is not None:
        while outline.resting_anchors:
            anchor = outline.resting_anchors.pop()
            assert isinstance(anchor, LiveAnchor)
            anchor.wake()
    elif outline.is_structured:
        code.anchors = [None] * len(code.instructions)
        if code.parameter_count > 0 or outline.makes_closures:
            LiveAnchor(code, 0).place()
        for pc in outline.loop_ends:
            LiveAnchor(code, pc).place()
