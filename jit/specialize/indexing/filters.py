"""For one term: which conditions admit a value. Conditions are known by their numbers."""
from typing import Dict, List

from rpython.rlib.listsort import make_timsort_class

from interpreter.objects import kinds
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from jit.specialize.indexing import bits
from jit.specialize.indexing.conditions import EVERY_KIND, INFINITY, NAN, Domain, successor
from jit.specialize.indexing.literals import Literals

# A filter has at least so many ranges if it needs them, and more while their words are few.
MIN_RANGES = 64
MAX_RANGES = 256
RANGE_WORDS = 16384
SAMPLED_BOUNDS = 1024
KINDS = [1 << _bit for _bit in range(16) if EVERY_KIND >> _bit & 1]

_FloatSort = make_timsort_class()


class _W_Choice(W_Root):
    """The conditions that name one value. If they are many, `words` has all that admit it."""

    def __init__(self):
        # type: () -> None
        self.numbers = []  # type: List[int]
        self.words = None  # type: List[int]


def kind_with_nan(w_value):
    # type: (W_Root) -> int
    if isinstance(w_value, W_Number):
        return kinds.NUMBER if w_value.as_float() == w_value.as_float() else NAN
    return kinds.kind_of(w_value)


class Filter(object):
    def __init__(self, count, numbers, domains, dictionary):
        # type: (int, List[int], List[Domain], Shape) -> None
        """Of `count` conditions, those with these numbers restrict the term to these domains."""
        self.count = count
        self.numbers = numbers
        self.domains = domains
        # Those that admit a whole kind, and a whole range between two bounds.
        self.by_kind = {}  # type: Dict[int, List[int]]
        self.for_strings = self._admitting(kinds.STRING)
        self.bounds = _bounds_of(domains, max(MIN_RANGES, min(
            MAX_RANGES, RANGE_WORDS // len(self.for_strings))))
        self.by_range = self._admitting_ranges()
        self.w_choices = None  # type: W_Table
        self.literals = None  # type: Literals
        self._add_choices(dictionary)
        for kind in KINDS:
            if kind != kinds.STRING and kind != kinds.NUMBER:
                self.by_kind[kind] = self._shared(self._admitting(kind))
        self.numbers = self.domains = None

    def _admitting(self, kind):
        # type: (int) -> List[int]
        words = [-1] * len(bits.empty(self.count))
        for i in range(len(self.numbers)):
            domain = self.domains[i]
            if not domain.kinds & kind or kind == kinds.NUMBER or kind == kinds.STRING and (
                    domain.choices is not None or domain.literal is not None):
                bits.remove(words, self.numbers[i])
        return words

    def _shared(self, words):
        # type: (List[int]) -> List[int]
        for other in self.by_kind.values():
            if other == words:
                return other
        return words

    def _admitting_ranges(self):
        # type: () -> List[List[int]]
        count = len(self.bounds) + 1
        starting = [[] for _ in range(count)]  # type: List[List[int]]
        ending = [[] for _ in range(count)]  # type: List[List[int]]
        for i in range(len(self.numbers)):
            domain = self.domains[i]
            if domain.kinds & kinds.NUMBER and domain.choices is None:
                starting[self._range_of(domain.low)].append(self.numbers[i])
                ending[self._range_of(domain.high)].append(self.numbers[i])
        words, by_range = self._admitting(kinds.NUMBER), []  # type: List[int], List[List[int]]
        for position in range(count):
            bits.add_each(words, starting[position])
            is_new = position == 0 or len(starting[position]) + len(ending[position - 1]) > 0
            by_range.append(words[:] if is_new else by_range[-1])
            for number in ending[position]:
                bits.remove(words, number)
        return by_range

    def _range_of(self, value):
        # type: (float) -> int
        """How many bounds it has reached. The search has no branch that depends on the value."""
        position, step = 0, (len(self.bounds) + 1) >> 1
        while step > 0:
            assert position >= 0
            position += step * int(self.bounds[position + step - 1] <= value)
            step >>= 1
        return position

    def _add_choices(self, dictionary):
        # type: (Shape) -> None
        choices = []  # type: List[W_Root]
        for i in range(len(self.numbers)):
            domain = self.domains[i]
            if domain.choices is not None:
                if self.w_choices is None:
                    self.w_choices = W_Table(dictionary)
                for w_value in domain.choices:
                    if self.w_choices.get(w_value) is None:
                        self.w_choices.set(w_value, _W_Choice())
                        choices.append(w_value)
                    self._choice(w_value).numbers.append(self.numbers[i])
            elif domain.literal is not None:
                if self.literals is None:
                    self.literals = Literals()
                self.literals.add(domain.literal, self.numbers[i])
        for w_value in choices:
            w_choice = self._choice(w_value)
            if 4 * len(w_choice.numbers) >= len(self.for_strings):
                w_choice.words = self._words_for(w_value)[:]
                bits.add_each(w_choice.words, w_choice.numbers)
                w_choice.numbers = None

    def _choice(self, w_value):
        # type: (W_Root) -> _W_Choice
        w_choice = None if self.w_choices is None else self.w_choices.get(w_value)
        return w_choice if isinstance(w_choice, _W_Choice) else None

    def _words_for(self, w_value):
        # type: (W_Root) -> List[int]
        if isinstance(w_value, W_Number):
            return self.by_range[self._range_of(w_value.as_float())]
        return self.for_strings

    def narrow(self, candidates, w_value, kind):
        # type: (List[int], W_Root, int) -> None
        if kind != kinds.STRING and kind != kinds.NUMBER:
            bits.intersect(candidates, self.by_kind[kind])
            return
        w_choice = self._choice(w_value)
        words = self._words_for(w_value) if w_choice is None or w_choice.words is None else (
            w_choice.words)
        if self.literals is None and (w_choice is None or w_choice.numbers is None):
            bits.intersect(candidates, words)
            return
        named = []  # type: List[List[int]]
        if w_choice is not None and w_choice.numbers is not None:
            named.append(w_choice.numbers)
        if self.literals is not None and isinstance(w_value, W_String):
            self.literals.find_in(w_value.text(), named)
        kept = []  # type: List[int]
        for numbers in named:
            for number in numbers:
                if bits.has(candidates, number):
                    kept.append(number)
        bits.intersect(candidates, words)
        bits.add_each(candidates, kept)


def _bounds_of(domains, most):
    # type: (List[Domain], int) -> List[float]
    """Ascending, and one fewer than a power of two. Where the domains have too many limits for
    each to be a bound, about as many lie between each two."""
    limits = []  # type: List[float]
    for i in range(0, len(domains), len(domains) // SAMPLED_BOUNDS + 1):
        if domains[i].low > -INFINITY:
            limits.append(domains[i].low)
        if domains[i].high < INFINITY:
            limits.append(successor(domains[i].high))
    _FloatSort(limits).sort()
    distinct = [limits[i] for i in range(len(limits)) if i == 0 or limits[i] != limits[i - 1]]
    count = 1
    while count <= len(distinct) and 2 * count <= most:
        count *= 2
    if count > len(distinct):
        return [distinct[min(i, len(distinct) - 1)] for i in range(count - 1)]
    return [limits[i * len(limits) // count] for i in range(1, count)]
