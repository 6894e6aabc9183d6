"""What a benchmark set is made of."""

from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Dict, List, Optional, Tuple

REFERENCE = "lua5.1"
PEERS = ("luajit", REFERENCE)
# Runs wherever "luajit" does, and takes its place in the cases where it is faster.
SECOND_LUAJIT = "luajit2"
FOREIGN_ENGINES = (*PEERS, SECOND_LUAJIT)


def engine_commands(frostlua: Tuple[str, ...]) -> Dict[str, Tuple[str, ...]]:
    return {
        "frostlua": frostlua,
        "joff": (*frostlua, "-joff"),
        "unfrozen": (*frostlua, "-e", "ujit=nil"),
        **{peer: (peer,) for peer in PEERS},
    }


def part_of(engine: str, part: str) -> str:
    """The name of a time that the program takes itself, and writes as `PART: 0.25 s` on stderr."""
    return f"{engine}: {part}"


def better_of(*engines: str) -> str:
    """The name of the least of their figures."""
    return " or ".join(engines)


def alternatives(figure: str) -> List[str]:
    return figure.split(" or ")


def engines_behind(figure: str) -> List[str]:
    return [name.partition(": ")[0] for name in alternatives(figure)]


@dataclass(frozen=True)
class Case:
    name: str
    arguments: Tuple[str, ...]
    # For a program that asserts its own result and prints timings.
    checks_itself: bool = False
    # For a program too short to time once.
    launches: int = 1
    has_memory_target: bool = False
    # The working directory, for a driver of someone else's code.
    checkout: Optional[Path] = None
    # The engine whose output is the right one.
    authority: str = REFERENCE
    # A Debian package whose files under /usr/share it reads.
    data_package: Optional[str] = None
    frostlua_options: Tuple[str, ...] = ()


@dataclass(frozen=True)
class Comparison:
    """One time divided by another, and the most that it should be. Each is named by an engine,
    `part_of` or `better_of`."""
    baseline: str
    mean_target: Optional[float] = None
    worst_target: Optional[float] = None
    subject: str = "frostlua"
    # For the worst ratio of peak memory.
    memory_target: Optional[float] = None
    # Every case is divided by the longest baseline in the set, and not by its own.
    beside_longest: bool = False

    @property
    def label(self) -> str:
        return f"{self.subject} / {self.baseline}" + " of any case" * self.beside_longest

    @property
    def engines(self) -> List[str]:
        return [*engines_behind(self.subject), *engines_behind(self.baseline)]


@dataclass(frozen=True)
class BenchmarkSet:
    name: str
    # The working directory of its cases. None for a public set whose checkout was not given.
    folder: Optional[Path]
    cases_in: Callable[[Path], List[Case]]
    # The first is the one that --quick keeps.
    comparisons: Tuple[Comparison, ...]
