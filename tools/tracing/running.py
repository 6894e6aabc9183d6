"""Runs a script under `-jdump` and `-jsurvey`."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import List, Optional

from .errors import TraceError


def find_frostlua(given: Optional[str]) -> str:
    """The one that is named, or beside this program, or built in its checkout, or on PATH."""
    named = given or os.environ.get("FROSTLUA")
    if named:
        return named
    program = Path(sys.argv[0])
    folders = [program.absolute().parent, program.resolve().parent]
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "targetlua.py").exists():
        folders.append(checkout / "build")
    for candidate in [*(str(folder / "frostlua") for folder in folders), "frostlua"]:
        if found := shutil.which(candidate):
            return found
    raise TraceError("cannot find frostlua beside this program or on PATH; name it with --frostlua")


def run_script(frostlua: str, settings: List[str], script_and_arguments: List[str], log: Path,
               keep_stdout_clear: bool) -> int:
    """Returns the exit status, as a shell would give it."""
    command = [frostlua, f"-jdump={log}", "-jsurvey", *(f"-O{setting}" for setting in settings),
               *([] if script_and_arguments[0] == "-" else ["--"]), *script_and_arguments]
    # Ctrl-C ends only the script, so that one which never ends can be reported on too.
    handler = signal.signal(signal.SIGINT, lambda number, frame: None)
    try:
        # The script, or a file that it reads, may be one of the shell's `<(...)` pipes.
        status = subprocess.call(command, stdout=sys.stderr if keep_stdout_clear else None,
                                 close_fds=False)
    except OSError as error:
        raise TraceError(f"cannot run {frostlua}: {error.strerror}") from None
    finally:
        signal.signal(signal.SIGINT, handler)
    return status if status >= 0 else 128 - status
