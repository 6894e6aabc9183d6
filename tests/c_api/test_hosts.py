"""Each program in `hosts/` must print what the `.out` file beside it holds, whether its states
have a machine each or share one. A first line may ask for a `ulimit`, or give flags for the
compiler after `needs:`."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.c_api.compiling import LIBRARY, OUR_HEADERS, OUR_LIBRARY, compile_program

FOLDER = Path(__file__).parent / "hosts"
NEED_OWN_MACHINES = ["allocator-accounts", "profiled-server", "states-that-call-each-other",
                     "threads-come-and-go", "small-states"]
# With a nursery of this size, RPython collects at every allocation.
COLLECTING = {"PYPY_GC_NURSERY": "1"}
ALSO_COLLECTING = ["closing-in-any-order", "roots", "shared-functions", "specialized-walks",
                   "fibers-in-one-state"]


@pytest.mark.parametrize("source", sorted(FOLDER.rglob("*.c*")), ids=lambda source: source.stem)
def test_host(native, source, tmp_path):
    first_line = source.read_text().splitlines()[0]
    host = compile_program(source, tmp_path / "host", f"-I{FOLDER}", *OUR_HEADERS,
                           "-Wno-unused-value", "-Wl,--as-needed", *OUR_LIBRARY,
                           *first_line.partition("needs:")[2].split())
    limit = re.search(r"`(ulimit [^`]*)`", first_line)
    if limit:
        host = replace(host, command=("sh", "-c", f'{limit[1]} && exec "$0"', *host.command))
    settings = [{}] if source.stem in NEED_OWN_MACHINES else [{}, {"FROSTLUA_MACHINES": "0"}]
    for setting in settings + [COLLECTING] * (source.stem in ALSO_COLLECTING):
        result = host.run(cwd=tmp_path, env={"LIBRARY": str(LIBRARY), **setting}).check()
        assert result.stdout == source.with_suffix(".out").read_text(), setting
