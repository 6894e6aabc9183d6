"""One run of one program: its time, its peak memory and a digest of its output."""

import hashlib
import os
import re
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Dict, Sequence, Tuple, Union

from tools.benchmarks.model import Case

TIMED_PART = re.compile(r"^([\w ]+): (\d+\.\d+) s$", re.MULTILINE)


class RunFailed(Exception):
    pass


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_megabytes: float
    output_digest: str
    # The times that the program has taken itself.
    parts: Dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Stopwatch:
    timeout: float
    # Processor time is steadier than elapsed time on a busy machine.
    cpu_time: bool = False

    def measure(self, engine: Sequence[str], case: Case, folder: Path) -> Run:
        command = [*engine, *case.arguments]
        with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as peak:
            # A child of this process would report Python's own peak as its least.
            seconds, errors = self._time(["time", "-f", "%M", "-o", peak.name, *command],
                                         folder, output)
            output.seek(0)
            digest = hashlib.sha256(output.read()).hexdigest()
            kilobytes = int(peak.read())
        if case.launches > 1:
            seconds = statistics.median(self._time(command, folder, subprocess.DEVNULL)[0]
                                        for _ in range(case.launches))
        parts = {name: float(figure) for name, figure in TIMED_PART.findall(errors)}
        return Run(seconds, kilobytes / 1024, digest, parts)

    def _time(self, command: Sequence[str], folder: Path,
              output: Union[IO[bytes], int]) -> Tuple[float, str]:
        """Also returns what it wrote on standard error."""
        env = {name: value for name, value in os.environ.items() if not name.startswith("LUA_")}
        with tempfile.TemporaryFile() as errors:
            # A timer, because waiting with a timeout polls, which would round the times up.
            timer = threading.Timer(self.timeout, lambda: _kill(process))
            timer.start()
            try:
                start = time.perf_counter()
                process = subprocess.Popen(command, cwd=folder, env=env, stdin=subprocess.DEVNULL,
                                           stdout=output, stderr=errors, start_new_session=True)
                try:
                    _, status, usage = os.wait4(process.pid, 0)
                except KeyboardInterrupt:
                    _kill(process)
                    raise
                elapsed = time.perf_counter() - start
            finally:
                timer.cancel()
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode == -signal.SIGKILL:
                raise RunFailed(f"no result in {self.timeout:g} s")
            errors.seek(0)
            written = errors.read().decode(errors="replace")
            if process.returncode != 0:
                message = written.partition("\n")[0][:200]
                raise RunFailed(f"exit status {process.returncode} {message}".strip())
        cpu_seconds: float = usage.ru_utime + usage.ru_stime
        return cpu_seconds if self.cpu_time else elapsed, written


def _kill(process: "subprocess.Popen[bytes]") -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
