"""Runs a case on each engine in turn, and checks what they print against the case's authority."""

import hashlib
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Dict, List, Mapping, Sequence

from tools.benchmarks.measure import Run, RunFailed, Stopwatch
from tools.benchmarks.model import FOREIGN_ENGINES, SECOND_LUAJIT, Case, part_of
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
                    runs[engine].append(self._measure(engine, case, folder))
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
                for part in runs[engine][0].parts:
                    result.seconds[part_of(engine, part)] = statistics.median(
                        run.parts[part] for run in runs[engine])
        result.keep_faster_luajit()
        return result

    def _measure(self, engine: str, case: Case, folder: Path) -> Run:
        command = self.commands[engine]
        if case.frostlua_options and engine not in FOREIGN_ENGINES:
            command = [*command, *case.frostlua_options]
        return self.stopwatch.measure(command, case, folder)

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
        scripts = [folder / name for name in case.arguments if name.endswith(".lua")]
        for path in [*scripts, *sorted(folder.glob("support/*.lua"))]:
            if path.is_file():
                key.update(path.read_bytes())
        remembered = cache_folder("benchmark-outputs") / key.hexdigest()
        if reference_runs:
            remembered.write_text(reference_runs[0].output_digest)
        elif not remembered.exists():
            remembered.write_text(self._measure(case.authority, case, folder).output_digest)
        return remembered.read_text()
