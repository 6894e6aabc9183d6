"""Makes the index of a loop from the conditions of its rules, and puts it into the graph."""
from typing import Dict, Iterator, List

from interpreter.bytecode import opcodes as op
from jit.specialize.graph import Graph
from jit.specialize.indexing import bits, terms
from jit.specialize.indexing.conditions import Domain, is_narrow
from jit.specialize.indexing.filters import Filter
from jit.specialize.indexing.index import RuleIndex
from jit.specialize.indexing.rules import Rules
from jit.specialize.indexing.terms import Term
from jit.specialize.tasks import task

RULES_PER_TERM = 2


class Builder(object):
    def __init__(self, rules):
        # type: (Rules) -> None
        self.rules = rules
        self.index = RuleIndex(rules)
        self.possible = []  # type: List[int]
        # For each term, the conditions that test it, and what each admits.
        self.numbers = {}  # type: Dict[Term, List[int]]
        self.domains = {}  # type: Dict[Term, List[Domain]]
        self.selective = 0  # rules

    @task
    def collect(self):
        # type: () -> Iterator[int]
        index = self.index
        for number in range(len(self.rules.rules)):
            yield self._add_rule(number)
        # The end of the loop is always a candidate.
        self.possible.append(index.add_condition(len(self.rules.rules), None))
        index.first_conditions.append(self.possible[-1])
        index.possible = bits.empty(self.possible[-1] + 1)
        bits.add_each(index.possible, self.possible)
        _add_traps(index, self.rules)
        for term in self.numbers.keys():
            index.probe_of(term)

    def _add_rule(self, number):
        # type: (int) -> int
        index, rule = self.index, self.rules.rules[number]
        index.first_conditions.append(len(index.rules_of_conditions))
        is_selective, tests = True, 0
        for i in range(len(rule.alternatives)):
            condition = rule.alternatives[i]
            self.possible.append(index.add_condition(number, rule.effects[i]))
            is_selective &= is_narrow(condition)
            while condition is not None:
                self.numbers.setdefault(condition.term, []).append(self.possible[-1])
                self.domains.setdefault(condition.term, []).append(condition.domain)
                condition, tests = condition.rest, tests + 1
        if not rule.alternatives:
            index.add_condition(number, None)
        self.selective += int(is_selective)
        return tests

    def is_worthwhile(self):
        # type: () -> bool
        """After `collect`: whether an index would not leave too much."""
        count = len(self.rules.rules)
        return 2 * self.selective >= count and len(self.index.probes) * RULES_PER_TERM <= count

    @task
    def add_filters(self):
        # type: () -> Iterator[int]
        count, dictionary = self.possible[-1] + 1, self.rules.graph.code.runtime.shapes.dictionary
        for term in self.numbers.keys():
            numbers = self.numbers.pop(term)
            self.index.probe_of(term).filter = Filter(
                count, numbers, self.domains.pop(term), dictionary)
            yield len(numbers) + count // 16


def _add_traps(index, rules):
    # type: (RuleIndex, Rules) -> None
    for term, traps in rules.reader.traps.iteritems():
        probe = index.probe_of(term)
        probe.traps, probe.w_expected = traps, rules.expected.get(term, None)
        for mask in traps:
            probe.trap_kinds |= mask


def install(index, rules):
    # type: (RuleIndex, Rules) -> None
    """Turns the loop's labels into SEEKs."""
    graph, inputs = rules.graph, {}  # type: Graph, Dict[int, None]
    for probe in index.probes:
        term = probe.term
        if isinstance(term, terms.Input):
            inputs[term.register] = None
    memory = graph.memory_register(rules.loop.depth)
    for number in range(len(rules.rules)):
        flags = op.FLAG_B
        if number > 0:
            earlier = rules.rules[number - 1]
            flags = 0 if earlier.is_quiet else op.FLAG_C
            for register in earlier.written:
                flags |= op.FLAG_C if register in inputs else 0
        label = rules.loop.labels[number]
        label.instruction = op.encode(op.SEEK, memory, len(graph.indexes), number, flags)
        label.state = rules.loop.states[number]
    graph.indexes.append(index)
