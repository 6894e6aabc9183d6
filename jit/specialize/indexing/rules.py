"""Finds the conditions under which each iteration of an unrolled loop may have an effect.

It follows the nodes that only compute terms and test them. Any other node is an effect. So is a
*trap*: an operand of a kind for which one of those would raise an error or call a metamethod.
"""
from typing import Dict, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects import kinds
from interpreter.objects.equality import raw_equals
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.residuals.values import mark_all
from interpreter.vm.speculation.frozen import most_pairs
from jit.specialize.evaluation.branches import MAY_HAVE_EQ, SINGLETONS, TRUTHY
from jit.specialize.graph import LABEL, Graph, Node, UnrolledLoop
from jit.specialize.indexing import conditions, terms
from jit.specialize.indexing.conditions import (
    EVERY_KIND, INFINITY, MAX_CHOICES, Condition, Domain, with_nan)
from jit.specialize.indexing.symbols import ITSELF, OPAQUE, Constant, Facts, Match, Reader
from jit.specialize.indexing.terms import Symbol, Term

MAX_EFFECTS = 1024
CALL_COST = 10


class Rule(object):
    """Beside each alternative is the effect to which it leads, where it is safe to start there. If
    the rule cannot end without an effect, an input that admits just one can skip the tests."""

    def __init__(self):
        # type: () -> None
        self.alternatives = []  # type: List[Condition]
        self.effects = []  # type: List[Node]
        self.can_be_skipped = False
        self.is_quiet = True
        self.written = []  # type: List[int]  # by its effects


