"""The time and the memory that one run may take. A run inside another stays within both."""
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap, quota
from interpreter.objects.errors import LibraryError
from interpreter.process import attention, native
from interpreter.vm.collection import weak_tables
from jit import code_memory

NO_LIMIT = 0.0
# Larger limits are never reached, and would overflow.
MAX_SECONDS = 1e9
MAX_MEGABYTES = 1e9
MEGABYTE = 1 << 20
MAX_IGNORED_YOUNG_BYTES = MEGABYTE


class _Process(object):
    def __init__(self):
        # type: () -> None
        self.deadline = attention.NEVER
        self.bytes_after_collection = 0
        # Of the runs under way, which fibers may end in any order.
        self.latest = None  # type: Limits


_process = _Process()


def _bytes_of_host(allowance):
    # type: (int) -> int
    """Garbage that is counted here is a gift to the script, so collect it once it matters."""
    if heap.bytes_in_use() - heap.old_bytes() > min(allowance >> 4, MAX_IGNORED_YOUNG_BYTES):
        heap.empty_nursery()
    known = _process.bytes_after_collection = min(_process.bytes_after_collection, heap.old_bytes())
    if heap.old_bytes() > known + max(known >> 3, max(allowance >> 2, MEGABYTE)):
        weak_tables.collect()
        _process.bytes_after_collection = heap.old_bytes()
    return heap.bytes_in_use()


class Limits(object):
    def __init__(self, seconds, megabytes):
        # type: (float, float) -> None
        self.seconds = min(seconds, MAX_SECONDS)
        self.megabytes = min(megabytes, MAX_MEGABYTES)
        self.deadline = attention.NEVER
        self.level = quota.NONE
        self.earlier = None  # type: Limits

    def impose(self):
        # type: () -> None
        self.earlier, _process.latest = _process.latest, self
        _count_run(1)
        if self.megabytes != NO_LIMIT:
            allowance = max(int(self.megabytes * MEGABYTE), 1)
            limit = _bytes_of_host(allowance) + allowance
            code_memory.forget_dead()
            self.level = quota.level_for(limit)
            _limit_heap()
        if self.seconds != NO_LIMIT:
            self.deadline = attention.now() + int(self.seconds * attention.SECOND)
            if not _limit_time():
                raise LibraryError("cannot start the thread that watches the time limit")

    def lift(self):
        # type: () -> bool
        """Returns whether the time had run out. It allocates nothing."""
        timed_out = attention.is_timed_out()
        self._unlink()
        if self.megabytes != NO_LIMIT:
            _limit_heap()
        if self.seconds != NO_LIMIT:
            _limit_time()
        return timed_out

    def _unlink(self):
        # type: () -> None
        later, limits = None, _process.latest
        while limits is not None and limits is not self:
            later, limits = limits, limits.earlier
        if limits is None:
            return  # The stack has overflowed on the way into `impose`.
        if later is None:
            _process.latest = self.earlier
        else:
            later.earlier = self.earlier
        _count_run(-1)


def _count_run(change):
    # type: (int) -> None
    """The limits are the machine's, so other threads stay out of it meanwhile."""
    if we_are_translated():
        native.count_reasons_to_keep_turn(change)


def _limit_heap():
    # type: () -> None
    least, limits = quota.NONE, _process.latest
    while limits is not None:
        least = quota.lower(least, limits.level)
        limits = limits.earlier
    quota.set_level(least)


def _limit_time():
    # type: () -> bool
    first, limits = attention.NEVER, _process.latest
    while limits is not None:
        first = min(first, limits.deadline)
        limits = limits.earlier
    if first == _process.deadline:
        return True
    _process.deadline = first
    return attention.set_deadline(first)
