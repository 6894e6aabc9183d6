"""The lines of the chunks that a dump quotes."""
from typing import Dict, List

from interpreter.bytecode.prototype import Prototype, Source
from jit.reporting import text
from jit.reporting.output import output

MAX_LINE_LENGTH = 200

_lines = {}  # type: Dict[Source, List[str]]


def heading(depth, place, prototype, pc):
    # type: (int, str, Prototype, int) -> str
    """What stands above the code of a line. Code that is not Lua has no prototype."""
    line = "" if prototype is None else _line_of(prototype.source, prototype.lines[pc])
    return "  %s%s | %s\n" % (">" * depth + " " if depth > 0 else "", place, line)


def _line_of(source, number):
    # type: (Source, int) -> str
    """The first use of a file also tells the dump its whole name, which locations may cut short."""
    if source not in _lines:
        _lines[source] = _split(source.text)
        if source.name.startswith("@"):
            output.write_to_dump("[source] %s is %s\n" % (
                text.quoted(source.short_name), text.quoted(source.name[1:])))
    lines = _lines[source]
    index = number - source.first_line
    line = lines[index] if 0 <= index < len(lines) else ""
    return text.escaped(line if len(line) <= MAX_LINE_LENGTH else line[:MAX_LINE_LENGTH] + "...")


def _split(chunk):
    # type: (str) -> List[str]
    """As the lexer counts them: CR, LF, or one of each."""
    lines = []
    start = end = 0
    while end < len(chunk):
        character = chunk[end]
        end += 1
        if character == "\n" or character == "\r":
            stop = end - 1
            assert stop >= 0
            lines.append(chunk[start:stop])
            if end < len(chunk) and chunk[end] in "\r\n" and chunk[end] != character:
                end += 1
            start = end
    lines.append(chunk[start:])
    return lines