class Rules(object):
    def __init__(self, graph, loop):
        # type: (Graph, UnrolledLoop) -> None
        self.graph = graph
        self.loop = loop
        self.rules = []  # type: List[Rule]
        self.reader = Reader(graph)
        self.expected = {}  # type: Dict[Term, W_Root]  # by guards
        self.position = 0
        self.end = None  # type: Node
        self.likely_cost = 0.0  # of all the rules without an index, in instructions
        self.affected = {}  # type: Dict[Node, None]

    def is_complete(self):
        # type: () -> bool
        return len(self.rules) >= len(self.loop.labels) - 1

    def add_next(self):
        # type: () -> int
        """Gives the number of nodes that the rule has."""
        number, graph = len(self.rules), self.graph
        start, self.end = self.loop.labels[number], self.loop.labels[number + 1]
        self.rules.append(Rule())
        self.reader.rule = number
        graph.mark += 1
        mark_all(self.loop.states[number + 1].values, graph.marks, graph.mark)
        start.facts = Facts([None] * (graph.register_count + 1), [None], 1.0)
        for position in range(start.number, self.end.number):
            node, self.position = graph.nodes[position], position
            facts, node.facts = node.facts, None
            if facts is not None and not self._passes(node, facts):
                self._note_effect(node, facts)
            if node in self.affected:
                self._follow_effect(node)
        self.affected.clear()
        rule = self.rules[-1]
        if rule.can_be_skipped or len(rule.alternatives) > MAX_EFFECTS:
            alternatives, rule.alternatives = rule.alternatives, []
            conditions.add_alternatives(rule.alternatives, alternatives)
            rule.effects = [None] * len(rule.alternatives)
        return self.end.number - start.number

    def _note_effect(self, node, facts):
        # type: (Node, Facts) -> None
        rule, effect = self.rules[-1], node if self._can_start_at(node, facts) else None
        for condition in facts.alternatives:
            rule.alternatives.append(condition)
            rule.effects.append(effect)
        self.affected[node] = None

    def _can_start_at(self, node, facts):
        # type: (Node, Facts) -> bool
        """Whether nothing needs what the rule has done so far."""
        if node is None or facts.symbols[self.graph.register_count] is not None:
            return False
        needed, written = [], []  # type: List[int], List[int]
        while node is not self.end and node.opcode() in (LABEL, op.MOVE) and node.next is not None:
            if node.opcode() == op.MOVE:
                if not node.instruction & op.FLAG_B:
                    needed.append(op.b_of(node.instruction))
                written.append(op.a_of(node.instruction))
            node = node.next
        if node is not self.end:
            if node.state is None or data_flow.is_test(node.opcode()):
                return False
            needed.extend([register for register in (
                node.state.registers_in_use(self.graph.register_count) +
                data_flow.read(None, node.instruction)) if register not in written])
        for register in needed:
            if facts.symbols[register] is not None:
                return False
        return True

    def _follow_effect(self, node):
        # type: (Node) -> None
        rule = self.rules[-1]
        rule.is_quiet &= node.is_quiet or node.opcode() == op.EXIT
        rule.written.extend(_written_by(node))
        for successor in [node.next, node.target]:
            if successor is not None:
                rule.is_quiet &= node.opcode() != op.LOOP or successor.number > node.number
                self.affected[successor] = None

    def _flow(self, node, facts):
        # type: (Node, Facts) -> None
        if not facts.alternatives:
            return
        if node is self.end:
            self.rules[-1].can_be_skipped = True
        elif node is None or not self.position < node.number < self.end.number:
            self._note_effect(None, facts)  # it leaves the loop, or goes round another
            self.rules[-1].is_quiet &= node is None or node.number > self.position
        elif node.facts is None:
            node.facts = facts
        else:
            known = node.facts
            for register in range(len(known.symbols)):
                if known.symbols[register] is not facts.symbols[register]:
                    known.symbols[register] = OPAQUE
            known.likelihood += facts.likelihood
            known.alternatives = known.alternatives[:]
            conditions.add_alternatives(known.alternatives, facts.alternatives)

    def _passes(self, node, facts):
        # type: (Node, Facts) -> bool
        """Hands the facts on, unless the node is an effect."""
        opcode = node.opcode()
        if opcode != LABEL and opcode != op.LOOP:
            self.likely_cost += facts.likelihood * (CALL_COST if opcode == op.CALL else 1)
            if data_flow.is_test(opcode):
                return self._passes_test(node, facts)
            for register in _written_by(node):
                if self.graph.marks[register] == self.graph.mark:
                    return False
            result = self.reader.result(node, facts)
            if result is None:
                return False
            for register in _written_by(node):
                facts.symbols[register] = OPAQUE
            facts.symbols[op.a_of(node.instruction)] = result
        self._flow(node.next, facts)
        return True

    def _passes_test(self, node, facts):
        # type: (Node, Facts) -> bool
        instruction, opcode = node.instruction, node.opcode()
        left, b = self.reader.in_register(facts, op.a_of(instruction)), op.b_of(instruction)
        holding, failing = node.target, node.next
        if not instruction & op.FLAG_C:
            holding, failing = failing, holding
        if opcode == op.SAME:
            w_expected = self.graph.pool.values[b]
            if not isinstance(left, Term) or (
                    self.expected.setdefault(left, w_expected) is not w_expected):
                return False
            self.reader.note_trap(left, ITSELF)
            self._flow(holding, facts)
            return True
        if opcode == op.TEST or opcode == op.IS:
            mask = with_nan(TRUTHY if opcode == op.TEST else b)
            if isinstance(left, Term) and not isinstance(left, terms.Member):
                # A kind that has never come is better kept out of the conditions.
                if _is_side_exit(holding):
                    self.reader.require(facts, left, EVERY_KIND & ~mask)
                elif _is_side_exit(failing):
                    self.reader.require(facts, left, mask)
            self._split(facts, left, holding, Domain(mask), failing, Domain(EVERY_KIND & ~mask))
            return True
        right = self.reader.operand(facts, b, instruction & op.FLAG_B)
        if opcode == op.EQ:
            if isinstance(left, Constant):
                left, right = right, left
            return self._passes_equality(node, facts, left, right, holding, failing)
        w_bound = right.w_value if isinstance(right, Constant) else None
        safe = kinds.STRING if isinstance(w_bound, W_String) else kinds.NUMBER
        if not node.is_quiet and not self.reader.require_both(facts, left, right, safe):
            return False
        within = beyond = conditions.EVERYTHING
        if isinstance(w_bound, W_Number) and -INFINITY < w_bound.as_float() < INFINITY:
            within, beyond = conditions.sides_of(opcode, w_bound.as_float())
        self._split(facts, left, holding, within, failing, beyond)
        return True

    def _passes_equality(self, node, facts, left, right, holding, failing):
        # type: (Node, Facts, Symbol, Symbol, Node, Node) -> bool
        if not node.is_quiet and not isinstance(left, Match):
            unsafe = MAY_HAVE_EQ
            if isinstance(right, Constant):
                unsafe &= kinds.kind_of(right.w_value)
            if not isinstance(left, Term) or not (isinstance(right, Constant) or
                                                  isinstance(right, Term)):
                return False
            if isinstance(right, Term):
                self.reader.require(facts, right, EVERY_KIND & ~kinds.CDATA)
            elif isinstance(right, Constant) and kinds.kind_of(right.w_value) & kinds.CDATA:
                return False
            self.reader.require(facts, left, EVERY_KIND & ~(unsafe | kinds.CDATA))
        elif not node.is_quiet and not (
                isinstance(right, Constant) and kinds.kind_of(right.w_value) & kinds.SCALAR):
            return False
        equal = unequal = conditions.EVERYTHING
        if isinstance(right, Constant):
            equal = conditions.one_of([right.w_value])
            unequal = Domain(EVERY_KIND & ~(equal.kinds & SINGLETONS))
        self._split(facts, left, holding, equal, failing, unequal)
        return True

    def _split(self, facts, symbol, one, domain_of_one, two, domain_of_two):
        # type: (Facts, Symbol, Node, Domain, Node, Domain) -> None
        first = _given(facts.alternatives, symbol, domain_of_one)
        second = _given(facts.alternatives, symbol, domain_of_two)
        share = 0.0 if not first else 1.0 if not second else 0.5
        if share == 0.5 and (domain_of_one.choices is not None or not isinstance(symbol, Term)):
            share = 0.2  # an equality or a match
        self._flow(one, Facts(facts.symbols[:], first, facts.likelihood * share))
        self._flow(two, Facts(facts.symbols, second, facts.likelihood * (1.0 - share)))


