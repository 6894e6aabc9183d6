"""Stands in for the collector under Python, whose own cannot revive objects. Not RPython."""
import gc
import sys
import types
from typing import Any, Dict, List

from interpreter.memory import heap
from interpreter.memory.ledger import ledger
from interpreter.objects import doomed
from interpreter.objects.strings import lent_texts
from interpreter.objects.tables import weak_part
from interpreter.objects.tables.weak_references import W_WeakReference

PATIENCE = 20000
_LOOPS = ("run_instructions", "run_words")
_NOT_DATA = (types.ModuleType, types.FunctionType, types.FrameType, types.CodeType, type)


def _roots():
    # type: () -> List[Any]
    roots = [doomed.waiting, weak_part.registry]  # type: List[Any]
    if ledger().stops > 0:
        roots.extend(heap.untranslated_targets)
    frame = sys._getframe()
    while frame is not None:
        # Python keeps the operands of past instructions in the locals of the instruction loops.
        if frame.f_code.co_name not in _LOOPS and frame.f_globals is not globals():
            roots.extend(frame.f_locals.values())
        frame = frame.f_back
    return roots


def _mark(pending, marked):
    # type: (List[Any], Dict[int, Any]) -> Dict[int, Any]
    while pending:
        item = pending.pop()
        if id(item) not in marked and not isinstance(item, _NOT_DATA):
            marked[id(item)] = item
            pending.extend(gc.get_referents(item))
    return marked


def reachable():
    # type: () -> List[Any]
    return _mark(_roots(), {}).values()


def measure():
    # type: () -> None
    ledger().old_bytes = sum(sys.getsizeof(item, 0) for item in reachable())


def collect():
    # type: () -> None
    marked = _mark(_roots(), {})
    enrolled = doomed.untranslated_enrolled
    dead = [w_object for w_object in enrolled if id(w_object) not in marked]
    enrolled[:] = [w_object for w_object in enrolled if id(w_object) in marked]
    for w_object in dead:
        doomed.add(w_object)
    for item in _mark(dead, marked).values():
        if isinstance(item, W_WeakReference) and id(item.reference()) not in marked:
            setattr(item, "reference", lambda: None)
    heap.untranslated_targets[:] = {id(item): item for item in heap.untranslated_targets
                                    if id(item) in marked}.values()
    lent_texts.take_untranslated_census(marked.values())
    gc.collect()
    ledger().cycles += 1
    ledger().verdicts += 1
    ledger().patience = PATIENCE
