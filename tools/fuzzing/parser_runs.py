"""Gives many inputs to one process, and finds those on which it fails."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import List, Sequence, Tuple

from tools.fuzzing import processes
from tools.fuzzing.parser_inputs import Input
from tools.fuzzing.shrinker import shrink_bytes

DRIVER = str(Path(__file__).parent / "parser_driver.lua")
AS_IN_REFERENCE = ("pattern", "format", "numeral")
# `%a` is an extension.
HEXADECIMAL_FLOAT = re.compile(rb"%[-+ #\d.]*[aA]")


@dataclass
class Outcomes:
    """`lines` has the driver's line for each input, or nothing if the input ended the process."""

    lines: List[bytes] = field(default_factory=list)
    faults: List[Tuple[str, Input]] = field(default_factory=list)

    def accepted(self) -> int:
        return sum(line.startswith(b"+") for line in self.lines)


def _run(binary: str, parser: str, inputs: Sequence[Input]) -> processes.Run:
    return processes.run([binary, DRIVER, parser], b"".join(
        b" ".join(b"%d" % len(part) for part in parts) + b"\n" + b"".join(parts)
        for parts in inputs))


def feed(binary: str, parser: str, inputs: Sequence[Input]) -> Outcomes:
    outcomes = Outcomes()
    while len(outcomes.lines) < len(inputs):
        run = _run(binary, parser, inputs[len(outcomes.lines):])
        outcomes.lines += run.stdout.split(b"\n")[:-1]
        if run.failure() or len(outcomes.lines) < len(inputs):
            culprit = inputs[min(len(outcomes.lines), len(inputs) - 1)]
            outcomes.faults.append((run.failure() or "stops early", culprit))
            outcomes.lines.append(b"")
    return outcomes


def check(binary: str, parser: str, inputs: Sequence[Input]) -> Outcomes:
    """Also counts it as a fault to answer otherwise than the reference, where that is the rule."""
    outcomes = feed(binary, parser, inputs)
    if parser in AS_IN_REFERENCE:
        expected = feed(processes.REFERENCE, parser, inputs).lines
        outcomes.faults += [
            ("differs from lua5.1", parts)
            for parts, ours, theirs in zip(inputs, outcomes.lines, expected)
            if ours and theirs and ours != theirs
            and not (parser == "format" and HEXADECIMAL_FLOAT.search(parts[0]))]
    return outcomes


def shrink_input(binary: str, parser: str, fault: str, parts: Input) -> Input:
    def still_fails(first: bytes) -> bool:
        faults = check(binary, parser, [(first, *parts[1:])]).faults
        return bool(faults) and faults[0][0] == fault

    return (shrink_bytes(parts[0], still_fails), *parts[1:])
