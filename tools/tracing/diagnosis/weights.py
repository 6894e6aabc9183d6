"""What each load that did not fold costs."""

from collections import Counter
from typing import Dict, List

from ..findings import Finding, findings_in
from ..model import Log, Place, families
from ..usage import in_use

# A shorter run has too few samples.
MIN_MILLISECONDS = 200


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


def load_weights(log: Log) -> Dict[Finding, float]:
    """The time of a line in one trace is divided among the loads that did not fold there.

    Without times, the operations of the traces in use stand in for it.
    """
    costs: Dict[int, Counter[Place]] = {}
    if is_timed(log):
        whole = total_time(log)
        for time in log.times:
            if time.activity == "compiled":
                costs.setdefault(time.trace, Counter())[time.place] += time.milliseconds
    else:
        costs = {trace.number: Counter(operation.place for operation in trace.body)
                 for trace in families(in_use(log))}
        whole = sum(sum(counts.values()) for counts in costs.values())
    weights: Dict[Finding, float] = {}
    for trace in log.traces:
        if trace.number not in costs:
            continue
        by_line: Dict[Place, List[Finding]] = {}
        for finding in findings_in([trace]):
            if not finding.outcome.folded:
                by_line.setdefault(finding.place, []).append(finding)
        for place, findings in by_line.items():
            for finding in findings:
                weights[finding] = (weights.get(finding, 0.0) +
                                    costs[trace.number][place] / len(findings) / max(whole, 1))
    return weights
