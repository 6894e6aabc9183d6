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
from typing import List, NamedTuple

from tools.building.errors import BuildError
from tools.building.locations import CHECKOUT
from tools.nginx.load import Client, requests_for
from tools.nginx.server import running

TARGETS = {"hello": 1.1, "everyday": 1.1, "rules": 0.4, "regexes": 0.4}
NEED_CHECKOUT = ("rules", "regexes")
CONNECTIONS = 50
REQUESTS_OF_A_TURN = 1000


class Figures(NamedTuple):
    """Times are in microseconds for each request."""
    first_time: float
    warm_time: float
    percentile: float
    megabytes: float


def _clients(case: str, options: argparse.Namespace, connections: int,
             stack: ExitStack) -> List[Client]:
    lua_path = ""
    if case in NEED_CHECKOUT:
        lua_path = f"{options.checkouts.resolve()}/lua-resty-expr/lib/?.lua"
    clients = []
    for drop_in in [options.frostlua.resolve().with_name("drop-in"), None]:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()), "nginx")
        shutil.copytree(CHECKOUT / "bench" / "nginx", folder)
        server = stack.enter_context(running(folder, drop_in, lua_path))
        clients.append(stack.enter_context(closing(Client(server, connections))))
    return clients


def _take_turns(clients: List[Client], requests: List[bytes]) -> List[float]:
    """Gives the processor time of each worker."""
    before = [client.processor_seconds() for client in clients]
    for start in range(0, len(requests), REQUESTS_OF_A_TURN):
        for client in clients:
            client.send(requests[start:start + REQUESTS_OF_A_TURN])
    if clients[0].checksum != clients[1].checksum:
        raise RuntimeError("the responses differ from LuaJIT's")
    return [1e6 * (client.processor_seconds() - seconds) / len(requests)
            for client, seconds in zip(clients, before)]


def _measure(case: str, options: argparse.Namespace) -> List[Figures]:
    """Those of frostlua and of LuaJIT."""
    count = options.requests
    requests = requests_for(case, 2 * count)
    with ExitStack() as stack:
        clients = _clients(case, options, CONNECTIONS, stack)
        times = [_take_turns(clients, part) for part in (requests[:count], requests[count:])]
        megabytes = [client.peak_bytes() / 1e6 for client in clients]
    with ExitStack() as stack:
        clients = _clients(case, options, 1, stack)
        _take_turns(clients, requests[:count])
        percentiles = [1e6 * sorted(client.seconds)[count * 99 // 100] for client in clients]
    return [Figures(*side) for side in zip(*times, percentiles, megabytes)]


def _row(case: str, options: argparse.Namespace) -> str:
    runs = [_measure(case, options) for _ in range(options.runs)]
    cells = [case, str(TARGETS[case])]
    for field, digits in zip(Figures._fields, (1, 1, 0, 0)):
        pairs = [[getattr(figures, field) for figures in run] for run in runs]
        cells.append(", ".join(f"{statistics.median(side):.{digits}f}" for side in zip(*pairs)))
        if field.endswith("time"):
            cells[-1] += f" ({statistics.median(ours / theirs for ours, theirs in pairs):.2f})"
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.nginx", description=__doc__)
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help=f"of {', '.join(TARGETS)}; by default all")
    add("--frostlua", type=Path, default=CHECKOUT / "build" / "frostlua", metavar="FILE")
    add("--checkouts", type=Path, metavar="DIR",
        help="a folder with a clone of api7/lua-resty-expr, for `rules` and `regexes`")
    add("--requests", type=int, default=40000, metavar="N")
    add("--runs", type=int, default=5, metavar="N", help="of which the median is taken")
    options = parser.parse_args()
    available = [case for case in TARGETS if case not in NEED_CHECKOUT or options.checkouts]
    if not set(options.cases) <= set(available) or min(options.requests, options.runs) < 1:
        parser.error(f"the cases are {', '.join(available)}, and the counts must be positive")
    if not options.frostlua.resolve().with_name("drop-in").is_dir():
        parser.error(f"there is no drop-in beside {options.frostlua}")
    print("frostlua, LuaJIT (their ratio). The first two are processor times.\n\n"
          f"| case | target | first {options.requests:,} requests, µs | the next as many, µs "
          "| 99th percentile, µs | memory, MB |\n"
          "| --- | --- | --- | --- | --- | --- |")
    for case in options.cases or available:
        print(_row(case, options), flush=True)


if __name__ == "__main__":
    try:
        main()
    except (BuildError, RuntimeError) as error:
        sys.exit(f"error: {error}")
