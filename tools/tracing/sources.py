"""The text of the chunks that a log mentions."""

import re
from pathlib import Path
from typing import Dict, List

from .model import Log
from .reader import decoded


def numbered_lines(log: Log, file: str) -> Dict[int, str]:
    """The whole file if it still is what was compiled; otherwise the lines that the log quotes."""
    quoted = {place.line: text for place, text in log.quoted_lines.items() if place.file == file}
    lines = dict(enumerate(_read(Path(log.paths.get(file, file))), 1))
    if lines and all(_agrees(lines.get(number, ""), text) for number, text in quoted.items()):
        return lines
    return quoted


def _read(path: Path) -> List[str]:
    try:
        data = path.read_bytes() if path.is_file() else b""
    except (OSError, ValueError):
        return []
    lines = [decoded(line) for line in re.split(rb"\r\n|\n\r|\r|\n", data)]
    lines[0] = lines[0].lstrip("\ufeff")
    return lines if lines[-1] else lines[:-1]


def _agrees(line: str, quotation: str) -> bool:
    """A quotation may be cut short, and it escapes control characters."""
    plain = re.split(r"\\\d{3}|\.\.\.$|[^\x00-\x7f]", quotation)[0]
    return line.startswith(plain) if plain != quotation else line == quotation
