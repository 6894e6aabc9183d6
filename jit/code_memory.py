"""The memory of compiled code and of residuals: who owns it, and its cap.

Each belongs to what it was made for, a function or a frozen table, and dies with that. Beyond the
cap, those go that have not been used for longest.
"""
import weakref
from typing import Any, List

from rpython.rlib import jit
from rpython.rlib.listsort import make_timsort_class

from interpreter.memory import quota
from interpreter.memory.ledger import ledger
from jit.parameters import policy
from jit.reporting.journal import totals

MEGABYTE = 1 << 20
FIRST_PRUNING = 64
# Uses are dated in generations, which pass with so many pieces of compiling.
PIECES_PER_GENERATION = 16
EVICTED = "the JIT's memory is full"


class Resident(object):
    def evict(self):
        # type: () -> None
        raise NotImplementedError


class Lease(object):
    """The memory that one resident takes. It does not keep that alive."""

    def __init__(self, resident):
        # type: (Resident) -> None
        self.reference = weakref.ref(resident)  # type: Any
        self.size = 0
        self.last_use = totals.generation
        if len(_memory.leases) >= _memory.next_pruning:
            _prune()
        _memory.leases.append(self)

    def resident(self):
        # type: () -> Resident
        return None if self.reference is None else self.reference()  # type: ignore

    def note_use(self):
        # type: () -> None
        self.last_use = max(self.last_use, totals.generation)

    def resize(self, size):
        # type: (int) -> None
        if self.reference is not None:
            totals.code_bytes += size - self.size
            quota.exempt(size - self.size)
            self.size = size

    def end(self):
        # type: () -> None
        self.resize(0)
        self.reference = None


_OldestFirst = make_timsort_class(lt=lambda one, other: one.last_use < other.last_use)


class _Memory(object):
    def __init__(self):
        # type: () -> None
        self.leases = []  # type: List[Lease]
        self.next_pruning = FIRST_PRUNING
        self.sweeps = 0  # of the collector, at the last pruning
        self.pieces = 0


_memory = _Memory()


def cap():
    # type: () -> int
    return policy.code_memory * MEGABYTE


def residents():
    # type: () -> List[Resident]
    return [resident for resident in [lease.resident() for lease in _memory.leases]
            if resident is not None]


def _prune():
    # type: () -> None
    for lease in _memory.leases:
        if lease.resident() is None:
            lease.end()
    _memory.leases = [lease for lease in _memory.leases if lease.reference is not None]
    _memory.next_pruning = FIRST_PRUNING + 2 * len(_memory.leases)
    _memory.sweeps = ledger().sweeps


@jit.dont_look_inside
def forget_dead():
    # type: () -> None
    if _memory.sweeps != ledger().sweeps:
        _prune()


def make_room():
    # type: () -> None
    """Before each piece of compiling."""
    _memory.pieces += 1
    totals.generation = 1 + _memory.pieces // PIECES_PER_GENERATION
    forget_dead()
    if totals.code_bytes > cap():
        leases = _memory.leases[:]
        _OldestFirst(leases).sort()
        for lease in leases:
            resident = lease.resident()
            if resident is not None and totals.code_bytes > cap() // 4 * 3:
                resident.evict()
                lease.end()
