"""The memory that an untrusted script may take. What the JIT takes meanwhile comes on top."""
from interpreter.memory import heap
from interpreter.memory.ledger import ledger

NONE = 0


class _Quota(object):
    def __init__(self):
        # type: () -> None
        self.level = NONE  # of the heap, less `exempted`
        self.exempted = 0


_quota = _Quota()


def level_for(byte_count):
    # type: (int) -> int
    """That lets the whole heap reach this size."""
    return max(byte_count - _quota.exempted, 1)


def set_level(level):
    # type: (int) -> None
    """It allocates nothing."""
    _quota.level = level
    if level == NONE:
        _quota.exempted = 0
    heap.set_limit(level + _quota.exempted)


def exempt(byte_count):
    # type: (int) -> None
    """Below zero for memory that the JIT has given back."""
    if _quota.level != NONE:
        _quota.exempted = max(_quota.exempted + byte_count, 0)
        set_level(_quota.level)


def limit_of_process():
    # type: () -> int
    """Nothing is exempt from it."""
    return ledger().system_limit  # type: ignore


def lower(one, other):
    # type: (int, int) -> int
    return other if one == NONE else one if other == NONE else min(one, other)
