"""One verdict for each load of the program, from all the traces that have it."""

from dataclasses import dataclass
from typing import Dict, Iterable, List, Tuple

from .model import Load, Log, Place, Trace, families
from .outcomes import OUTCOMES, Outcome, badness, outcome_named
from .usage import in_use

_Site = Tuple[Place, int, str]


@dataclass(frozen=True)
class Finding:
    place: Place
    pc: int
    expression: str
    outcome: Outcome

    @property
    def site(self) -> _Site:
        return self.place, self.pc, self.expression

    @property
    def is_inherited(self) -> bool:
        return self.expression.endswith(" via __index")


def findings_in(traces: Iterable[Trace]) -> List[Finding]:
    """A load has folded only if it has in all of them."""
    worst: Dict[_Site, Finding] = {}
    for trace in traces:
        busy = {operation.place for operation in trace.body.reads + trace.body.calls}
        for load in dict.fromkeys(trace.loads):
            finding = _finding(load, line_reads_memory=load.place in busy)
            known = worst.setdefault(finding.site, finding)
            if badness(finding.outcome) > badness(known.outcome):
                worst[finding.site] = finding
    return [worst[site] for site in sorted(worst)]


def _finding(load: Load, line_reads_memory: bool) -> Finding:
    # A new table saves the load only if the optimizer knows the place in it.
    name = "mutable" if load.outcome == "fresh" and line_reads_memory else load.outcome
    return Finding(load.place, load.pc, load.expression, outcome_named(name))


def final_findings(log: Log) -> List[Finding]:
    """From the traces in use; for a load that is in none, from the last trace that had it."""
    final: Dict[_Site, Finding] = {}
    for root in log.roots:
        for finding in findings_in(root.family):
            if finding.outcome.folded and root.discarded.startswith("a load "):
                finding = Finding(*finding.site, OUTCOMES["discarded"])
            final[finding.site] = finding
    final.update((finding.site, finding) for finding in findings_in(families(in_use(log))))
    return [final[site] for site in sorted(final)]
