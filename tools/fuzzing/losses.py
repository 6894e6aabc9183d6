"""Finds programs that the JIT makes much slower or larger, at its default settings."""

import tempfile
from pathlib import Path
from typing import Callable, Optional, Tuple

from tools.benchmarks.measure import Run, RunFailed, Stopwatch
from tools.benchmarks.model import Case
from tools.fuzzing.comparison import THE_JIT, Verdict
from tools.fuzzing.program import Program

TIME_FACTOR = 2
# For warming up, which a short program cannot repay.
ALLOWANCE_SECONDS = 0.1
MEMORY_FACTOR = 4
# A busy machine slows a run now and then. A loss is there every time.
MEASUREMENTS = 3
STOPWATCH = Stopwatch(timeout=300, cpu_time=True)


def loss(compiled: Run, interpreted: Run) -> Optional[str]:
    if compiled.seconds > TIME_FACTOR * interpreted.seconds + ALLOWANCE_SECONDS:
        return f"{THE_JIT} is slower than -joff"
    if compiled.peak_megabytes > MEMORY_FACTOR * interpreted.peak_megabytes:
        return f"{THE_JIT} takes more memory than -joff"
    return None


def confirmed_loss(measure: Callable[[], Tuple[Run, Run]]) -> Verdict:
    """`measure` runs the program with the JIT and without it."""
    for _ in range(MEASUREMENTS):
        runs = measure()
        fault = loss(*runs)
        if fault is None:
            return Verdict(None)
    return Verdict(fault, " against ".join(
        f"{run.seconds:.2f} s and {run.peak_megabytes:.0f} MB" for run in runs)
        + ", at the default settings")


def find_loss(binary: str, program: Program) -> Verdict:
    frostlua, case = [binary, *program.dialect.options], Case("program", ("program.lua",))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "program.lua").write_text(program.source())
        try:
            return confirmed_loss(lambda: (STOPWATCH.measure(frostlua, case, folder),
                                           STOPWATCH.measure([*frostlua, "-joff"], case, folder)))
        except RunFailed as failure:
            return Verdict("a run at the default settings fails", str(failure))
