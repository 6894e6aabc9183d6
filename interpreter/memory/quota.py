"""The memory that an untrusted script may take. What the JIT takes meanwhile comes on top."""
from interpreter.memory import heap

NONE = 0


class _Quota(object):
    def __init__(self):
        # type: () -> None
        self.level = NONE  # of the heap, less `exempted`
        self.exempted = 0
        self.outer_limit = NONE  # the process's own, which nothing is exempt from


_quota = _Quota()


def level():
    # type: () -> int
    """For `restore`."""
    return _quota.level


def impose(byte_count):
    # type: (int) -> None
    """On the whole heap, within any quota that holds already."""
    if _quota.level == NONE:
        _quota.outer_limit, _quota.exempted = heap.limit(), 0
    restore(_lower(max(byte_count - _quota.exempted, 1), _quota.level))


def restore(new_level):
    # type: (int) -> None
    """It allocates nothing."""
    if new_level != NONE or _quota.level != NONE:
        _quota.level = new_level
        heap.set_limit(_lower(
            NONE if new_level == NONE else new_level + _quota.exempted, _quota.outer_limit))


def exempt(byte_count):
    # type: (int) -> None
    """Below zero for memory that the JIT has given back."""
    if _quota.level != NONE:
        _quota.exempted = max(_quota.exempted + byte_count, 0)
        restore(_quota.level)


def limit_of_process():
    # type: () -> int
    return heap.limit() if _quota.level == NONE else _quota.outer_limit


def _lower(one, other):
    # type: (int, int) -> int
    return other if one == NONE else one if other == NONE else min(one, other)
