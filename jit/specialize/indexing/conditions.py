"""Conditions on terms. Each may admit more values than its tests do, but never fewer."""
from typing import List, Tuple

from rpython.rlib.longlong2float import float2longlong, longlong2float
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import rffi

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.equality import raw_equals
from interpreter.objects.numbers import W_Number
from interpreter.objects.values import W_Root
from jit.specialize.indexing.terms import Term

NAN = 2 * kinds.OPEN  # a kind of its own here, since no range holds it
EVERY_KIND = kinds.ANY | NAN
INFINITY = float("inf")
LEAST_POSITIVE = 5e-324
MAX_ALTERNATIVES = 8
MAX_CHOICES = 1024


def with_nan(mask):
    # type: (int) -> int
    return mask & kinds.ANY | (NAN if mask & kinds.NUMBER else 0)


class Domain(object):
    """Values of these kinds. A number lies from `low` to `high`, a string contains `literal`, and
    either is among the `choices`, where those are not None."""

    def __init__(self, possible, low=-INFINITY, high=INFINITY, choices=None, literal=None):
        # type: (int, float, float, List[W_Root], str) -> None
        self.kinds = possible
        self.low = low
        self.high = high
        self.choices = choices
        self.literal = literal

    def intersection(self, other):
        # type: (Domain) -> Domain
        """None if that is empty."""
        possible = self.kinds & other.kinds
        low, high = max(self.low, other.low), min(self.high, other.high)
        if low > high:
            possible &= ~kinds.NUMBER
        choices = other.choices if self.choices is None else self.choices
        if self.choices is not None and other.choices is not None and (
                len(self.choices) * len(other.choices) <= MAX_CHOICES):
            choices = [w_choice for w_choice in self.choices if _is_in(w_choice, other.choices)]
            if not choices:
                possible &= ~(kinds.NUMBER | kinds.STRING)
        literal = self.literal
        if literal is None or other.literal is not None and len(other.literal) > len(literal):
            literal = other.literal
        return Domain(possible, low, high, choices, literal) if possible else None

    def union(self, other):
        # type: (Domain) -> Domain
        possible = self.kinds | other.kinds
        for one, two in [(self, other), (other, self)]:
            if not one.kinds & (kinds.NUMBER | kinds.STRING):
                return Domain(possible, two.low, two.high, two.choices, two.literal)
        choices = None  # type: List[W_Root]
        if self.choices is not None and other.choices is not None and (
                len(self.choices) + len(other.choices) <= MAX_CHOICES):
            choices = self.choices + other.choices
        return Domain(possible, min(self.low, other.low), max(self.high, other.high), choices,
                      self.literal if self.literal == other.literal else None)

    def is_like(self, other):
        # type: (Domain) -> bool
        return (self.kinds == other.kinds and self.low == other.low and self.high == other.high and
                self.choices is other.choices and self.literal is other.literal)


EVERYTHING = Domain(EVERY_KIND)


def _is_in(w_value, choices):
    # type: (W_Root, List[W_Root]) -> bool
    for w_choice in choices:
        if raw_equals(w_value, w_choice):
            return True
    return False


def one_of(values):
    # type: (List[W_Root]) -> Domain
    possible, choices = 0, []  # type: int, List[W_Root]
    for w_value in values:
        if not isinstance(w_value, W_Number) or w_value.as_float() == w_value.as_float():
            possible |= kinds.kind_of(w_value)
            if kinds.kind_of(w_value) & (kinds.NUMBER | kinds.STRING):
                choices.append(w_value)
    return Domain(possible, choices=choices)


def sides_of(opcode, bound):
    # type: (int, float) -> Tuple[Domain, Domain]
    """The numbers for which a comparison with a finite bound holds, and the others."""
    first_above = bound if opcode == op.LT or opcode == op.GE else successor(bound)
    last_below = -successor(-first_above)
    if opcode == op.LT or opcode == op.LE:
        return Domain(kinds.NUMBER, high=last_below), Domain(kinds.NUMBER | NAN, first_above)
    return Domain(kinds.NUMBER, first_above), Domain(kinds.NUMBER | NAN, high=last_below)


def successor(value):
    # type: (float) -> float
    """The next double, after any but infinity."""
    if value == 0.0:
        return LEAST_POSITIVE
    return longlong2float(  # type: ignore
        rffi.cast(rffi.LONGLONG, intmask(float2longlong(value)) + (1 if value > 0.0 else -1)))


class Condition(object):
    """Each term is in its domain. It is a list, and None is the condition that always holds."""

    def __init__(self, term, domain, rest):
        # type: (Term, Domain, Condition) -> None
        self.term = term
        self.domain = domain
        self.rest = rest


def domain_in(condition, term):
    # type: (Condition, Term) -> Domain
    while condition is not None:
        if condition.term is term:
            return condition.domain
        condition = condition.rest
    return EVERYTHING


def is_narrow(condition):
    # type: (Condition) -> bool
    """Whether it asks more than for the kinds of value that an input is likely to have."""
    while condition is not None:
        domain = condition.domain
        if (domain.choices is not None or domain.literal is not None or domain.low > -INFINITY or
                domain.high < INFINITY or domain.kinds & kinds.FALSY == domain.kinds or
                domain.kinds & (kinds.FALSY | kinds.TRUE) == kinds.TRUE):
            return True
        condition = condition.rest
    return False


def _without(condition, term):
    # type: (Condition, Term) -> Condition
    if condition is None:
        return None
    if condition.term is term:
        return condition.rest
    rest = _without(condition.rest, term)
    return condition if rest is condition.rest else Condition(
        condition.term, condition.domain, rest)


def restricted(alternatives, term, domain):
    # type: (List[Condition], Term, Domain) -> List[Condition]
    result = []  # type: List[Condition]
    for condition in alternatives:
        known = domain_in(condition, term)
        narrower = domain if known is EVERYTHING else known.intersection(domain)
        if narrower is not None and narrower.kinds != 0:
            result.append(Condition(term, narrower, _without(condition, term)))
    return result


def _hull(one, two):
    # type: (Condition, Condition) -> Condition
    hull = None  # type: Condition
    while one is not None:
        domain = domain_in(two, one.term)
        if domain is not EVERYTHING:
            hull = Condition(
                one.term, domain if domain.is_like(one.domain) else domain.union(one.domain), hull)
        one = one.rest
    return hull


def _loses_little(one, two):
    # type: (Condition, Condition) -> bool
    """By their hull: they differ in one term at most, and not by a literal."""
    differing = None  # type: Term
    for condition, other in [(one, two), (two, one)]:
        while condition is not None:
            domain = domain_in(other, condition.term)
            if not domain.is_like(condition.domain):
                if differing is not None and differing is not condition.term or (
                        domain.literal is not None and condition.domain.literal is not None):
                    return False
                differing = condition.term
            condition = condition.rest
    return True


def add_alternatives(alternatives, more):
    # type: (List[Condition], List[Condition]) -> None
    for condition in more:
        for i in range(len(alternatives)):
            if i == MAX_ALTERNATIVES - 1 or _loses_little(alternatives[i], condition):
                alternatives[i] = _hull(alternatives[i], condition)
                break
        else:
            alternatives.append(condition)
