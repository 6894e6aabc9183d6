"""What became of each load in a residual, for reports."""
from typing import Dict, List

from interpreter.objects import kinds
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root
from interpreter.vm.residuals.states import Point
from jit.reporting import outcomes
from jit.reporting.journal import totals
from jit.specialize.values import is_constant, is_frozen, kinds_of


class Load(object):
    """An original instruction, and the different outcomes of its copies."""

    def __init__(self, point):
        # type: (Point) -> None
        self.point = point
        self.own = []  # type: List[str]
        self.inherited = []  # type: List[str]  # of its searches through `__index`

    def lines(self):
        # type: () -> List[str]
        prototype, pc = self.point.code.prototype, self.point.pc
        return [outcomes.describe(prototype, pc, outcome, "") for outcome in self.own] + [
            outcomes.describe(prototype, pc, outcome, outcomes.VIA_INDEX)
            for outcome in self.inherited]


class LoadOutcomes(object):
    def __init__(self):
        # type: () -> None
        self.by_point = {}  # type: Dict[Point, Load]
        self.in_order = []  # type: List[Load]

    def note(self, point, w_object, w_key, has_folded):
        # type: (Point, W_Root, W_Root, bool) -> None
        """For each copy of a load, `#` or step of a generic `for`. Only the first has a key."""
        if not totals.is_reporting or not kinds_of(w_object) & (kinds.TABLE | kinds.TSTATE):
            return
        if not isinstance(w_object, W_Table):
            if not has_folded:  # as the method of a string has
                _add(self._load(point).own, _of_unknown_table(point))
        elif not is_frozen(w_object):
            _add(self._load(point).own, outcomes.WATCHED if has_folded else (
                outcomes.WEAK if w_object.is_weak() else outcomes.MUTABLE))
        elif _searches_further(w_object, w_key):
            _add(self._load(point).own, outcomes.FOLDED)
            _add(self._load(point).inherited, outcomes.of_search(w_object, w_key, True, has_folded))
        elif has_folded:
            _add(self._load(point).own, outcomes.FOLDED)
        elif w_key is not None:  # or else an iterator is called, whose own loads count
            _add(self._load(point).own, outcomes.KEY_VARIES)

    def _load(self, point):
        # type: (Point) -> Load
        load = self.by_point.get(point, None)
        if load is None:
            load = self.by_point[point] = Load(point)
            self.in_order.append(load)
        return load


def _add(known, outcome):
    # type: (List[str], str) -> None
    if outcome not in known:
        known.append(outcome)


def _searches_further(w_table, w_key):
    # type: (W_Table, W_Root) -> bool
    return (w_key is not None and is_constant(w_key) and w_table.w_metatable is not None and
            not w_table.flags & VALUE_KEYS and w_table.get(w_key) is None)


def _of_unknown_table(point):
    # type: (Point) -> str
    """By the tables that the instruction has met."""
    site = point.code.sites[point.pc]
    if site is None or not site.has_met_frozen():
        return outcomes.MUTABLE
    return outcomes.NOT_UNROLLED if outcomes.is_step(point.code.instructions[point.pc]) else (
        outcomes.TABLE_VARIES)
