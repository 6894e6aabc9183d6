"""Parses the lines that `-jsurvey` adds to a dump."""

import re
from typing import Dict

from .model import Log, Loop, Place, Sighting, Time

_TIME = re.compile(r"\[time\] (\d+) ms: (\w+), trace (\d+), at (.*)")
_SIGHTING = re.compile(r"\[survey (\d+)\] (.*?):(\d+) #(\d+): (state=.*)")
_FIELD = re.compile(r'(\w+)=(?:"((?:[^"\\]|\\.)*)"|(\S+))')


def parse_line(log: Log, line: str) -> None:
    if match := _TIME.fullmatch(line):
        log.times.append(Time(int(match[1]), match[2], int(match[3]), Place.parse(match[4])))
    elif match := _SIGHTING.fullmatch(line):
        log.sightings[int(match[1])] = _sighting(
            Place(match[2], int(match[3])), int(match[4]), _fields(match[5]))
    elif line.startswith("[parameters] "):
        log.parameters = {name: int(value) for name, value in re.findall(r"(\w+)=(\d+)", line)}


def _fields(text: str) -> Dict[str, str]:
    return {name: word or re.sub(r'\\(["\\])', r"\1", quoted)
            for name, quoted, word in _FIELD.findall(text)}


def _sighting(place: Place, pc: int, fields: Dict[str, str]) -> Sighting:
    def text(name: str) -> str:
        return fields.get(name, "")

    def number(name: str) -> int:
        return int(text(name)) if text(name).isdecimal() else 0

    def tallies(name: str) -> Dict[int, int]:
        return {int(source): int(count) for source, count in re.findall(r"(\d+):(\d+)", text(name))}

    loop = Loop(Place(place.file, number("loop_line")), number("loop"), number("loop_end"),
                number("passes")) if "loop" in fields else None
    return Sighting(
        place=place, pc=pc, expression=text("expression"), state=text("state"), key=text("key"),
        kind=text("kind"), name=text("name"), example=text("example"), copy_of=text("copy_of"),
        missed_by=text("missed_by"), function=number("function"), calls=number("calls"),
        reads=number("reads"), tables=number("tables"), changes=number("changes"),
        written=number("written"), pairs=number("pairs"), keys=number("keys"), loop=loop,
        returns=number("returns"), began=number("began"), written_at=number("written_at"),
        matched_at=Place.parse(text("matched_at")) if text("matched_at") else None,
        sources=tallies("sources"), key_sources=tallies("key_sources"))
