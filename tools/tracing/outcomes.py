"""What each outcome of a load means. `jit/reporting/outcomes.py` decides which one holds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    name: str
    reason: str
    folded: bool = False


# From best to worst.
OUTCOMES = {outcome.name: outcome for outcome in (
    Outcome("folded", "the table is frozen", folded=True),
    Outcome("watched", "a steady global, module or class", folded=True),
    Outcome("fresh", "the table was made in this trace", folded=True),
    Outcome("discarded", "the code in which it folded was discarded, and not compiled again"),
    Outcome("not-unrolled", "the loop over the frozen table was not unrolled"),
    Outcome("key-varies", "the key varies"),
    Outcome("table-varies", "the table is frozen, but is not a constant here"),
    Outcome("many-tables", "the site has seen many tables"),
    Outcome("mutable-metatable", "a metatable or an __index table is mutable"),
    Outcome("mutable", "the table is mutable"),
    Outcome("weak", "the table is weak"),
)}

# Those of a frozen table, which a residual can improve on.
OF_FROZEN_TABLES = ("not-unrolled", "key-varies", "table-varies", "many-tables")


def outcome_named(name: str) -> Outcome:
    return OUTCOMES.get(name) or Outcome(
        name, f"the log says '{name}', which only a newer frostlua-trace can explain")


def badness(outcome: Outcome) -> int:
    return list(OUTCOMES).index(outcome.name) if outcome.name in OUTCOMES else len(OUTCOMES)
