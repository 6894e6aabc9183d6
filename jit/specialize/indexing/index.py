"""The index of one loop, as SEEK consults it."""
from typing import Dict, List

from rpython.rlib.objectmodel import dont_inline
from rpython.rlib.rarithmetic import r_uint

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.values import W_Root
from interpreter.vm.safepoint import visits
from jit.specialize.graph import Node, PlacedIndex
from jit.specialize.indexing import bits
from jit.specialize.indexing.filters import Filter, kind_with_nan
from jit.specialize.indexing.rules import Rules
from jit.specialize.indexing.terms import UNDEFINED, Term
from jit.specialize.schedules import Schedule
from jit.specialize.values import is_same

# An index is judged after so many searches. It is futile if they cost more than the rules would, or
# leave most of the rules.
TRIAL_RUNS = 64
# A search finds its next candidates several at a time, so that their loads from memory overlap.
LOOKAHEAD = 12
# Each is one word: its rule, whether that starts from the beginning, and the pc.
RULE_SHIFT, ENTERS, PC_MASK = 32, 1 << 31, (1 << 31) - 1


class _Probe(object):
    """All that is done with one term."""

    def __init__(self, term):
        # type: (Term) -> None
        self.term = term
        self.filter = None  # type: Filter
        self.w_expected = None  # type: W_Root
        self.trap_kinds = 0
        self.traps = {}  # type: Dict[int, List[int]]


class _W_Search(W_Root):
    """What one run of the loop remembers."""

    def __init__(self, values, candidates):
        # type: (List[W_Root], List[int]) -> None
        self.values = values
        self.candidates = candidates
        self.safepoints = visits.count
        self.has_trapped = False
        self.upcoming = [0] * LOOKAHEAD
        self.position = self.count = self.last_rule = 0


