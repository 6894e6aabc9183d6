"""Runs one program with the JIT, without it, and on the reference."""

import itertools
import re
from dataclasses import dataclass
from typing import Callable, Dict, List, Optional

from tools.fuzzing import processes
from tools.fuzzing.program import Program

STATS = re.compile(rb"loops (\d+) bridges (\d+)\n")
SHOWN_BYTES = 300
THE_JIT = "the JIT"
# Each is one more run of every program, with these options after the program's own.
VARIANTS: Dict[str, List[str]] = {
    THE_JIT: [],
    "-Ospecialize=0": ["-Ospecialize=0"],
    "-Ospecialize=1": ["-Ospecialize=1,min_saving=0,compile_share=100"],
}

# From the binary, a program, and whether there is a JIT. The first must be `-joff`.
Commands = Callable[[str, Program, bool], Dict[str, List[str]]]


@dataclass(frozen=True)
class Verdict:
    """`fault` names the kind of fault, and stays the same while a program shrinks."""

    fault: Optional[str]
    evidence: str = ""
    loops: int = 0
    bridges: int = 0


def plain_commands(binary: str, program: Program, with_jit: bool) -> Dict[str, List[str]]:
    frostlua, reference = [binary, *program.dialect.options], program.dialect.reference
    commands = {"-joff": [*frostlua, "-joff", "-"]}
    if program.portable:
        commands[reference[0]] = [*reference, "-"]
    if with_jit:
        for name, options in VARIANTS.items():
            commands[name] = [*frostlua, *program.jit_options, *options, "-"]
    return commands


def compare(binary: str, program: Program, with_jit: bool = True,
            commands: Commands = plain_commands) -> Verdict:
    source = program.source().encode()
    expected = stats = None
    for name, command in commands(binary, program, with_jit).items():
        run = processes.run(command, source)
        if run.failure():
            return Verdict(f"{name} {run.failure()}", repr(run.stderr[-SHOWN_BYTES:]))
        if expected is None:
            expected = run.stdout
        elif run.stdout != expected:
            return Verdict(f"{name} differs from -joff", _first_difference(run.stdout, expected))
        if name == THE_JIT:
            stats = STATS.search(run.stderr)
    return Verdict(None, "", int(stats[1]), int(stats[2])) if stats else Verdict(None)


def _first_difference(left: bytes, right: bytes) -> str:
    lines = itertools.zip_longest(left.split(b"\n"), right.split(b"\n"), fillvalue=b"(nothing)")
    number, (a, b) = next(pair for pair in enumerate(lines, 1) if pair[1][0] != pair[1][1])
    return f"line {number}: {a[:SHOWN_BYTES]!r} against {b[:SHOWN_BYTES]!r}"
