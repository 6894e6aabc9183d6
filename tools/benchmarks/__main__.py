"""Runs the chosen benchmarks and reports. It fails on a wrong result, not on a missed target."""

import argparse
import json
import os
import platform
import re
import shlex
import shutil
import signal
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Dict, List, Tuple

from tools.benchmarks import chart, tables
from tools.benchmarks.measure import Stopwatch
from tools.benchmarks.model import REFERENCE, SECOND_LUAJIT, engine_commands
from tools.benchmarks.options import Selection, parse, select
from tools.benchmarks.results import SetResult
from tools.benchmarks.runner import Runner
from tools.building import system_packages
from tools.building.commands import output_of
from tools.building.errors import BuildError

SEARCH_PATHS_AS_CODE = """
print(("package.path = package.path .. %q package.cpath = package.cpath .. %q")
    :format(";" .. package.path, ";" .. package.cpath))"""


def conditions(options: argparse.Namespace) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores. "
            f"{'Processor' if options.cpu_time else 'Elapsed'} time of the whole process, "
            f"median of {options.runs}. Lower is better."
            + (" luajit is the faster of two, case by case." if options.luajit2 else ""))


def commands(options: argparse.Namespace) -> Dict[str, Tuple[str, ...]]:
    engines = engine_commands((str(options.frostlua.resolve()), *shlex.split(options.options)))
    if options.luajit2:
        binary = shutil.which(options.luajit2)
        if binary is None:
            raise BuildError(f"the second LuaJIT, {options.luajit2}, is not a program")
        # One that was built elsewhere does not look for the system's modules.
        search_paths = output_of([REFERENCE, "-e", SEARCH_PATHS_AS_CODE])
        engines[SECOND_LUAJIT] = (os.path.abspath(binary), "-e", search_paths)
    return engines


def install_data(selections: List[Selection]) -> None:
    system_packages.require({case.data_package: ["test", "-d", f"/usr/share/{case.data_package}"]
                             for selection in selections for case in selection.cases
                             if case.data_package})


def run_set(runner: Runner, selection: Selection) -> SetResult:
    results = SetResult(selection.name, selection.comparisons, [])
    for case in selection.cases:
        if sys.stderr.isatty():
            print(f"{selection.name}/{case.name}\033[K", end="\r", file=sys.stderr, flush=True)
        results.cases.append(runner.run(case, selection.folder, selection.engines()))
    return results


def write_files(options: argparse.Namespace, sets: List[SetResult]) -> None:
    if options.markdown:
        sections = [conditions(options), tables.summary_tables(sets), *map(tables.set_table, sets)]
        options.markdown.write_text("\n\n".join(sections) + "\n")
    if options.chart:
        options.chart.write_text(chart.svg(sets))
    if options.json:
        options.json.write_text(json.dumps({
            "conditions": conditions(options),
            "sets": {results.name: {"summaries": [asdict(each) for each in results.summaries()],
                                    "cases": [asdict(each) for each in results.cases]}
                     for results in sets},
        }, indent=2, default=str) + "\n")


def main(arguments: List[str]) -> int:
    options = parse(arguments)
    if not options.frostlua.is_file():
        raise BuildError(f"there is no {options.frostlua}: run `make`")
    selections = select(options)
    runner = Runner(commands(options), Stopwatch(options.timeout, options.cpu_time), options.runs)
    install_data(selections)
    print(conditions(options), end="\n\n", flush=True)
    sets = []
    for selection in selections:
        sets.append(run_set(runner, selection))
        print(tables.set_table(sets[-1]), end="\n\n", flush=True)
    print(tables.summary_tables(sets))
    write_files(options, sets)
    return int(any(result.frostlua_failed() for results in sets for result in results.cases))


if __name__ == "__main__":
    # Unwinding stops the benchmark that is running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main(sys.argv[1:]))
    except BuildError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
