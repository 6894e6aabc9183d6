"""Stands in for the collector under Python, whose own cannot revive objects. Not RPython."""
import gc
import sys
import types
from typing import Any, Dict, List

from interpreter.memory import weak_marking
from interpreter.memory.ledger import ledger
from interpreter.objects import doomed
from interpreter.objects.strings import lent_texts
from interpreter.objects.tables.table import W_Table

PATIENCE = 20000
_LOOPS = ("run_instructions", "run_words")
_NOT_DATA = (types.ModuleType, types.FunctionType, types.FrameType, types.CodeType, type)


def _roots():
    # type: () -> List[Any]
    roots = [doomed.waiting]  # type: List[Any]
    frame = sys._getframe()
    while frame is not None:
        # Python keeps the operands of past instructions in the locals of the instruction loops.
        if frame.f_code.co_name not in _LOOPS and frame.f_globals is not globals():
            roots.extend(frame.f_locals.values())
        frame = frame.f_back
    return roots


class _Marking(object):
    def __init__(self):
        # type: () -> None
        self.pending = _roots()
        self.reached = {}  # type: Dict[int, Any]
        self.revived = {}  # type: Dict[int, Any]
        self.tables_to_give = []  # type: List[W_Table]
        self.tables_given = []  # type: List[W_Table]

    def mark(self):
        # type: () -> None
        while self.pending:
            item = self.pending.pop()
            if id(item) not in self.reached and not isinstance(item, _NOT_DATA):
                self.reached[id(item)] = item
                if ledger().is_in_round and isinstance(item, W_Table) and item.may_be_weak():
                    self.tables_to_give.append(item)
                else:
                    self.pending.extend(gc.get_referents(item))

    def revive(self):
        # type: () -> None
        self.mark()
        enrolled = doomed.untranslated_enrolled
        for w_object in enrolled:
            if id(w_object) not in self.reached:
                self.revived[id(w_object)] = w_object
                self.pending.append(w_object)
                doomed.add(w_object)
        enrolled[:] = [w_object for w_object in enrolled if id(w_object) in self.reached]


class _Cycle(object):
    marking = None  # type: _Marking


def measure():
    # type: () -> None
    marking = _Marking()
    marking.mark()
    ledger().old_bytes = sum(sys.getsizeof(item, 0) for item in marking.reached.values())


def collect():
    # type: () -> None
    serve(weak_marking.END_CYCLE)


# What follows is as in `memory/weak_marking.py`. A cycle has one round, or none.

def serve(request):
    # type: (int) -> None
    if request == weak_marking.BEGIN_ROUND:
        _Cycle.marking = _Marking()
        ledger().is_in_round = 1
    elif request == weak_marking.REVIVE:
        _Cycle.marking.revive()
    elif request == weak_marking.REWIND:
        _Cycle.marking.tables_to_give.extend(_Cycle.marking.tables_given)
    elif request == weak_marking.END_MARKING:
        ledger().is_in_round = 0
    elif request == weak_marking.END_CYCLE:
        _end_marking()
        gc.collect()
        ledger().patience = PATIENCE


def _end_marking():
    # type: () -> None
    marking, _Cycle.marking = _Cycle.marking, None
    if marking is None:
        marking = _Marking()
        marking.revive()
    marking.pending.extend(gc.get_referents(*marking.tables_given))
    marking.mark()
    lent_texts.take_untranslated_census(marking.reached.values())


def next_table():
    # type: () -> W_Table
    marking = _Cycle.marking
    marking.mark()
    if not marking.tables_to_give:
        return None
    marking.tables_given.append(marking.tables_to_give.pop())
    return marking.tables_given[-1]


def keep(item):
    # type: (Any) -> None
    _Cycle.marking.pending.append(item)


def bits_of(item):
    # type: (Any) -> int
    return ((weak_marking.MARKED if id(item) in _Cycle.marking.reached else 0) |
            (weak_marking.REVIVED if id(item) in _Cycle.marking.revived else 0))
