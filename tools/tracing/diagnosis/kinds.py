"""What a report says of each kind of cause. `tests/tools/test_remedies.py` follows every remedy."""

from typing import NamedTuple


class Kind(NamedTuple):
    """The texts are formats, for the fields that `causes.py` gives."""
    name: str
    summary: str
    remedy: str = ""


MUTABLE = Kind(
    "mutable", "{table} is mutable, and no write to it was seen",
    "freeze it with ujit.immutable once it is built")
MUTABLE_AND_CHOSEN = Kind(
    "mutable", MUTABLE.summary,
    MUTABLE.remedy + "; of the parts that the input chooses, only the hot ones will fold")
RELOADED = Kind(
    "mutable-reloaded", "{table} is mutable, and was replaced {times}, but no write to it was seen",
    "unless it is input, freeze each new one with ujit.immutable once it is built")
# It goes after the summary of a cause with a remedy.
WITH_PATTERNS = "; {share} is the matching of its patterns at {call}, which an index may spare"
SHALLOW = Kind(
    "shallow-freeze", "{table} is mutable: only the table that holds it is frozen",
    "use ujit.immutable in place of table.freeze, which stops at the first table")
HOLDS_INPUT = Kind(
    "mutable-holder", "{table} is mutable, and no write to it was seen; {held} inside it changes",
    "freeze it, and the tables in it that do not change, with table.freeze")
IN_CLOSURE = Kind(
    "missed-in-closure",
    "{table} is mutable: the ujit.immutable at {call} stopped at the closure that holds it",
    "call ujit.immutable on that table itself, once it is built")
COPIED = Kind(
    "missed-copy", "{table} is a mutable copy of data that ujit.immutable froze at {call}",
    "call ujit.immutable on the copy, or use the original")
UNSEEN = Kind(
    "mutable-unsurveyed", "the table of {load} is mutable",
    "unless it is input, freeze it with ujit.immutable once it is built")
METATABLE = Kind(
    "mutable-metatable", "{load} searches a metatable or an __index table that is mutable",
    "unless the program writes to them, freeze both with table.freeze")
WEAK = Kind(
    "weak", "{table} is weak, so the collector may change it",
    "if it need not be weak, freeze a copy that has no __mode")
TOO_LONG_LOOP = Kind(
    "too-long-loop", "the loop at {loop} is never unrolled: its {pairs} items are over the budget",
    "-O unroll_budget={pairs} lets it be specialized")
FIXED_KEY = Kind(
    "fixed-key", "the key of {load} is always the same, but is not a constant",
    "if it cannot change, write the key itself in the code")
DISCARDED = Kind(
    "discarded", "{load} folded in code that was discarded, and the run ended before its successor",
    "run for longer")

INPUT = Kind("input", "input or scratch: {table} differs at each call")
INPUT_LIST = Kind("input", "input: the items of {table}, each in its turn")
WRITTEN = Kind("written", "input or state: {table} is written")
INPUT_KEY = Kind("input-key", "the key of {load} differs at each call")
MIXED = Kind(
    "mixed", "both input and steady tables pass through {load}, so they cannot be told apart")
LOOKED_UP = Kind(
    "chosen-by-input", "the input chooses a table by {load}, and no loop walks it: nothing folds")
CHOSEN = Kind("chosen-by-input", "the input chooses among frozen tables, by {load}")
CHOSEN_AND_HOT = Kind(
    "chosen-by-input", CHOSEN.summary + "; hot ones got residuals of their own in time")
IN_CLOSURES = Kind(
    "shared-code", "{table} is frozen, but {count} closures, each with its own, share one code")
DECLINED = Kind("declined", "{anchor} was not specialized: {reason}")
UNSPECIALIZED = Kind("declined", "the residual of {anchor} was discarded: {reason}")
RARE_LOOP = Kind(
    "rare-loop", "the loop at {loop} runs {passes}, too seldom for specializing to pay")
WARM_UP = Kind(
    "warm-up", "{load} did not fold at first; code that was compiled later folds it")
WAITING = Kind(
    "warm-up", "{anchor} has a residual, but ran without it too: tracing that pays in a longer run")
REPLACED = Kind(
    "replaced", "the frozen list of the loop at {loop} keeps being replaced, and its code with it")
FROZEN_RELOADED = Kind(
    "replaced", "{table} is frozen, but was replaced {times}, and each new one must earn its code")
OWN_LOOP = Kind(
    "own-loop", "the loop at {loop} has {pairs} frozen items, but no residual has unrolled it")
SHARED_CODE = Kind(
    "shared-code", "frozen, but many tables share the code of {load}, which is not inlined")
OTHER = Kind("other", "{load} did not fold: {reason}")