def _is_side_exit(node):
    # type: (Node) -> bool
    return node.opcode() == op.EXIT and bool(node.instruction & op.FLAG_B)


def _written_by(node):
    # type: (Node) -> List[int]
    start, stop = data_flow.NONE if node.opcode() == LABEL else data_flow.written(node.instruction)
    if node.opcode() == op.CALL:
        stop = max(stop, start + 1)
    return range(start, stop)


def _given(alternatives, symbol, domain):
    # type: (List[Condition], Symbol, Domain) -> List[Condition]
    if isinstance(symbol, terms.Member) and most_pairs(symbol.w_table) <= MAX_CHOICES:
        # A term for each rule's own set would cost more than it saves.
        return alternatives if domain.kinds & kinds.NIL else conditions.restricted(
            alternatives, symbol.operand, _keys_that_give(symbol.w_table, domain))
    if isinstance(symbol, Match) and not domain.kinds & kinds.NIL:
        return conditions.restricted(
            alternatives, symbol.text, Domain(kinds.STRING, literal=symbol.literal))
    if not isinstance(symbol, Term) or domain.is_like(conditions.EVERYTHING):
        return alternatives
    return conditions.restricted(alternatives, symbol, domain)


def _keys_that_give(w_table, domain):
    # type: (W_Table, Domain) -> Domain
    keys = []  # type: List[W_Root]
    position = traversal.next_position(w_table, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_table, position)
        kind = kinds.kind_of(w_value)
        if with_nan(kind) & domain.kinds and (
                domain.choices is None or len(domain.choices) != 1 or
                not kind & (kinds.NUMBER | kinds.STRING) or raw_equals(w_value, domain.choices[0])):
            keys.append(w_key)
        position = traversal.next_position(w_table, position + 1)
    return conditions.one_of(keys)