class RuleIndex(PlacedIndex):
    def __init__(self, rules):
        # type: (Rules) -> None
        self.schedule = None  # type: Schedule
        self.targets = [label.next for label in rules.loop.labels]
        self.likely_cost = rules.likely_cost
        self.probes = []  # type: List[_Probe]
        # Each rule has a run of conditions, and at least one.
        self.first_conditions = []  # type: List[int]
        self.rules_of_conditions = []  # type: List[int]
        self.effects = []  # type: List[int]  # for each, its place among the targets
        self.possible = None  # type: List[int]
        self.runs = self.cost = self.seeks = self.judged_seeks = 0
        self.entered = 0  # rules that had to run from their start

    def probe_of(self, term):
        # type: (Term) -> _Probe
        if term.position < 0:
            if term.operand is not None:
                self.probe_of(term.operand)
            term.position = len(self.probes)
            self.probes.append(_Probe(term))
        return self.probes[term.position]

    def seek(self, registers, instruction):
        # type: (List[W_Root], int) -> int
        w_search = registers[op.a_of(instruction)]
        # A yield or a collection may have cleared the register.
        if instruction & op.FLAG_B or not isinstance(w_search, _W_Search):
            self._judge()
            w_search = registers[op.a_of(instruction)] = self._search(self._values(registers))
        elif instruction & op.FLAG_C or w_search.has_trapped or w_search.safepoints != visits.count:
            w_search = registers[op.a_of(instruction)] = self._renewed(w_search, registers)
        rule, position = op.c_of(instruction), w_search.position
        if rule <= w_search.last_rule:
            position = w_search.count
        while position < w_search.count and (
                w_search.upcoming[r_uint(position)] >> RULE_SHIFT < rule):
            position += 1
        if position == w_search.count:
            self._look_ahead(w_search, rule)
            position = 0
        candidate = w_search.upcoming[r_uint(position)]
        w_search.position, w_search.last_rule = position + 1, candidate >> RULE_SHIFT
        self.seeks += 1
        self.entered += int(bool(candidate & ENTERS))
        return candidate & PC_MASK

    @dont_inline
    def _look_ahead(self, w_search, rule):
        # type: (_W_Search, int) -> None
        """A rule that only one of its conditions admits may start at the effect of that one."""
        count, condition = 0, bits.first_from(w_search.candidates, self.first_conditions[rule])
        while count < LOOKAHEAD and condition != bits.NO_BIT:
            rule, target = self.rules_of_conditions[condition], self.effects[condition]
            condition = bits.first_from(w_search.candidates, condition + 1)
            if condition != bits.NO_BIT and self.rules_of_conditions[condition] == rule:
                target = rule
                condition = bits.first_from(w_search.candidates, self.first_conditions[rule + 1])
            elif w_search.has_trapped:
                target = rule
            w_search.upcoming[count] = (
                rule << RULE_SHIFT | ENTERS * int(target == rule) | self.pcs[target])
            count += 1
        w_search.count = count

    def seek_count(self):
        # type: () -> int
        return self.judged_seeks + self.seeks

    def add_condition(self, rule, effect):
        # type: (int, Node) -> int
        self.rules_of_conditions.append(rule)
        self.effects.append(rule if effect is None else len(self.targets))
        if effect is not None:
            self.targets.append(effect)
        return len(self.effects) - 1

    def _judge(self):
        # type: () -> None
        self.runs += 1
        if self.runs == TRIAL_RUNS:
            if self.cost + 2 * self.seeks + 3 * self.entered > self.runs * self.likely_cost or (
                    4 * self.entered > 3 * self.runs * len(self.first_conditions)):
                self.schedule.note_futile_index()
            self.judged_seeks += self.seeks
            self.runs = self.cost = self.seeks = self.entered = 0

    def _values(self, registers):
        # type: (List[W_Root]) -> List[W_Root]
        values = [None] * len(self.probes)  # type: List[W_Root]
        for i in range(len(values)):
            term = self.probes[i].term
            w_operand = None if term.operand is None else values[term.operand.position]
            if term.operand is not None and (
                    w_operand is UNKNOWN or w_operand is UNDEFINED or
                    not kinds.kind_of(w_operand) & term.operand_kinds):
                values[i] = UNDEFINED
            else:
                values[i] = term.compute(w_operand, registers)
        self.cost += len(values)
        return values

    def _renewed(self, w_search, registers):
        # type: (_W_Search, List[W_Root]) -> _W_Search
        """After code has run that may have changed the input."""
        values = self._values(registers)
        for i in range(len(values)):
            if not is_same(values[i], w_search.values[i]):
                return self._search(values)
        w_search.safepoints = visits.count
        return w_search

    def _search(self, values):
        # type: (List[W_Root]) -> _W_Search
        w_search = _W_Search(values, self.possible[:])
        for i in range(len(values)):
            probe, w_value = self.probes[i], values[i]
            if w_value is UNKNOWN or probe.w_expected is not None and (
                    w_value is not probe.w_expected):
                w_search.has_trapped = True
            elif w_value is not UNDEFINED:
                kind = kind_with_nan(w_value)
                w_search.has_trapped |= kind & probe.trap_kinds != 0
                if probe.filter is not None:
                    probe.filter.narrow(w_search.candidates, w_value, kind)
        if w_search.has_trapped:
            for i in range(len(values)):
                self._add_trapping(w_search.candidates, self.probes[i], values[i])
        self.cost += len(values) * (1 + len(self.possible) // 16)
        return w_search

    def _add_trapping(self, candidates, probe, w_value):
        # type: (List[int], _Probe, W_Root) -> None
        is_known = w_value is not UNKNOWN and w_value is not UNDEFINED
        has_failed = w_value is UNKNOWN or (
            probe.w_expected is not None and w_value is not probe.w_expected)
        for mask, rules in probe.traps.iteritems():
            if has_failed or is_known and kind_with_nan(w_value) & mask:
                for rule in rules:
                    bits.add(candidates, self.first_conditions[rule])
