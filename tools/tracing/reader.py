"""Reads a log of either kind: that of `-jdump`, or that of `PYPYLOG=jit-log-opt`."""

import re
from pathlib import Path
from typing import Dict, List

from . import dump_format, pypylog_format
from .errors import TraceError
from .model import Log, Trace

_FIRST_LINE = re.compile(
    r"\[(source|abort|declined|invalidation|time|parameters|(loop|entry|bridge|residual) \d+)\] "
    r"|\[\w+\] \{")


def decoded(data: bytes) -> str:
    """Lua files are UTF-8 or Latin-1."""
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def is_log(path: Path) -> bool:
    """No Lua program starts as a log does. A pipe is left unread, for the interpreter."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return bool(_FIRST_LINE.match(decoded(file.read(80))))
    except OSError:
        return False


def read_log(path: Path) -> Log:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise TraceError(f"cannot read {path}: {error.strerror}") from None
    # What follows the last newline was cut short.
    lines = [decoded(line) for line in data.split(b"\n")[:-1]]
    if data and not any(_FIRST_LINE.match(line) for line in lines):
        raise TraceError(f"{path} is not a log of -jdump or of PYPYLOG=jit-log-opt")
    return parse(lines)


def parse(lines: List[str]) -> Log:
    is_pypylog = any(pypylog_format.SECTION.match(line) for line in lines)
    log = pypylog_format.parse(lines) if is_pypylog else dump_format.parse(lines)
    _attach_bridges(log)
    return log


def _attach_bridges(log: Log) -> None:
    owners: Dict[str, Trace] = {}
    for trace in log.traces:
        trace.places.add(trace.place)
        trace.parent = owners.get(trace.exit)
        if trace.parent:
            trace.parent.bridges.append(trace)
        owners.update((guard.link, trace) for guard in trace.operations.guards if guard.link)
