"""Compares a worker of nginx on frostlua with one on LuaJIT, from its first request on.

The two take turns, so a drift of the machine's speed meets both. Processor time is taken over many
connections, which keep the worker busy, and latency over one.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Dict, List, NamedTuple, Optional

from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT
from tools.nginx.load import Client, requests_for
from tools.nginx.server import running

TARGETS = {"hello": 1.1, "everyday": 1.1, "rules": 0.4}
CONNECTIONS = 50
REQUESTS_OF_A_TURN = 1000


class Figures(NamedTuple):
    processor_microseconds: float
    percentile_microseconds: float
    megabytes: float


def _measure(case: str, options: argparse.Namespace, connections: int) -> List[Figures]:
    """Those of frostlua and of LuaJIT."""
    requests = requests_for(case, options.requests)
    drop_ins: List[Optional[Path]] = [options.frostlua.resolve().with_name("drop-in"), None]
    lua_path = f"{options.checkouts.resolve()}/lua-resty-expr/lib/?.lua" if case == "rules" else ""
    with ExitStack() as stack:
        clients = []
        for drop_in in drop_ins:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()), "nginx")
            shutil.copytree(CHECKOUT / "bench" / "nginx", folder)
            server = stack.enter_context(running(folder, drop_in, lua_path))
            clients.append(stack.enter_context(closing(Client(server, connections))))
        for start in range(0, len(requests), REQUESTS_OF_A_TURN):
            for client in clients:
                client.send(requests[start:start + REQUESTS_OF_A_TURN])
        if clients[0].checksum != clients[1].checksum:
            raise RuntimeError(f"{case}: the responses differ from LuaJIT's")
        return [Figures(1e6 * client.processor_seconds() / len(requests),
                        1e6 * sorted(client.seconds)[len(client.seconds) * 99 // 100],
                        client.peak_bytes() / 1e6) for client in clients]


def _row(case: str, options: argparse.Namespace) -> str:
    runs: Dict[int, List[List[Figures]]] = {
        connections: [_measure(case, options, connections) for _ in range(options.runs)]
        for connections in (CONNECTIONS, 1)}

    def medians(connections: int, field: str) -> str:
        return ", ".join(
            f"{statistics.median(getattr(run[side], field) for run in runs[connections]):.1f}"
            for side in (0, 1))

    ratio = statistics.median(ours.processor_microseconds / theirs.processor_microseconds
                              for ours, theirs in runs[CONNECTIONS])
    return (f"| {case} | {ratio:.2f} | {TARGETS[case]} "
            f"| {medians(CONNECTIONS, 'processor_microseconds')} "
            f"| {medians(1, 'percentile_microseconds')} | {medians(CONNECTIONS, 'megabytes')} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.nginx", description=__doc__)
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help=f"of {', '.join(TARGETS)}; by default all")
    add("--frostlua", type=Path, default=CHECKOUT / "build" / "frostlua", metavar="FILE")
    add("--checkouts", type=Path, metavar="DIR",
        help="a folder with a clone of api7/lua-resty-expr, which `rules` needs")
    add("--requests", type=int, default=40000, metavar="N")
    add("--runs", type=int, default=5, metavar="N", help="of which the median is taken")
    options = parser.parse_args()
    available = [case for case in TARGETS if case != "rules" or options.checkouts]
    if not set(options.cases) <= set(available) or min(options.requests, options.runs) < 1:
        parser.error(f"the cases are {', '.join(available)}, and the counts must be positive")
    if not options.frostlua.resolve().with_name("drop-in").is_dir():
        parser.error(f"there is no drop-in beside {options.frostlua}")
    print("Each pair is frostlua, LuaJIT.\n\n"
          "| case | ratio | target | processor time, µs | 99th percentile, µs | memory, MB |\n"
          "| --- | --- | --- | --- | --- | --- |")
    for case in options.cases or available:
        print(_row(case, options), flush=True)


if __name__ == "__main__":
    try:
        main()
    except (BuildError, RuntimeError) as error:
        sys.exit(f"error: {error}")
