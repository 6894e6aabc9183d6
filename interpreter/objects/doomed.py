"""Objects that have become unreachable, and wait for their finalizers."""
from typing import List

from rpython.rlib import rgc
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory.ledger import ledger
from interpreter.objects.values import W_Root
from interpreter.process import overdraft


class _Queue(rgc.FinalizerQueue):
    Class = W_Root

    def finalizer_trigger(self):
        # type: () -> None
        """The collector has already raised `attention`, when it filled the queue."""


class _Doomed(object):
    def __init__(self):
        # type: () -> None
        self.objects = []  # type: List[W_Root]
        self.verdicts_seen = 0


_queue = _Queue()
# In the order in which they were enrolled.
waiting = _Doomed()
untranslated_enrolled = []  # type: List[W_Root]


def enrol(w_object):
    # type: (W_Root) -> None
    if we_are_translated():
        _queue.register_finalizer(w_object)
    else:
        untranslated_enrolled.append(w_object)


def add(w_object):
    # type: (W_Root) -> None
    if not w_object.is_finalized():
        waiting.objects.append(w_object)
        w_object.mark_finalized()


def take_from_collector():
    # type: () -> None
    former = overdraft.begin(overdraft.UNLIMITED)
    try:
        while we_are_translated() and waiting.verdicts_seen != ledger().verdicts:
            w_object = _queue.next_dead()
            if w_object is None:
                waiting.verdicts_seen = ledger().verdicts
            else:
                add(w_object)
    finally:
        overdraft.end(former)
