"""The one rule for compiling: spend on code no more than a share of the time that it has taken.

These functions are pure. Times are in nanoseconds.
"""
NEVER = 1 << 60

# Estimates. To record and compile one operation, and to leave compiled code through a guard:
OPERATION_COST = 500
EXIT_COST = 1000


def debt_after(debt, compiling, running, percent, least, most):
    # type: (int, int, int, int, int, int) -> int
    """Compiling adds to a debt, and a share of the time that the program runs pays it off."""
    return min(max(debt + compiling - max(running, 0) // 100 * percent, least), most)


def runs_to_repay(cost, saved, to_save, percent):
    # type: (int, float, float, int) -> int
    """After how many runs a piece of code has earned its compilation. Each run counts with what it
    has `saved` already, and with a share of what compiling is `to_save`."""
    if to_save <= 0.0:
        return NEVER
    earned = max(saved, 0.0) + to_save * percent / 100.0
    return NEVER if cost >= earned * NEVER else int(cost / earned)


def exits_for(operations):
    # type: (int) -> int
    """How many take as long as compiling so many operations."""
    return operations * OPERATION_COST // EXIT_COST


def exits_to_judge(operations):
    # type: (int) -> int
    """By when a loop should have got its next bridge. It has then lost several times its cost."""
    return 4000 + 4 * exits_for(operations)


def loses_by_exits(exits, elapsed):
    # type: (int, int) -> bool
    """Whether the interpreter would have been faster than a loop that was left so often."""
    return 3 * exits * EXIT_COST > elapsed
