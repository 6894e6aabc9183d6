"""What `-jv`, `-jdump` and the clocks say of residuals. `docs/reports.md` gives the format."""
from typing import List

from interpreter.vm.code import Code
from jit import code_memory, pacing
from jit.reporting import locations, text
from jit.reporting.journal import totals
from jit.reporting.output import output
from jit.reporting.sampler.activity import activity
from jit.specialize import listing
from jit.specialize.outcomes import Load

# In place of a time, while the tracer's clock is running.
ALREADY_COMPILING = -1.0


def begin_compiling():
    # type: () -> float
    """Gives the argument of `end_compiling`."""
    if activity().is_compiling:
        return ALREADY_COMPILING
    activity().is_compiling = 1
    code_memory.make_room()
    pacing.note_start()
    return pacing.processor_seconds()


def end_compiling(start):
    # type: (float) -> None
    if start != ALREADY_COMPILING:
        totals.seconds += pacing.processor_seconds() - start
        activity().is_compiling = 0


def place_of(code, pc):
    # type: (Code, int) -> str
    return text.escaped(locations.line_at(code.prototype, pc))


def note_residual(original, pc, code, loads, steps, indexed_rules):
    # type: (Code, int, Code, List[Load], int, int) -> None
    totals.residuals += 1
    code.origins.number = totals.residuals
    if not totals.is_reporting:
        return
    activity().is_excluded = 1
    try:
        details = listing.of_residual(code, loads) if output.dump else ""
        output.event("[residual %d] %s: %d instructions, from %d steps; %d rules are indexed" % (
            totals.residuals, place_of(original, pc), len(code.instructions), steps,
            indexed_rules), _anchor(original, pc) + details)
    finally:
        activity().is_excluded = 0


def note_declined(code, pc, reason):
    # type: (Code, int, str) -> None
    if totals.is_reporting:
        output.event("[declined] %s: %s" % (place_of(code, pc), reason), _anchor(code, pc))


def note_discarded(code, reason):
    # type: (Code, str) -> None
    if totals.is_reporting:
        point = code.origins.states[0].point
        output.event("[invalidation] %s: residual %d is discarded: %s" % (
            place_of(point.code, point.pc), code.origins.number, reason))


def _anchor(code, pc):
    # type: (Code, int) -> str
    return "      anchor at #%d of the function at line %d\n" % (pc, code.prototype.first_line)
