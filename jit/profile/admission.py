"""Which frozen tables get a residual. These functions are pure."""

# Where more tables than this have come of late, most runs pay for the search and find nothing. Then
# a residual must save so many times more.
CROWD, SAVING_IN_CROWD = 32, 3
# A call costs so many times fewer steps if those are interpreted, or if it will not stay one.
CHEAPER_CALL = 6
MAX_DECLINED = 3
MAX_DECLINED_IN_RECURSION = 24  # whose hottest tables are its leaves
LEAF_STEPS = 5000


def runs_to_wait(threshold, alive, unrepaid, alive_further_out):
    # type: (int, int, int, int) -> int
    """A table waits longer the more others have a residual, or have had one for too short a time.
    It waits longest for an anchor further out, whose residuals may do its work."""
    return threshold // 2 * (1 + max(alive, unrepaid) + 2 * alive_further_out)


def least_saving(min_saving, recent_tables, may_trace, can_inline):
    # type: (int, int, bool, bool) -> int
    """The steps of the original that one run of a residual must save."""
    if not may_trace:
        return min_saving // CHEAPER_CALL
    saving = min_saving * (SAVING_IN_CROWD if recent_tables > CROWD else 1)
    return saving // CHEAPER_CALL if can_inline else saving


def weight_of_decline(steps, is_in_recursion):
    # type: (int, bool) -> int
    """A recursion gets its further attempts for the sake of leaves, which take few steps."""
    if is_in_recursion and steps > LEAF_STEPS:
        return MAX_DECLINED_IN_RECURSION // MAX_DECLINED
    return 1


def gives_up(declined, admitted, is_in_recursion):
    # type: (int, int, bool) -> bool
    """Whether an anchor makes no more attempts."""
    most = MAX_DECLINED_IN_RECURSION if is_in_recursion else MAX_DECLINED
    return declined >= most + 2 * admitted
