"""What each load that did not fold costs."""

from collections import Counter
from typing import Dict, List

from ..findings import Finding, findings_in, findings_of
from ..model import Log, Place, families
from ..usage import in_use, residuals_in_use

# A shorter run has too few samples.
MIN_MILLISECONDS = 200
INTERPRETED = -1

_Costs = Dict[int, Counter[Place]]  # by the number of a trace, or INTERPRETED


def is_timed(log: Log) -> bool:
    return total_time(log) >= MIN_MILLISECONDS


def total_time(log: Log) -> int:
    return sum(time.milliseconds for time in log.times)


def line_shares(log: Log) -> Dict[Place, float]:
    """Of the whole run, the largest first."""
    times: Counter[Place] = Counter()
    for time in log.times:
        times[time.place] += time.milliseconds
    return {place: part / total_time(log) for place, part in times.most_common() if place.line}


def share_in_c(log: Log, place: Place) -> float:
    if not is_timed(log):
        return 0
    return sum(time.milliseconds for time in log.times
               if time.activity == "C" and time.place == place) / total_time(log)


def load_weights(log: Log) -> Dict[Finding, float]:
    """The time of a line in one trace is divided among the loads that did not fold there.

    Its time in the interpreter is that of the residuals. Without times, the operations of the code
    in use stand in for it.
    """
    costs = _times(log) if is_timed(log) else _sizes(log)
    whole = total_time(log) if is_timed(log) else sum(
        sum(counts.values()) for counts in costs.values())
    findings = {trace.number: findings_in([trace]) for trace in log.traces if trace.number in costs}
    findings[INTERPRETED] = list(dict.fromkeys(
        finding for residual in residuals_in_use(log) for finding in findings_of(log, residual)))
    weights: Dict[Finding, float] = {}
    for number, found in findings.items():
        by_line: Dict[Place, List[Finding]] = {}
        for finding in found:
            if not finding.outcome.folded and costs[number][finding.place]:
                by_line.setdefault(finding.place, []).append(finding)
        for place, unfolded in by_line.items():
            for finding in unfolded:
                weights[finding] = (weights.get(finding, 0.0) +
                                    costs[number][place] / len(unfolded) / max(whole, 1))
    return weights


def _times(log: Log) -> _Costs:
    costs: _Costs = {INTERPRETED: Counter()}
    for time in log.times:
        if time.activity in ("compiled", "interpreter"):
            number = time.trace if time.activity == "compiled" else INTERPRETED
            costs.setdefault(number, Counter())[time.place] += time.milliseconds
    return costs


def _sizes(log: Log) -> _Costs:
    traces = families(in_use(log))
    costs = {trace.number: Counter(operation.place for operation in trace.body) for trace in traces}
    last_traced = {place: trace.number for trace in sorted(traces, key=lambda trace: trace.number)
                   for place in trace.places}
    costs[INTERPRETED] = Counter(
        instruction.place for residual in residuals_in_use(log)
        for instruction in residual.instructions
        if last_traced.get(instruction.place, 0) <= residual.earlier_traces)
    return costs
