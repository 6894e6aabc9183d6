"""Parses RPython's own log. It has only traces, without source lines or Lua constants."""

import re
from typing import Dict, List, Optional

from .dump_format import parse_load
from .model import Log, Operation, Place, Trace

SECTION = re.compile(r"\[\w+\] \{(jit-\S+)")
_WANTED = ("jit-log-opt-loop", "jit-log-opt-bridge")
_LOOP = re.compile(r"# Loop (\d+) \((.*)\) : (loop|entry bridge) with \d+ ops")
_BRIDGE = re.compile(r"# bridge out of Guard (0x[0-9a-f]+) with \d+ ops")
_MERGE_POINT = re.compile(r"debug_merge_point\(\d+, \d+, '(.*)'\)")
_NOTE = re.compile(r"jit_debug\('(.*)'\)")
_OPERATION = re.compile(r"(?:\+\d+: )?((?:\w+ = )?(\w+)\(.*\))(?: \[.*\])?")
_LINK = re.compile(r"descr=(?:<Guard(0x[0-9a-f]+)>|(TargetToken\(\d+\))|<Loop(-?\d+)>)")
_NO_CODE = ("enter_portal_frame", "leave_portal_frame")


def parse(lines: List[str]) -> Log:
    parser = _Parser()
    is_wanted = False
    for line in lines:
        if section := SECTION.match(line):
            is_wanted = section[1] in _WANTED
        elif line.startswith("[") and line.endswith("}"):
            is_wanted = False
        elif is_wanted:
            parser.read(line)
    return parser.log


def _place_of(location: str) -> Place:
    return Place.parse(re.sub(r" #\d+ \w+(?: residual=\S+ depth=\d+)?$", "", location))


class _Parser:
    def __init__(self) -> None:
        self.log = Log()
        self._place = Place("?", 0)
        self._exits: Dict[str, Place] = {}
        self._names: Dict[str, str] = {}  # by RPython's numbers
        self._starts: Dict[str, Trace] = {}  # the last trace to start at or pass each

    def read(self, line: str) -> None:
        if trace := self._new_trace(line):
            self.log.traces.append(trace)
            self._place = trace.place
        elif self.log.traces:
            self._read_operation(self.log.traces[-1], line)

    def _new_trace(self, line: str) -> Optional[Trace]:
        number = len(self.log.traces) + 1
        if match := _BRIDGE.fullmatch(line):
            place = self._exits.get(match[1], Place("?", 0))
            return Trace("bridge", number, place, f"exit {match[1]} is taken often", exit=match[1])
        if match := _LOOP.fullmatch(line):
            # RPython turns the commas of merge points into dots.
            start = match[2].replace(",", ".")
            trace = Trace(match[3].split()[0], number, _place_of(start), "it is hot", start=start)
            self._names[match[1]] = trace.name
            self._starts[start] = trace
            return trace
        return None

    def _read_operation(self, trace: Trace, line: str) -> None:
        if match := _MERGE_POINT.fullmatch(line):
            self._place = _place_of(match[1])
            trace.places.add(self._place)
            if self._starts.get(match[1], trace) is not trace:
                self._starts[match[1]] = trace
                trace.passes.append(match[1])
        elif match := _NOTE.fullmatch(line):
            trace.loads.extend(filter(None, [parse_load(match[1])]))
        elif (match := _OPERATION.fullmatch(line)) and match[2] not in _NO_CODE:
            link = self._link_in(line)
            if match[2].startswith("guard_"):
                self._exits[link] = self._place
            trace.operations.append(Operation(match[2], match[1], self._place, link))

    def _link_in(self, line: str) -> str:
        match = _LINK.search(line)
        if not match:
            return ""
        return match[1] or match[2] or self._names.get(match[3], "not compiled yet")
