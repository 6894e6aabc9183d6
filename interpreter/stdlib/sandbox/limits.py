"""The time and the memory that one run may take. A run inside another stays within both."""
import time

from interpreter.memory import heap
from interpreter.objects.errors import LibraryError
from interpreter.process import attention

NO_LIMIT = 0.0
# Larger limits are never reached, and would overflow.
MAX_SECONDS = 1e9
MAX_MEGABYTES = 1e9
MEGABYTE = 1 << 20
AT_ONCE = 1e-6


class _Process(object):
    def __init__(self):
        # type: () -> None
        self.deadline = NO_LIMIT
        self.bytes_after_collection = 0


_process = _Process()


def _bytes_of_host(allowance):
    # type: (int) -> int
    """Garbage that is counted here is a gift to the script, so collect it once it matters."""
    heap.empty_nursery()
    known = _process.bytes_after_collection = min(_process.bytes_after_collection, heap.old_bytes())
    if heap.old_bytes() > known + max(known >> 3, max(allowance >> 2, MEGABYTE)):
        heap.collect()
        _process.bytes_after_collection = heap.old_bytes()
    return heap.old_bytes()


class Limits(object):
    def __init__(self, seconds, megabytes):
        # type: (float, float) -> None
        self.seconds = min(seconds, MAX_SECONDS)
        self.megabytes = min(megabytes, MAX_MEGABYTES)
        self.outer_deadline = _process.deadline
        self.outer_bytes = heap.limit()

    def impose(self):
        # type: () -> None
        if self.megabytes != NO_LIMIT:
            allowance = max(int(self.megabytes * MEGABYTE), 1)
            limit = _bytes_of_host(allowance) + allowance
            heap.set_limit(limit if self.outer_bytes == 0 else min(limit, self.outer_bytes))
        if self.seconds != NO_LIMIT:
            deadline = time.time() + self.seconds
            if self.outer_deadline == NO_LIMIT or deadline < self.outer_deadline:
                _process.deadline = deadline
                if not attention.set_timer(self.seconds):
                    raise LibraryError("cannot set a timer for the time limit")

    def lift(self):
        # type: () -> bool
        """Returns whether the time had run out. It allocates nothing."""
        timed_out = attention.is_timed_out()
        if self.megabytes != NO_LIMIT:
            heap.set_limit(self.outer_bytes)
        if _process.deadline != self.outer_deadline:
            _process.deadline = self.outer_deadline
            if self.outer_deadline == NO_LIMIT:
                attention.set_timer(NO_LIMIT)
            else:
                attention.set_timer(max(self.outer_deadline - time.time(), AT_ONCE))
        return timed_out
