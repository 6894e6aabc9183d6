"""Running other programs quietly."""

import subprocess
from pathlib import Path
from typing import Mapping, Optional, Sequence, Union

from tools.building.errors import BuildError

Command = Sequence[Union[str, Path]]


def output_of(command: Command, env: Optional[Mapping[str, str]] = None) -> str:
    """Standard output of a command that must succeed."""
    try:
        done = subprocess.run(command, env=env, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, errors="replace")
    except OSError as error:
        raise BuildError(f"cannot run {command[0]}: {error.strerror}") from None
    if done.returncode != 0:
        ending = "\n".join((done.stdout + done.stderr).splitlines()[-20:])
        raise BuildError(
            f"{' '.join(map(str, command))} failed with status {done.returncode}:\n{ending}")
    return done.stdout.strip()


def succeeds(command: Command) -> bool:
    try:
        output_of(command)
    except BuildError:
        return False
    return True
