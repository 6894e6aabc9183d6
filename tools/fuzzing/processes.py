"""Runs an interpreter under limits."""

import os
import resource
import signal
import subprocess
from dataclasses import dataclass
from typing import Optional, Sequence

REFERENCE = "lua5.1"
# Processor time, so that a busy machine is not taken for a hang.
MAX_SECONDS = 20
MAX_BYTES = 2 << 30


@dataclass(frozen=True)
class Run:
    stdout: bytes
    stderr: bytes
    status: int

    def failure(self) -> Optional[str]:
        if self.status == 0:
            return None
        if self.status == -signal.SIGXCPU:
            return "hangs"
        if b"RPython traceback" in self.stderr:
            return "ends in an RPython traceback"
        if self.status < 0:
            return f"dies of {signal.Signals(-self.status).name}"
        return f"exits with status {self.status}"


def run(command: Sequence[str], stdin: bytes, seconds: int = MAX_SECONDS) -> Run:
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("LUA_", "PYPYLOG"))}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, env=environment) as process:
        # The work comes through standard input, so none is done before the limits are set.
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (seconds, seconds + 1))
        resource.prlimit(process.pid, resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
        resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        stdout, stderr = process.communicate(stdin)
    return Run(stdout, stderr, process.returncode)
