"""How far a trace has come, and what follows from that alone. Lengths are in operations."""

# What a loop remembers of its traces, for its later bridges.
HAS_RESIDUAL = 1
JOINS = 2
IS_IN_PIECES = 4
# And upwards, a bit for each depth at which a bridge has inlined a dispatch that calls on.
DISPATCH = 8
MAX_DISPATCH_DEPTH = 32

MAX_LOOP_LENGTH = 8000000  # with its bridges. Beyond it nothing more is inlined.
CROWDED_LENGTH = 500000
# The longest loop with constant bounds that is unrolled, and up to what length of the trace.
PLAIN_TRIPS, LONG_TRACE = 4, 12000


class Progress(object):
    def __init__(self, earlier_bridges, earlier_length, flags, starts_function):
        # type: (int, int, int, bool) -> None
        self.earlier_bridges = earlier_bridges  # of the same loop; 0 unless this is a bridge
        self.earlier_length = earlier_length  # of that loop and its bridges
        self.flags = flags
        self.starts_function = starts_function
        self.length = 0

    def has(self, flag):
        # type: (int) -> bool
        return bool(self.flags & flag)

    def note_dispatch(self, depth):
        # type: (int) -> None
        self.flags |= DISPATCH << min(depth, MAX_DISPATCH_DEPTH)

    def inlines_only_leaves(self):
        # type: () -> bool
        """Once dispatches at two depths have needed bridges. A residual has resolved its own."""
        depths = self.flags & -DISPATCH
        return depths & (depths - 1) != 0 and not self.has(HAS_RESIDUAL)

    def is_short(self, copy_length):
        # type: (int) -> bool
        return 4 * self.earlier_length <= copy_length

    def has_copied_enough(self, copy_length, copy_cost):
        # type: (int, int) -> bool
        """See `thresholds.copy_cost`."""
        return self.length + self.earlier_length * copy_cost > copy_length

    def is_crowded(self):
        # type: () -> bool
        return self.earlier_length + self.length > CROWDED_LENGTH

    def has_room(self):
        # type: () -> bool
        return self.earlier_length + self.length <= MAX_LOOP_LENGTH

    def unrolls(self, trips):
        # type: (int) -> bool
        return trips <= PLAIN_TRIPS and (
            self.has_room() if self.has(HAS_RESIDUAL) else self.length <= LONG_TRACE)
