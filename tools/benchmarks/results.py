"""Measurements, and the ratios and verdicts that follow from them."""

import math
import statistics
from dataclasses import dataclass, field
from typing import Dict, List, Optional, Tuple

from tools.benchmarks.model import PEERS, SECOND_LUAJIT, Case, Comparison

MEMORY_FACTOR = 2
MEMORY_ALLOWANCE_MEGABYTES = 40


@dataclass
class CaseResult:
    """Medians by engine. An engine that failed has a failure and no figures."""
    case: Case
    seconds: Dict[str, float] = field(default_factory=dict)
    peak_megabytes: Dict[str, float] = field(default_factory=dict)
    failures: Dict[str, str] = field(default_factory=dict)

    def time_ratio(self, comparison: Comparison) -> Optional[float]:
        return _ratio(self.seconds, comparison)

    def memory_ratio(self, comparison: Comparison) -> Optional[float]:
        return _ratio(self.peak_megabytes, comparison)

    def memory_limit(self) -> Optional[float]:
        if not self.case.has_memory_target or "luajit" not in self.peak_megabytes:
            return None
        return MEMORY_FACTOR * self.peak_megabytes["luajit"] + MEMORY_ALLOWANCE_MEGABYTES

    def frostlua_failed(self) -> bool:
        return any(engine not in (*PEERS, SECOND_LUAJIT) for engine in self.failures)

    def keep_faster_luajit(self) -> None:
        """Its memory goes with its time. One that failed has no figures, so the other stays."""
        if self.seconds.get(SECOND_LUAJIT, math.inf) < self.seconds.get("luajit", math.inf):
            for figures in (self.seconds, self.peak_megabytes):
                figures["luajit"] = figures[SECOND_LUAJIT]


@dataclass(frozen=True)
class Spread:
    mean: float
    worst: float
    worst_case: str


@dataclass(frozen=True)
class Summary:
    comparison: Comparison
    time: Optional[Spread]
    memory: Optional[Spread]
    verdict: str
    memory_verdict: str


@dataclass(frozen=True)
class SetResult:
    name: str
    comparisons: Tuple[Comparison, ...]
    cases: List[CaseResult]

    def summaries(self) -> List[Summary]:
        return [self._summary(comparison) for comparison in self.comparisons]

    def _summary(self, comparison: Comparison) -> Summary:
        times = {result.case.name: result.time_ratio(comparison) for result in self.cases}
        peaks = {result.case.name: result.memory_ratio(comparison) for result in self.cases}
        verdict = _verdict(times, comparison.mean_target, comparison.worst_target)
        memory_target = comparison.memory_target
        memory_verdict = "" if memory_target is None else _verdict(peaks, None, memory_target)
        return Summary(comparison, _spread(times), _spread(peaks), verdict, memory_verdict)


def _ratio(figures: Dict[str, float], comparison: Comparison) -> Optional[float]:
    if comparison.subject in figures and figures.get(comparison.baseline):
        return figures[comparison.subject] / figures[comparison.baseline]
    return None


def _spread(ratios: Dict[str, Optional[float]]) -> Optional[Spread]:
    known = {name: ratio for name, ratio in ratios.items() if ratio}
    if not known:
        return None
    worst_case = max(known, key=known.__getitem__)
    return Spread(statistics.geometric_mean(known.values()), known[worst_case], worst_case)


def _verdict(ratios: Dict[str, Optional[float]], mean_target: Optional[float],
             worst_target: Optional[float]) -> str:
    spread = _spread(ratios)
    if spread is None or None in ratios.values():
        return "FAILED"
    pairs = ((spread.mean, mean_target), (spread.worst, worst_target))
    within = [figure <= target for figure, target in pairs if target is not None]
    if not within:
        return ""
    return "met" if all(within) else "MISSED"
