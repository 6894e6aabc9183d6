"""The runs of one anchor, by key. It keeps no key alive."""
import weakref
from typing import TYPE_CHECKING, Any, Dict, List

from rpython.rlib.objectmodel import compute_identity_hash

from interpreter.objects.values import W_Root

if TYPE_CHECKING:
    from jit.specialize.specializations import Specialization

RECENT_RUNS = 64


class Tally(object):
    def __init__(self):
        # type: () -> None
        self.count = 0
        self.last_run = 0
        self.reference = None  # type: Any  # to a Specialization

    def specialization(self):
        # type: () -> Specialization
        return None if self.reference is None else self.reference()  # type: ignore


class Tallies(object):
    def __init__(self):
        # type: () -> None
        self.by_hash = {}  # type: Dict[int, Tally]
        self.last_tally = None  # type: Tally
        self.runs = 0

    def size(self):
        # type: () -> int
        return len(self.by_hash)

    def known(self, w_key):
        # type: (W_Root) -> Specialization
        tally = self.by_hash.get(_hash_of(w_key), None)
        found = None if tally is None else tally.specialization()
        return found if found is not None and found.w_key is w_key else None

    def note_run(self, w_key):
        # type: (W_Root) -> Tally
        tally = self.last_tally
        found = None if tally is None else tally.specialization()
        if found is None or found.w_key is not w_key:
            identity = _hash_of(w_key)
            tally = self.by_hash.get(identity, None)
            if tally is None:
                tally = self.by_hash[identity] = Tally()
            self.last_tally = tally
        tally.last_run = self.runs = self.runs + 1
        return tally

    def add(self, specialization):
        # type: (Specialization) -> None
        self.note_run(specialization.w_key).reference = weakref.ref(specialization)

    def count_specializations(self):
        # type: () -> int
        count = 0
        for tally in self.by_hash.itervalues():
            specialization = tally.specialization()
            count += int(specialization is not None and not specialization.is_declined)
        return count

    def count_recent(self):
        # type: () -> int
        count = 0
        for tally in self.by_hash.itervalues():
            count += int(tally.last_run + RECENT_RUNS > self.runs)
        return count

    def forget(self, keys):
        # type: (List[W_Root]) -> None
        """Their runs so far."""
        for w_key in keys:
            tally = self.by_hash.get(_hash_of(w_key), None)
            if tally is not None:
                tally.last_run = -RECENT_RUNS
                if tally.specialization() is None:
                    del self.by_hash[_hash_of(w_key)]

    def restart(self):
        # type: () -> None
        """Forgets all runs, but not the specializations."""
        self.runs += RECENT_RUNS
        for identity, tally in self.by_hash.items():
            if tally.specialization() is None:
                del self.by_hash[identity]


def _hash_of(w_key):
    # type: (W_Root) -> int
    return 0 if w_key is None else compute_identity_hash(w_key)
