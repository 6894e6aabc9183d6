"""Measurements, and the ratios and verdicts that follow from them."""

import math
import statistics
from dataclasses import dataclass, field
from typing import Dict, List, Optional, Tuple

from tools.benchmarks.model import (FOREIGN_ENGINES, SECOND_LUAJIT, Case, Comparison,
                                    alternatives, part_of)

MEMORY_FACTOR = 2
MEMORY_ALLOWANCE_MEGABYTES = 40


@dataclass
class CaseResult:
    """Medians by engine. An engine that failed has a failure and no figures."""
    case: Case
    seconds: Dict[str, float] = field(default_factory=dict)
    peak_megabytes: Dict[str, float] = field(default_factory=dict)
    failures: Dict[str, str] = field(default_factory=dict)

    def time_of(self, name: str) -> Optional[float]:
        return _least(self.seconds, name)

    def memory_ratio(self, comparison: Comparison) -> Optional[float]:
        return _ratio(_least(self.peak_megabytes, comparison.subject),
                      _least(self.peak_megabytes, comparison.baseline))

    def memory_limit(self) -> Optional[float]:
        if not self.case.has_memory_target or "luajit" not in self.peak_megabytes:
            return None
        return MEMORY_FACTOR * self.peak_megabytes["luajit"] + MEMORY_ALLOWANCE_MEGABYTES

    def frostlua_failed(self) -> bool:
        return any(engine not in FOREIGN_ENGINES for engine in self.failures)

    def keep_faster_luajit(self) -> None:
        """Its memory goes with its time. One that failed has no figures, so the other stays.
        Each timed part is the faster by itself."""
        if self.seconds.get(SECOND_LUAJIT, math.inf) < self.seconds.get("luajit", math.inf):
            for figures in (self.seconds, self.peak_megabytes):
                figures["luajit"] = figures[SECOND_LUAJIT]
        prefix = part_of(SECOND_LUAJIT, "")
        for name in [name for name in self.seconds if name.startswith(prefix)]:
            kept = part_of("luajit", name.removeprefix(prefix))
            self.seconds[kept] = min(self.seconds[name], self.seconds.get(kept, math.inf))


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

    def time_ratio(self, result: CaseResult, comparison: Comparison) -> Optional[float]:
        cases = self.cases if comparison.beside_longest else [result]
        baselines = [case.time_of(comparison.baseline) or 0 for case in cases]
        return _ratio(result.time_of(comparison.subject), max(baselines) if all(baselines) else 0)

    def summaries(self) -> List[Summary]:
        return [self._summary(comparison) for comparison in self.comparisons]

    def _summary(self, comparison: Comparison) -> Summary:
        times = {result.case.name: self.time_ratio(result, comparison) for result in self.cases}
        peaks = {result.case.name: result.memory_ratio(comparison) for result in self.cases}
        verdict = _verdict(times, comparison.mean_target, comparison.worst_target)
        memory_target = comparison.memory_target
        memory_verdict = "" if memory_target is None else _verdict(peaks, None, memory_target)
        return Summary(comparison, _spread(times), _spread(peaks), verdict, memory_verdict)


def _least(figures: Dict[str, float], name: str) -> Optional[float]:
    names = alternatives(name)
    return min(figures[each] for each in names) if figures.keys() >= set(names) else None


def _ratio(figure: Optional[float], baseline: Optional[float]) -> Optional[float]:
    return figure / baseline if figure is not None and baseline else None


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
