"""The sites of loads and stores."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import r_uint

from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import ABSENT, Shape
from interpreter.objects.tables.table import W_Table
from interpreter.vm.feedback.assumptions import Assumptions
from interpreter.vm.feedback.profiles import Profile

# The interpreter looks at this many reads of frozen tables before it lets its cache hide them.
SAMPLES = 64


class Site(object):
    _immutable_fields_ = ["assumptions"]

    def __init__(self, assumptions):
        # type: (Assumptions) -> None
        self.assumptions = assumptions
        self._profile = None  # type: Profile
        self.has_folded = False

    @jit.elidable
    def profile(self):
        # type: () -> Profile
        if self._profile is None:
            self._profile = Profile(self.assumptions)
        return self._profile

    def speculate(self, w_table):
        # type: (W_Table) -> W_Table
        if jit.we_are_jitted() or w_table.is_frozen():
            return self.profile().tables.speculate(w_table)
        return w_table

    @jit.not_in_trace
    def note_fold(self):
        # type: () -> None
        self.has_folded = True
        if not self.assumptions.reads_frozen:
            self.assumptions.note_frozen()

    def has_met_frozen(self):
        # type: () -> bool
        return self.has_folded or (self._profile is not None and len(self._profile.tables.seen) > 0)

    def observe(self, w_table):
        # type: (W_Table) -> None
        """Call it after the guards of an ordinary read, which fail once the table is frozen."""
        if jit.we_are_jitted() and not jit.isconstant(w_table) and not jit.isvirtual(w_table):
            self.profile().tables.observe(w_table)

    def speculate_on_metatable(self, w_metatable):
        # type: (W_Table) -> W_Table
        if jit.we_are_jitted() or w_metatable.is_frozen():
            return self.profile().metatables.speculate(w_metatable)
        return w_metatable

    def speculate_on_argument(self, number, w_table):
        # type: (int, W_Table) -> W_Table
        if jit.we_are_jitted() or w_table.is_frozen():
            return self.profile().argument(number).speculate(w_table)
        return w_table

    @jit.elidable
    def passes_frozen(self):
        # type: () -> bool
        return self._profile is not None

    @jit.elidable
    def has_passed_frozen(self, number):
        # type: (int) -> bool
        return len(self.profile().argument(number).seen) > 0


class FieldSite(Site):
    """An access by a constant name, with the last shape that `quick/` may specialize for."""
    _immutable_fields_ = ["w_key"]

    def __init__(self, assumptions, w_key):
        # type: (Assumptions, W_String) -> None
        Site.__init__(self, assumptions)
        self.w_key = w_key
        self.shape = None  # type: Shape
        self.slot = ABSENT
        self.extended = None  # type: Shape
        self.changes = 0
        self.seen_shapes = r_uint(0)  # a bit for each, by its number

    @try_inline
    def has_seen(self, shape):
        # type: (Shape) -> bool
        """If so, the profile has little to learn from it."""
        return bool(self.seen_shapes >> (shape.number & 63) & 1)

    def locate(self, w_table):
        # type: (W_Table) -> int
        """Finds the key, and remembers the answer if it will stay true."""
        shape = w_table.shape
        slot = shape.find(self.w_key)
        if self.shape is not None and not self.has_seen(shape):
            profile = self.profile()
            if not profile.many_shapes:
                profile.observe_shape(self.shape)
                profile.observe_shape(shape)
        if self.is_sampling(shape):
            self.profile().samples += 1
            self.profile().tables.observe_now(w_table)
            return slot
        self.seen_shapes |= r_uint(1) << (shape.number & 63)
        if slot != ABSENT or shape.namespace is None:
            self.shape = shape
            self.slot = slot
            self.extended = None
        return slot

    def is_sampling(self, shape):
        # type: (Shape) -> bool
        """Whether tables of that shape are still to be looked at one by one."""
        return shape.read_only and self.profile().samples < SAMPLES and (
            not self.profile().tables.many)
