"""Objects that have become unreachable, and wait for their finalizers."""
from typing import List

from rpython.rlib import rgc
from rpython.rlib.objectmodel import we_are_translated

from interpreter.objects.values import W_Root


class _Queue(rgc.FinalizerQueue):
    Class = W_Root

    def finalizer_trigger(self):
        # type: () -> None
        """The collector has already raised `attention`, when it filled the queue."""


class _Doomed(object):
    def __init__(self):
        # type: () -> None
        self.objects = []  # type: List[W_Root]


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
        w_object.mark_finalized()
        waiting.objects.append(w_object)


def take_from_collector():
    # type: () -> None
    while we_are_translated():
        w_object = _queue.next_dead()
        if w_object is None:
            break
        add(w_object)
