"""Compiles `crossings.c`, and runs programs on it."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Callable, Dict, List

from tools.building.commands import Command, output_of
from tools.building.locations import HEADERS
from tools.fuzzing.campaigns import Fault, ProgramCounts, compare_programs
from tools.fuzzing.comparison import plain_commands
from tools.fuzzing.crossings import programs
from tools.fuzzing.program import Program

SOURCE = Path(__file__).with_name("crossings.c")
# Nearly every allocation then moves something.
TINY_NURSERY = "PYPY_GC_NURSERY=1KB"


def _compile(binary: str, folder: Path) -> None:
    library = Path(binary).with_name("libfrostlua.so")
    compiler: Command = ["gcc", "-O1", "-pthread", f"-I{HEADERS}", SOURCE, "-o"]
    output_of([*compiler, folder / "crossings.so", "-shared", "-fPIC"])
    output_of([*compiler, folder / "host", "-DHOST", library, f"-Wl,-rpath,{library.parent}"])


def _commands(folder: Path, binary: str, program: Program, with_jit: bool) -> Dict[str, List[str]]:
    options = program.jit_options if with_jit else ()
    commands = plain_commands(binary, program, with_jit)
    commands["a tiny nursery"] = [TINY_NURSERY, binary, *options, "-"]
    commands["the host"] = [TINY_NURSERY, str(folder / "host"), *(each[2:] for each in options)]
    return {name: ["env", f"LUA_CPATH={folder}/?.so", *words] for name, words in commands.items()}


def compare_crossings(binary: str, seeds: range, with_jit: bool = True, shrinks: bool = True,
                      on_fault: Callable[[Fault], None] = lambda fault: None) -> ProgramCounts:
    with tempfile.TemporaryDirectory() as folder:
        _compile(binary, Path(folder))
        return compare_programs(binary, seeds, with_jit, shrinks, on_fault, programs.generate,
                                partial(_commands, Path(folder)))
