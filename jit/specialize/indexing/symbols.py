"""What the registers of a rule hold, as terms that an index can compute before any rule runs."""
from typing import Dict, List, Tuple

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.functions import W_Builtin
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from jit.specialize.evaluation.builtins import SEVERAL, purity_of
from jit.specialize.graph import Graph, Node
from jit.specialize.indexing import conditions, terms
from jit.specialize.indexing.conditions import Condition, Domain, with_nan
from jit.specialize.indexing.literals import required_literal
from jit.specialize.indexing.terms import Symbol, Term

OPAQUE = Symbol()
ITSELF = 0  # in place of the kinds of a trap, where computing the term may be one
NO_TERM = -1


class Constant(Symbol):
    def __init__(self, number, w_value):
        # type: (int, W_Root) -> None
        self.number = number
        self.w_value = w_value


class Match(Symbol):
    """The first result of a search, which is nil unless the text contains the literal."""

    def __init__(self, text, literal):
        # type: (Term, str) -> None
        self.text = text
        self.literal = literal


class _Holder(Symbol):
    """A new cell, or an open register."""

    def __init__(self, first):
        # type: (Symbol) -> None
        self.first = first


class Facts(object):
    """On the ways to a node that have had no effect. A symbol is None until it is written. The
    last stands for the message handler."""

    def __init__(self, symbols, alternatives, likelihood):
        # type: (List[Symbol], List[Condition], float) -> None
        self.symbols = symbols
        self.alternatives = alternatives
        self.likelihood = likelihood  # a guess


