"""What each outcome of a load means. `jit/reporting/outcomes.py` decides which one holds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    name: str
    reason: str
    remedy: str = ""

    @property
    def folded(self) -> bool:
        return not self.remedy


# From best to worst.
OUTCOMES = {outcome.name: outcome for outcome in (
    Outcome("folded", "the table is frozen"),
    Outcome("watched", "a steady global, module or class"),
    Outcome("fresh", "the table was made in this trace"),
    Outcome("discarded", "the code in which it folded was discarded, and not compiled again",
            "run for longer, to see what replaces it"),
    Outcome("not-unrolled", "the loop over the frozen table was not unrolled",
            "walk it from hot code; a table beyond -O frozen_trips items needs many passes"),
    Outcome("key-varies", "the key varies",
            "use a constant key, or let the JIT unroll the loop that supplies it"),
    Outcome("table-varies", "the table is frozen, but is not a constant here",
            "read it through a global, an upvalue or another frozen table"),
    Outcome("many-tables", "the site has seen many tables",
            "reach them by a loop or a call from one frozen root, or run for longer"),
    Outcome("mutable-metatable", "a metatable or an __index table is mutable",
            "freeze them too; ujit.immutable does"),
    Outcome("mutable", "the table is mutable",
            "if it no longer changes, freeze it with table.freeze or ujit.immutable"),
    Outcome("weak", "the table is weak",
            "copy what you need into a table without __mode, and freeze that"),
)}


def outcome_named(name: str) -> Outcome:
    return OUTCOMES.get(name) or Outcome(
        name, f"the log says '{name}'", "use the frostlua-trace that came with this frostlua")


def badness(outcome: Outcome) -> int:
    return list(OUTCOMES).index(outcome.name) if outcome.name in OUTCOMES else len(OUTCOMES)
