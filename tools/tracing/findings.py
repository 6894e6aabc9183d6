"""One verdict for each load of the program, from all the residuals and traces that have it."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Dict, Iterable, Iterator, List, Tuple

from .model import Load, Log, Place, Residual, Trace, families
from .outcomes import OF_FROZEN_TABLES, OUTCOMES, Outcome, badness, outcome_named
from .usage import end_of_warm_up, in_use, residuals_in_use

_Site = Tuple[Place, int, str]
# How the reasons begin for which a residual makes way for a better one.
_RETRIED = ("it was often left", "its inputs", "its index")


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
        return self.expression != self.own_expression

    @property
    def own_expression(self) -> str:
        return self.expression.removesuffix(" via __index")


def _worst(findings: Iterable[Finding]) -> List[Finding]:
    worst: Dict[_Site, Finding] = {}
    for finding in findings:
        known = worst.setdefault(finding.site, finding)
        if badness(finding.outcome) > badness(known.outcome):
            worst[finding.site] = finding
    return [worst[site] for site in sorted(worst)]


def findings_in(traces: Iterable[Trace]) -> List[Finding]:
    """A load has folded only if it has in all of them."""
    return _worst(finding for trace in traces for finding in _traced(trace))


def _traced(trace: Trace) -> Iterator[Finding]:
    busy = {operation.place for operation in trace.body.reads + trace.body.calls}
    for load in dict.fromkeys(trace.loads):
        # A new table saves the load only if the optimizer knows the place in it.
        name = "mutable" if load.outcome == "fresh" and load.place in busy else load.outcome
        yield Finding(load.place, load.pc, load.expression, outcome_named(name))


def findings_of(log: Log, residual: Residual) -> List[Finding]:
    """A load has folded only if all its copies have."""
    met = log.surveyed
    # One that was prepared has not run under the survey.
    is_surveyed = any((load.place, load.pc) in met for load in residual.loads)
    return _worst(Finding(load.place, load.pc, load.expression, outcome_named(load.outcome))
                  for load in residual.loads
                  if not is_surveyed or (load.place, load.pc) in met or not _may_be_no_load(load))


def _may_be_no_load(load: Load) -> bool:
    """The specializer cannot always tell a string's length, or an iterator, from a load."""
    return load.outcome == "mutable" and load.expression.startswith(("#", "next item"))


def final_findings(log: Log) -> List[Finding]:
    """From the code in use; for a load that is in none, from the last code that had it."""
    history = [(root.number, root.discarded.startswith("a load "), findings_in(root.family))
               for root in log.roots]
    history += [(each.earlier_traces, each.discarded.startswith(_RETRIED), findings_of(log, each))
                for each in log.residuals]
    final: Dict[_Site, Finding] = {}
    for _, awaits_successor, findings in sorted(history, key=itemgetter(0)):
        for finding in findings:
            if finding.outcome.folded and awaits_successor:
                finding = Finding(*finding.site, OUTCOMES["discarded"])
            final[finding.site] = finding
    final.update((finding.site, finding) for finding in _in_use(log))
    return [final[site] for site in sorted(final)]


def _in_use(log: Log) -> List[Finding]:
    """A residual takes frozen tables over from the traces before it. Those after it may be its own,
    and then they know better what it has left."""
    ends = {residual: end_of_warm_up(log, residual) for residual in residuals_in_use(log)}
    specialized = [(ends[residual], finding) for residual in sorted(ends, key=ends.__getitem__)
                   for finding in findings_of(log, residual)]
    warm_up = {finding.site: end for end, finding in specialized}
    traced = [(trace.number, finding)
              for trace in families(in_use(log)) for finding in _traced(trace)
              if trace.number > warm_up.get(finding.site, 0) or
              finding.outcome.name not in OF_FROZEN_TABLES]
    last_traced = {finding.site: number for number, finding in sorted(traced, key=itemgetter(0))}
    return _worst([*(finding for _, finding in traced),
                   *(finding for end, finding in specialized
                     if last_traced.get(finding.site, 0) <= end)])