class Reader(object):
    """Gives each result a symbol, and notes the traps that it has for the current rule."""

    def __init__(self, graph):
        # type: (Graph) -> None
        self.graph = graph
        self.rule = 0
        self.terms = {}  # type: Dict[Tuple[int, int, int], Term]
        self.signatures = {}  # type: Dict[str, int]
        self.traps = {}  # type: Dict[Term, Dict[int, List[int]]]  # rules, by the kinds

    def in_register(self, facts, register):
        # type: (Facts, int) -> Symbol
        if facts.symbols[register] is not None:
            return facts.symbols[register]
        key = (NO_TERM, op.MOVE, register)
        return self.terms[key] if key in self.terms else self._add(key, terms.Input(register))

    def operand(self, facts, number, is_constant):
        # type: (Facts, int, int) -> Symbol
        if is_constant:
            return Constant(number, self.graph.pool.values[number])
        return self.in_register(facts, number)

    def _add(self, key, term):
        # type: (Tuple[int, int, int], Term) -> Term
        """The term that has the key, which is this one if none had."""
        if key not in self.terms:
            term.number = len(self.terms)
            self.terms[key] = term
        return self.terms[key]

    def _as_term(self, symbol):
        # type: (Symbol) -> Term
        if isinstance(symbol, Constant):
            return self._add((NO_TERM, op.GETFIELD, symbol.number), terms.Fixed(symbol.w_value))
        return symbol if isinstance(symbol, Term) else None

    def _derive(self, facts, opcode, detail, term):
        # type: (Facts, int, int, Term) -> Term
        """None for one that only this rule has needed, where its tests leave little already."""
        known = self._add((term.operand.number, opcode, detail), term)
        if known is term:
            term.first_rule = self.rule
        term = known
        if term.first_rule == self.rule and not isinstance(term, terms.Member) and (
                conditions.is_narrow(facts.alternatives[0])):
            return None
        self.require(facts, term.operand, with_nan(term.operand_kinds))
        if term.may_trap:
            self.note_trap(term, ITSELF)
        return term

    def require(self, facts, term, safe):
        # type: (Facts, Term, int) -> None
        """Any other kind is a trap."""
        possible = 0
        for condition in facts.alternatives:
            possible |= conditions.domain_in(condition, term).kinds
        if possible & ~safe:
            self.note_trap(term, possible & ~safe)
            facts.alternatives = conditions.restricted(facts.alternatives, term, Domain(safe))

    def note_trap(self, term, mask):
        # type: (Term, int) -> None
        if term not in self.traps:
            self.traps[term] = {}
        if mask not in self.traps[term]:
            self.traps[term][mask] = []
        numbers = self.traps[term][mask]
        if not numbers or numbers[-1] != self.rule:
            numbers.append(self.rule)

    def result(self, node, facts):
        # type: (Node, Facts) -> Symbol
        """None for an effect."""
        instruction, opcode, graph = node.instruction, node.opcode(), self.graph
        b, c = op.b_of(instruction), op.c_of(instruction)
        if opcode == op.MOVE:
            return self.operand(facts, b, instruction & op.FLAG_B)
        if opcode == op.CALL:
            return self._result_of_call(instruction, facts)
        if opcode == op.GETUPVAL:
            cell = self._add((NO_TERM, opcode, c), terms.Fixed(graph.cells[c]))
            return self._derive(facts, opcode, 0, terms.Content(cell, graph.upvalues[c].variable))
        if opcode == op.LOOKUP:
            key, w_table = self._as_term(self.in_register(facts, c)), graph.pool.values[b]
            assert isinstance(w_table, W_Table)
            return OPAQUE if key is None else self._derive(
                facts, opcode, b, terms.Member(key, w_table))
        if opcode == op.NEWCELL:
            return _Holder(self.in_register(facts, op.a_of(instruction)))
        if opcode == op.SPREAD or opcode == op.GETCELL:
            holder = facts.symbols[b]
            if isinstance(holder, _Holder):
                return holder.first
        if opcode == op.PROTECT:
            facts.symbols[-1] = OPAQUE
        if opcode in (op.TYPE, op.SPREAD, op.ENCLOSE, op.PROTECT):
            return OPAQUE
        is_arithmetic = op.ADD <= opcode <= op.POW
        if not is_arithmetic and opcode not in (op.GETFIELD, op.GETINDEX, op.GETCELL, op.LENGTH):
            return None
        operand = self._as_term(self.operand(facts, b, instruction & op.FLAG_B))
        if operand is not None:
            if opcode == op.GETCELL:
                return self._derive(facts, opcode, c, terms.Content(operand, graph.variables[c]))
            if opcode == op.LENGTH:
                return self._derive(facts, opcode, 0, terms.Length(operand))
            w_right = graph.pool.values[c] if opcode == op.GETFIELD or (
                instruction & op.FLAG_C) else None
            if is_arithmetic and isinstance(w_right, W_Number):
                point = node.state.point
                return self._derive(facts, opcode, c, terms.Arithmetic(
                    operand, opcode, w_right, point.code, point.pc))
            if not is_arithmetic and kinds.kind_of(w_right) & (kinds.STRING | kinds.NUMBER):
                return self._derive(facts, op.GETFIELD, c, terms.Field(operand, w_right))
        if is_arithmetic and not node.is_quiet:
            return OPAQUE if self.require_both(
                facts, self.operand(facts, b, instruction & op.FLAG_B),
                self.operand(facts, c, instruction & op.FLAG_C), kinds.NUMBER) else None
        return OPAQUE if node.is_quiet else None

    def require_both(self, facts, left, right, safe):
        # type: (Facts, Symbol, Symbol, int) -> bool
        """False if that cannot be checked."""
        for symbol in [left, right]:
            if not isinstance(symbol, Term) and not (
                    isinstance(symbol, Constant) and kinds.kind_of(symbol.w_value) & safe):
                return False
        for symbol in [left, right]:
            if isinstance(symbol, Term):
                self.require(facts, symbol, with_nan(safe))
        return True

    def _result_of_call(self, instruction, facts):
        # type: (int, Facts) -> Symbol
        first, count = op.a_of(instruction), op.b_of(instruction)
        callee = facts.symbols[first]
        if count == 0 or instruction & op.FLAG_B or not isinstance(callee, Constant):
            return None
        subject, w_builtin = facts.symbols[first + 1], callee.w_value
        constants, signature = [], str(callee.number)  # type: List[W_Root], str
        for register in range(first + 2, first + 1 + count):
            argument = facts.symbols[register]
            if not isinstance(argument, Constant) or (
                    not kinds.kind_of(argument.w_value) & kinds.SCALAR):
                return None
            constants.append(argument.w_value)
            signature += " %d" % argument.number
        purity = purity_of(w_builtin, constants)
        if purity is None or not isinstance(subject, Term):
            return None
        assert isinstance(w_builtin, W_Builtin)
        if w_builtin.name == "string.find" or w_builtin.name == "string.match":
            result = self._match(facts, w_builtin.name, subject, constants)
        else:
            detail = self.signatures.setdefault(signature, len(self.signatures))
            result = self._derive(facts, op.CALL, detail, terms.Call(
                subject, purity.subject, self.graph.code, w_builtin, constants))
        # An open register is tested only once it has been spread.
        is_open = purity.result == SEVERAL and bool(instruction & op.FLAG_C)
        return _Holder(result) if is_open and result is not None else result

    def _match(self, facts, name, text, constants):
        # type: (Facts, str, Term, List[W_Root]) -> Symbol
        w_source = constants[0] if constants else None
        if not isinstance(w_source, W_String) or len(constants) > 1 and not (
                kinds.kind_of(constants[1]) & (kinds.NIL | kinds.NUMBER)):
            return None
        literal = required_literal(
            name, w_source.text(), constants[2] if len(constants) > 2 else None,
            self.graph.code.runtime.follows_luajit)
        if literal is None:
            return None
        self.require(facts, text, kinds.STRING)
        return Match(text, literal) if literal else OPAQUE
