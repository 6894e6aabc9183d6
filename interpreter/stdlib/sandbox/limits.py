"""The time and the memory that one run may take. A run inside another stays within both."""
from interpreter.memory import heap, quota
from interpreter.objects.errors import LibraryError
from interpreter.process import attention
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
        self.outer_deadline = _process.deadline
        self.outer_quota = quota.level()

    def impose(self):
        # type: () -> None
        if self.megabytes != NO_LIMIT:
            allowance = max(int(self.megabytes * MEGABYTE), 1)
            limit = _bytes_of_host(allowance) + allowance
            code_memory.forget_dead()
            quota.impose(limit)
        if self.seconds != NO_LIMIT:
            deadline = attention.now() + int(self.seconds * attention.SECOND)
            if deadline < self.outer_deadline:
                _process.deadline = deadline
                if not attention.set_deadline(deadline):
                    raise LibraryError("cannot start the thread that watches the time limit")

    def lift(self):
        # type: () -> bool
        """Returns whether the time had run out. It allocates nothing."""
        timed_out = attention.is_timed_out()
        if self.megabytes != NO_LIMIT:
            quota.restore(self.outer_quota)
        if _process.deadline != self.outer_deadline:
            _process.deadline = self.outer_deadline
            attention.set_deadline(self.outer_deadline)
        return timed_out
