"""Code of its own for each hot frozen table, at a place that sees many.

A hot table gets a small number. A trace looks the number up and tests its bits, so reaching one of
n versions takes about log n guards. All other tables share the ordinary code, where a sample of
them is counted. Where none of a crowd stands out, the place *rests*: it looks nothing up, and takes
fewer samples. If no table even came twice it takes none, as a sample would make each new table
escape. Where the interpreter has seen few tables twice, code outside walks rests from the start,
which saves compiling it again, but its samples are as many as any until they show the crowd. Only
identities are stored, so no table is kept alive.
"""
from typing import Any, Dict

from rpython.rlib import jit
from rpython.rlib.rarithmetic import int_between

from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import IDENTITY_SHIFT
from jit.parameters import policy
from jit.paths import current_trace
from jit.paths.current_trace import recorder
from jit.specializing import frozen
from jit.specializing.assumptions import Assumptions
from jit.specializing.guessing import guesser

ENTRIES = 1024  # also the bound on numbers
NUMBER_BITS = 10
SECOND_STRIDE = 397
SAMPLE_PERIOD = 31
MAX_COUNTED = 2048
# The uses that a table needs rise by `version_uses` with every so many that the place has seen.
TABLES_PER_RISE = 8
# More tables than that may all earn a version at once. Then each further one waits until the place
# has had so many times `version_uses`, which keeps compiling to about a tenth of the time.
CROWD = 256
PACE_IN_CROWD = 1000
# A table stands out if it has one in so many samples, once a crowd has had enough of them.
STANDING_OUT = 64
SAMPLES_TO_JUDGE = 2048
# If none does, a sample stands for this many, and a table in the crowd waits this much longer.
WEIGHT_IN_CROWD = 32
WAIT_IN_CROWD = 8
DOUBLINGS_AFTER_REPLACEMENT = 4
MAX_DOUBLINGS = 30
PAIRS_EXAMINED = 8
SAMPLES_AFTER_EXIT = 8


class _Truce(object):
    samples = 0


_truce = _Truce()


def note_exit():
    # type: () -> None
    """An unrolled walk has left by a guard that has no bridge yet. The tables that the rest of that
    pass brings to ordinary code have code of their own already."""
    _truce.samples = SAMPLES_AFTER_EXIT


class Versions(object):
    _immutable_fields_ = ["assumptions", "entries", "last_uses", "walks_items"]

    def __init__(self, assumptions, walks_items, predecessor, expects_crowd):
        # type: (Assumptions, bool, Any, bool) -> None
        """`predecessor` refers weakly to a table that seems to have been replaced, or is None."""
        self.assumptions = assumptions
        self.predecessor = predecessor
        self.expects_crowd = expects_crowd
        self.has_crowd = False
        self.is_resting = False
        self.sees_new_tables = False
        self.walks_items = walks_items
        self.entries = [0] * ENTRIES  # an identity above a number
        self.last_uses = [0] * ENTRIES  # by number, as a `sample_count`
        self.count = 0
        self.doublings = 0 if predecessor is None else DOUBLINGS_AFTER_REPLACEMENT
        self.countdown = 0
        self.samples = {}  # type: Dict[int, int]
        self.sample_count = 0
        self.counted = 0  # the sum of `samples`
        self.most_samples = 0

    def specialize(self, w_table):
        # type: (W_Table) -> W_Table
        """The same table, as a constant if it has a version. Only for traces."""
        self.assumptions.depend()
        if self._rests(current_trace.walks_frozen()):
            return self._count_use(w_table) if self._samples_at_rest(
                jit.current_trace_length()) else w_table
        if current_trace.walks_frozen():
            # This copy of the place serves one part of the data, and so perhaps one table.
            _ask(self)
            w_constant = _guess_table(w_table)
            if w_constant is not None:
                return w_constant  # type: ignore
        identity = w_table.flags >> IDENTITY_SHIFT
        number = self._number_at(_first_entry(identity), identity)
        if not int_between(1, number, ENTRIES):
            number = self._number_at(_second_entry(identity), identity)
            if not int_between(1, number, ENTRIES):
                return self._count_use(w_table)
        _note_version(jit.current_trace_length())
        self.last_uses[_as_constant(number)] = self.sample_count
        return jit.promote(w_table)

    def _number_at(self, entry, identity):
        # type: (int, int) -> int
        """0, or ENTRIES and more, if the entry is not that table's."""
        return self.entries[entry] ^ (identity << NUMBER_BITS)

    def has_version(self, identity):
        # type: (int) -> bool
        return (int_between(1, self._number_at(_first_entry(identity), identity), ENTRIES) or
                int_between(1, self._number_at(_second_entry(identity), identity), ENTRIES))

    @jit.elidable
    def _rests(self, is_in_walk):
        # type: (bool) -> bool
        if self.expects_crowd and not is_in_walk:
            self.is_resting = True
            return True
        return self.has_crowd

    @jit.elidable
    def _samples_at_rest(self, trace_length):
        # type: (int) -> bool
        """Once in a trace: later places mostly see the parts of what the first one sees."""
        if self.sees_new_tables or trace_length < 0 or recorder.trace.samples_at_rest:
            return False
        recorder.trace.samples_at_rest = True
        return True

    def _count_use(self, w_table):
        # type: (W_Table) -> W_Table
        self.countdown -= 1
        jit.conditional_call(self.countdown < 0, _sample, self, w_table)
        return w_table


def _first_entry(identity):
    # type: (int) -> int
    return identity & (ENTRIES - 1)


