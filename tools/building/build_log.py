"""Reads the raw log of a build: which phase it is in, and why it failed."""

import re
from typing import List, Optional

_PHASES = {
    "Annotating&simplifying": "annotating",
    "RTyping": "rtyping",
    "JIT compiler generation": "generating the JIT",
    "lltype back-end optimisations": "optimizing",
    "Creating database for generating c source": "adding the collector",
    "Generating c source": "writing C",
}
_TRANSLATOR_ERROR = "[translation:ERROR]"
_TRACEBACK_START = "[translation:info] Error:"
_COMPILER_ERROR = re.compile(r"\berror\b:|undefined reference|multiple definition")
_TRACEBACK_LINES = 8
_MAX_LINES = 70


def phase_begun_by(line: str) -> Optional[str]:
    announcement = re.fullmatch(r"\[translation:info\] (.*)\.\.\.\s*", line)
    return _PHASES.get(announcement[1]) if announcement else None


def failure_in(log: str) -> str:
    before, found, message = log.partition(_TRANSLATOR_ERROR)
    if found:
        traceback = before.rpartition(_TRACEBACK_START)[2].splitlines()[-_TRACEBACK_LINES:]
        message = message.replace(_TRANSLATOR_ERROR, "").partition("[translation] batch mode")[0]
        return _shortened(traceback + message.strip().splitlines())
    lines = log.splitlines()
    for number, line in enumerate(lines):
        if _COMPILER_ERROR.search(line):
            return "\n".join(lines[max(number - 1, 0):][:_MAX_LINES])
    return "\n".join(lines[-_MAX_LINES // 2:])


def _shortened(lines: List[str]) -> str:
    """RPython states the fault first and quotes the source last, so both ends are kept."""
    if len(lines) > _MAX_LINES:
        lines = lines[:_MAX_LINES // 2] + ["..."] + lines[-_MAX_LINES // 2:]
    return "\n".join(lines)
