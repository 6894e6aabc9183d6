"""Parses what `-jdump` writes. Lines of any other kind, such as a script's own, are skipped."""

import os
import re
from typing import List, Optional, Sequence, Union

from . import survey_format
from .model import (
    Anchor, Decline, Event, Instruction, Load, Log, Operation, Place, Residual, Trace)

_STRING = r'"((?:[^"\\]|\\.)*)"'
_SOURCE = re.compile(rf"\[source\] {_STRING} is {_STRING}")
_ROOT = re.compile(r"\[(loop|entry) (\d+)\] (.*): (.*); \d+ operations")
_BRIDGE = re.compile(r"\[bridge (\d+)\] (.*): (exit (\S+) .*); \d+ operations")
_RESIDUAL = re.compile(r"\[residual (\d+)\] (.*): \d+ instructions, .*; (\d+) rules are indexed")
_DECLINE = re.compile(r"\[declined\] (.*:\d+): (.*)")
_ANCHOR = re.compile(r"anchor at #(\d+) of the function at line (\d+)")
_INSTRUCTION = re.compile(r"(\d+) (.*)")
_ABORT = re.compile(r"\[abort\] (.*?): ((?:the|a) .*)")
_INVALIDATION = re.compile(r"\[invalidation\] (.*): ((\w+ \w+) is discarded: (.*))")
_HEADING = re.compile(r"  (?:(>+) )?(.*?:\d+(?: [a-z. ]+)?|\S.*?) \|(?: (.*))?")
_LOAD = re.compile(r"load (\S+) \((.*?):(\d+) #(\d+)\) (.*)")
_OPERATION = re.compile(r"(?:\w+ = )?(\w+)\(.*\)(?: -- (?:exit )?([^()]*))?")
_DETAIL = " " * 6

_Block = Union[Trace, Residual, Decline]


def parse_load(text: str) -> Optional[Load]:
    match = _LOAD.fullmatch(text)
    if not match:
        return None
    return Load(Place(match[2], int(match[3])), int(match[4]), match[5], match[1])


def parse(lines: List[str]) -> Log:
    log = Log()
    block: Optional[_Block] = None
    place, depth = Place("?", 0), 0
    for line in lines:
        if line.startswith("["):
            if begun := _begin_block(log, line):
                block, depth = begun, 0
                place = begun.place if isinstance(begun, Trace) else begun.anchor.place
            else:
                _parse_event(log, line)
        elif line.startswith(_DETAIL):
            if isinstance(block, Trace):
                _parse_detail(block, line[len(_DETAIL):], place)
            elif block:
                _parse_specialized(block, line[len(_DETAIL):], place, depth)
        elif isinstance(block, (Trace, Residual)) and (heading := _HEADING.fullmatch(line)):
            place, depth = Place.parse(heading[2]), len(heading[1] or "")
            block.places.add(place)
            if heading[3]:
                log.quoted_lines[place] = heading[3]
    return log


def _begin_block(log: Log, line: str) -> Optional[_Block]:
    if match := _ROOT.fullmatch(line):
        log.traces.append(Trace(match[1], int(match[2]), Place.parse(match[3]), match[4]))
        return log.traces[-1]
    if match := _BRIDGE.fullmatch(line):
        log.traces.append(
            Trace("bridge", int(match[1]), Place.parse(match[2]), match[3], exit=match[4]))
        return log.traces[-1]
    if match := _RESIDUAL.fullmatch(line):
        log.residuals.append(Residual(int(match[1]), Anchor(Place.parse(match[2])), int(match[3]),
                                      log.traces[-1].number if log.traces else 0))
        log.residuals[-1].places.add(log.residuals[-1].place)
        return log.residuals[-1]
    if match := _DECLINE.fullmatch(line):
        log.declines.append(Decline(Anchor(Place.parse(match[1])), match[2]))
        return log.declines[-1]
    return None


def _parse_event(log: Log, line: str) -> None:
    if match := _SOURCE.fullmatch(line):
        # A place keeps the escapes of control characters, and has no others.
        name = re.sub(r'\\(["\\])', r"\1", match[1])
        log.paths[name] = os.fsdecode(re.sub(r"\\(\d{3}|.)", _unescaped, match[2]))
    elif match := _ABORT.fullmatch(line):
        log.events.append(Event("abort", Place.parse(match[1]), match[2]))
    elif match := _INVALIDATION.fullmatch(line):
        codes: Sequence[Union[Trace, Residual]] = log.residuals
        if not match[3].startswith("residual "):
            log.events.append(Event("invalidation", Place.parse(match[1]), match[2]))
            codes = log.traces
        for code in reversed(codes):
            if code.name == match[3]:
                code.discarded = match[4]
                break
    else:
        survey_format.parse_line(log, line)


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


def _parse_specialized(block: Union[Residual, Decline], text: str, place: Place,
                       depth: int) -> None:
    if match := _ANCHOR.fullmatch(text):
        block.anchor.pc, block.anchor.function = int(match[1]), int(match[2])
    elif isinstance(block, Residual):
        if load := parse_load(text):
            block.loads.append(load)
        elif match := _INSTRUCTION.fullmatch(text):
            block.instructions.append(Instruction(int(match[1]), match[2], place, depth))
