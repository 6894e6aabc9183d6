"""Parses what `-jdump` writes. Lines of any other kind, such as a script's own, are skipped."""

import os
import re
from typing import List, Optional

from . import survey_format
from .model import Event, Load, Log, Operation, Place, Trace

_STRING = r'"((?:[^"\\]|\\.)*)"'
_SOURCE = re.compile(rf"\[source\] {_STRING} is {_STRING}")
_ROOT = re.compile(r"\[(loop|entry) (\d+)\] (.*): (.*); \d+ operations")
_BRIDGE = re.compile(r"\[bridge (\d+)\] (.*): (exit (\S+) .*); \d+ operations")
_ABORT = re.compile(r"\[abort\] (.*?): ((?:the|a) .*)")
_INVALIDATION = re.compile(r"\[invalidation\] (.*): ((\w+ \w+) is discarded: (.*))")
_HEADING = re.compile(r"  (?:>+ )?(.*?:\d+(?: [a-z. ]+)?|\S.*?) \|(?: (.*))?")
_LOAD = re.compile(r"load (\S+) \((.*?):(\d+) #(\d+)\) (.*)")
_OPERATION = re.compile(r"(?:\w+ = )?(\w+)\(.*\)(?: -- (?:exit )?([^()]*))?")
_DETAIL = " " * 6


def parse_load(text: str) -> Optional[Load]:
    match = _LOAD.fullmatch(text)
    if not match:
        return None
    return Load(Place(match[2], int(match[3])), int(match[4]), match[5], match[1])


def parse(lines: List[str]) -> Log:
    log = Log()
    place = Place("?", 0)
    for line in lines:
        if line.startswith("["):
            trace = _parse_headline(log, line)
            if trace:
                log.traces.append(trace)
                place = trace.place
        elif log.traces and line.startswith(_DETAIL):
            _parse_detail(log.traces[-1], line[len(_DETAIL):], place)
        elif log.traces and (heading := _HEADING.fullmatch(line)):
            place = Place.parse(heading[1])
            log.traces[-1].places.add(place)
            if heading[2]:
                log.quoted_lines[place] = heading[2]
    return log


def _parse_headline(log: Log, line: str) -> Optional[Trace]:
    if match := _ROOT.fullmatch(line):
        return Trace(match[1], int(match[2]), Place.parse(match[3]), match[4])
    if match := _BRIDGE.fullmatch(line):
        return Trace("bridge", int(match[1]), Place.parse(match[2]), match[3], exit=match[4])
    if match := _SOURCE.fullmatch(line):
        # A place keeps the escapes of control characters, and has no others.
        name = re.sub(r'\\(["\\])', r"\1", match[1])
        log.paths[name] = os.fsdecode(re.sub(r"\\(\d{3}|.)", _unescaped, match[2]))
    elif match := _ABORT.fullmatch(line):
        log.events.append(Event("abort", Place.parse(match[1]), match[2]))
    elif match := _INVALIDATION.fullmatch(line):
        log.events.append(Event("invalidation", Place.parse(match[1]), match[2]))
        for trace in reversed(log.traces):
            if trace.name == match[3]:
                trace.discarded = match[4]
                break
    else:
        survey_format.parse_line(log, line)
    return None


def _unescaped(escape: "re.Match[str]") -> str:
    return chr(int(escape[1])) if escape[1].isdigit() else escape[1]


def _parse_detail(trace: Trace, text: str, place: Place) -> None:
    if text.startswith("starts at "):
        trace.start = text[len("starts at "):]
    elif text.startswith("passes "):
        trace.passes.append(text[len("passes "):])
    elif load := parse_load(text):
        trace.loads.append(load)
    elif match := _OPERATION.fullmatch(text):
        has_link = match[1].startswith(("guard_", "label", "jump", "call_assembler"))
        link = (match[2] or "").removesuffix(" join") if has_link else ""
        trace.operations.append(Operation(match[1], text, place, link))
