"""Runs a case on each engine in turn, and checks what they print against the case's authority."""

import hashlib
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Dict, List, Mapping, Sequence

from tools.benchmarks.measure import Run, RunFailed, Stopwatch
from tools.benchmarks.model import SECOND_LUAJIT, Case
from tools.benchmarks.results import CaseResult
from tools.building.locations import cache_folder


@dataclass(frozen=True)
class Runner:
    commands: Mapping[str, Sequence[str]]
    stopwatch: Stopwatch
    rounds: int

    def run(self, case: Case, folder: Path, engines: Sequence[str]) -> CaseResult:
        folder = case.checkout or folder
        if "luajit" in engines and SECOND_LUAJIT in self.commands:
            engines = [*engines, SECOND_LUAJIT]
        result = CaseResult(case)
        runs: Dict[str, List[Run]] = {engine: [] for engine in engines}
        # Alternating spreads any drift in the machine's speed over all engines.
        for engine in list(engines) * self.rounds:
            if engine not in result.failures:
                try:
                    runs[engine].append(self.stopwatch.measure(self.commands[engine], case, folder))
                except RunFailed as failure:
                    result.failures[engine] = str(failure)
        if not case.checks_itself:
            for engine, fault in self._output_faults(case, folder, runs).items():
                result.failures.setdefault(engine, fault)
        for engine in engines:
            if engine not in result.failures:
                result.seconds[engine] = statistics.median(run.seconds for run in runs[engine])
                result.peak_megabytes[engine] = statistics.median(
                    run.peak_megabytes for run in runs[engine])
        result.keep_faster_luajit()
        return result

    def _output_faults(self, case: Case, folder: Path,
                       runs: Mapping[str, List[Run]]) -> Dict[str, str]:
        try:
            expected = self._expected_digest(case, folder, runs.get(case.authority, []))
        except RunFailed as failure:
            return dict.fromkeys(runs, f"not checked, as {case.authority} failed: {failure}")
        return {engine: f"its output differs from {case.authority}'s" for engine in runs
                if any(run.output_digest != expected for run in runs[engine])}

    def _expected_digest(self, case: Case, folder: Path, reference_runs: List[Run]) -> str:
        """Remembered, so that a run without the slowest engine is still checked."""
        key = hashlib.sha256(repr(case.arguments).encode())
        for path in [folder / case.arguments[0], *sorted(folder.glob("support/*.lua"))]:
            if path.is_file():
                key.update(path.read_bytes())
        remembered = cache_folder("benchmark-outputs") / key.hexdigest()
        if reference_runs:
            remembered.write_text(reference_runs[0].output_digest)
        elif not remembered.exists():
            run = self.stopwatch.measure(self.commands[case.authority], case, folder)
            remembered.write_text(run.output_digest)
        return remembered.read_text()
