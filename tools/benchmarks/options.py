"""The command line, and the work that it selects."""

import argparse
import os
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Iterator, List, Sequence, Set, Tuple

from tools.benchmarks.model import Case, Comparison, engine_commands, engines_behind
from tools.benchmarks.sets import all_sets
from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT


@dataclass(frozen=True)
class Selection:
    name: str
    folder: Path
    cases: List[Case]
    comparisons: Tuple[Comparison, ...]

    def engines(self) -> List[str]:
        return list(dict.fromkeys(engine for comparison in self.comparisons
                                  for engine in comparison.engines))


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m tools.benchmarks",
        epilog="sets: " + ", ".join(each.name for each in all_sets(None, None, None)))
    add = parser.add_argument
    add("patterns", nargs="*", metavar="SET[/CASE]", help="what to run; * matches anything")
    add("--frostlua", type=Path, default=CHECKOUT / "build/frostlua", metavar="BINARY")
    add("--options", default="", help="more options for frostlua, as in --options=-joff")
    add("--checkouts", type=Path, metavar="DIR", help="a folder with the public repositories")
    add("--awfy", type=Path, metavar="DIR", help="a checkout of smarr/are-we-fast-yet")
    add("--luajit-bench", type=Path, metavar="DIR", help="a checkout of LuaJIT/LuaJIT-test-cleanup")
    add("--luajit2", default=os.environ.get("LUAJIT2"), metavar="FILE",
        help="a second LuaJIT: the faster of the two counts, case by case (default $LUAJIT2)")
    add("--runs", type=int, help="take the median of this many (default 3)")
    add("--peers", type=_peers, metavar="LIST", help="only these of luajit,lua5.1,unfrozen,joff")
    add("--quick", action="store_true", help="one run, beside each set's main peer only")
    add("--timeout", type=float, default=120, metavar="SECONDS", help="for each run (default 120)")
    add("--cpu-time", action="store_true", help="compare processor time, for a busy machine")
    add("--json", type=Path, metavar="FILE", help="write every figure")
    add("--markdown", type=Path, metavar="FILE", help="write the tables")
    add("--chart", type=Path, metavar="FILE", help="write an SVG chart")
    options = parser.parse_intermixed_args(arguments)
    if options.runs is None:
        options.runs = 1 if options.quick else 3
    if options.runs < 1 or options.timeout <= 0:
        parser.error("--runs and --timeout must be positive")
    return options


def _peers(text: str) -> List[str]:
    names = text.split(",")
    for name in names:
        if name not in engine_commands(()):
            raise argparse.ArgumentTypeError(f"there is no peer {name}")
    return names


def select(options: argparse.Namespace) -> List[Selection]:
    patterns = [pattern if "/" in pattern else pattern + "/*" for pattern in options.patterns]
    selections = list(_selections(options, patterns or ["*"]))
    names = [f"{each.name}/{case.name}" for each in selections for case in each.cases]
    for pattern in patterns or ["*"]:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise BuildError(f"nothing to run for {pattern}: check the name and --peers; "
                             "the public sets need --checkouts")
    return selections


def _selections(options: argparse.Namespace, patterns: List[str]) -> Iterator[Selection]:
    for each in all_sets(options.checkouts, options.awfy, options.luajit_bench):
        if each.folder is None:
            continue
        if not each.folder.is_dir():
            raise BuildError(f"there is no folder {each.folder}")
        cases = [case for case in each.cases_in(each.folder)
                 if any(fnmatchcase(f"{each.name}/{case.name}", pattern) for pattern in patterns)]
        comparisons = each.comparisons[:1] if options.quick else each.comparisons
        if options.peers:
            comparisons = tuple(comparison for comparison in each.comparisons
                                if _distinguishing_engines(comparison) <= set(options.peers))
        if cases and comparisons:
            yield Selection(each.name, each.folder, cases, comparisons)


def _distinguishing_engines(comparison: Comparison) -> Set[str]:
    subject = set(engines_behind(comparison.subject))
    return set(engines_behind(comparison.baseline)) if subject == {"frostlua"} else subject