def _second_entry(identity):
    # type: (int) -> int
    """With one entry each, one table in twenty of a hundred would find its own taken."""
    return (identity + 1 + SECOND_STRIDE * (identity >> NUMBER_BITS)) & (ENTRIES - 1)


@jit.not_in_trace
def _ask(versions):
    # type: (Versions) -> None
    _question.versions = versions


def _recurs(w_table):
    # type: (W_Table) -> bool
    versions, _question.versions = _question.versions, None
    identity = w_table.flags >> IDENTITY_SHIFT
    if versions is None or identity == 0 or versions.doublings > 0 or not frozen.can_fold(w_table):
        return False
    if versions.has_version(identity):
        return True
    return (versions.samples.get(identity, 0) > 1 and
            versions.sample_count > 2 * len(versions.samples) and _gains(versions, w_table))


class _Question(object):
    versions = None  # type: Versions


_question = _Question()
_guess_table = guesser(1, _recurs)


@jit.not_in_trace
def _note_version(trace_length):
    # type: (int) -> None
    if trace_length >= 0:
        recorder.trace.walks_frozen = True


@jit.unroll_safe
def _as_constant(number):
    # type: (int) -> int
    known = 1
    while known * 2 < ENTRIES and number >= known * 2:
        known *= 2
    bit = known >> 1
    while bit > 0:
        if number & bit:
            known |= bit
        bit >>= 1
    return known


def _sample(versions, w_table):
    # type: (Versions, W_Table) -> None
    weight = WEIGHT_IN_CROWD if versions.has_crowd else 1
    versions.sample_count += 1
    # An uneven period, so that it cannot fall into step with a list.
    versions.countdown = (
        weight * SAMPLE_PERIOD // 2 + versions.sample_count * 7919 % (weight * SAMPLE_PERIOD))
    if _truce.samples > 0:
        _truce.samples -= 1
        return
    if not frozen.can_fold(w_table) or versions.count >= min(policy.max_versions, ENTRIES - 1):
        return
    if versions.predecessor is not None and versions.predecessor() is w_table:
        versions.predecessor, versions.doublings = None, 0
    identity = w_table.identity()
    samples = _count_sample(versions, identity, weight)
    if _has_earned_version(versions, samples):
        del versions.samples[identity]
        entry = _first_entry(identity)
        if versions.entries[entry] != 0:
            entry = _second_entry(identity)
        if versions.entries[entry] == 0 and not versions.has_version(identity) and (
                _gains(versions, w_table)):
            _add(versions, entry, identity, samples)


def _count_sample(versions, identity, weight):
    # type: (Versions, int, int) -> int
    if (versions.count == 0 and not versions.has_crowd and len(versions.samples) > CROWD and
            versions.counted >= SAMPLES_TO_JUDGE and
            not _stands_out(versions, versions.most_samples)):
        versions.has_crowd = True
        versions.sees_new_tables = versions.most_samples == 1
        if versions.sees_new_tables or not versions.is_resting:
            versions.is_resting = True
            versions.assumptions.invalidate("no table of many is hot")
    if len(versions.samples) >= MAX_COUNTED:
        versions.samples.clear()
        versions.counted = versions.most_samples = 0
    samples = versions.samples[identity] = versions.samples.get(identity, 0) + weight
    versions.counted += weight
    versions.most_samples = max(versions.most_samples, samples)
    return samples


def _stands_out(versions, samples):
    # type: (Versions, int) -> bool
    return samples * STANDING_OUT >= versions.counted


def _has_earned_version(versions, samples):
    # type: (Versions, int) -> bool
    rivals = versions.count + len(versions.samples)
    uses = policy.version_uses + policy.version_uses * rivals // TABLES_PER_RISE
    if versions.has_crowd:
        # Just after the counts have been cleared, any table would seem to stand out.
        uses = max(uses, policy.version_uses * CROWD // TABLES_PER_RISE)
        uses *= 1 if _stands_out(versions, samples) else WAIT_IN_CROWD
    return (samples * SAMPLE_PERIOD) >> versions.doublings >= uses and (
        rivals <= CROWD or _stands_out(versions, samples) or versions.sample_count *
        SAMPLE_PERIOD >= versions.count * policy.version_uses * PACE_IN_CROWD)


def _gains(versions, w_table):
    # type: (Versions, W_Table) -> bool
    """Choosing a version costs more than the loads from one flat record do. A metatable that
    is no class usually leads to defaults."""
    if w_table.w_metatable is not None and w_table.w_metatable.shape.namespace is None:
        return True
    position = traversal.next_position(w_table, 0)
    for seen in range(PAIRS_EXAMINED):
        if position == traversal.END:
            return False
        if isinstance(traversal.value_at(w_table, position), W_Table) or (
                versions.walks_items and seen > 2):
            return True
        position = traversal.next_position(w_table, position + 1)
    return True


def _add(versions, entry, identity, samples):
    # type: (Versions, int, int, int) -> None
    if versions.count > 0 and versions.sample_count - versions.last_uses[versions.count] >= samples:
        # The newest version fell out of use before this table got hot: the data is being replaced.
        versions.doublings = min(versions.doublings + 2, MAX_DOUBLINGS)
    versions.expects_crowd = versions.has_crowd = False
    if versions.is_resting:
        versions.is_resting = False
        versions.assumptions.invalidate("a table of many has become hot")
    versions.count += 1
    versions.last_uses[versions.count] = versions.sample_count
    versions.entries[entry] = identity << NUMBER_BITS | versions.count
