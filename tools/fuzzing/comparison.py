"""Runs one program with the JIT, without it, and on the reference."""

import itertools
import re
from dataclasses import dataclass
from typing import Optional

from tools.fuzzing import processes
from tools.fuzzing.program import Program

STATS = re.compile(rb"loops (\d+) bridges (\d+)\n")
SHOWN_BYTES = 300


@dataclass(frozen=True)
class Verdict:
    """`fault` names the kind of fault, and stays the same while a program shrinks."""

    fault: Optional[str]
    evidence: str = ""
    loops: int = 0
    bridges: int = 0


def compare(binary: str, program: Program, with_jit: bool = True) -> Verdict:
    source = program.source().encode()
    commands = {"-joff": [binary, "-joff", "-"]}
    if program.portable:
        commands[processes.REFERENCE] = [processes.REFERENCE, "-"]
    if with_jit:
        commands["the JIT"] = [binary, *program.jit_options, "-"]
    expected = None
    for name, command in commands.items():
        run = processes.run(command, source)
        if run.failure():
            return Verdict(f"{name} {run.failure()}", repr(run.stderr[-SHOWN_BYTES:]))
        if expected is None:
            expected = run.stdout
        elif run.stdout != expected:
            return Verdict(f"{name} differs from -joff", _first_difference(run.stdout, expected))
    stats = STATS.search(run.stderr)
    return Verdict(None, "", int(stats[1]), int(stats[2])) if stats else Verdict(None)


def _first_difference(left: bytes, right: bytes) -> str:
    lines = itertools.zip_longest(left.split(b"\n"), right.split(b"\n"), fillvalue=b"(nothing)")
    number, (a, b) = next(pair for pair in enumerate(lines, 1) if pair[1][0] != pair[1][1])
    return f"line {number}: {a[:SHOWN_BYTES]!r} against {b[:SHOWN_BYTES]!r}"
