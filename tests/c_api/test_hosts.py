"""Each program in `hosts/` must print what the `.out` file beside it holds."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.c_api.compiling import LIBRARY, OUR_HEADERS, OUR_LIBRARY, compile_program

HOSTS = sorted(path for path in (Path(__file__).parent / "hosts").rglob("*.c*"))


@pytest.mark.parametrize("source", HOSTS, ids=lambda source: source.stem)
def test_host(native, source, tmp_path):
    host = compile_program(source, tmp_path / "host", *OUR_HEADERS, "-Wl,--as-needed", *OUR_LIBRARY)
    limit = re.search(r"`(ulimit [^`]*)`", source.read_text().splitlines()[0])
    if limit:
        host = replace(host, command=("sh", "-c", f'{limit[1]} && exec "$0"', *host.command))
    result = host.run(cwd=tmp_path, env={"LIBRARY": str(LIBRARY)}).check()
    assert result.stdout == source.with_suffix(".out").read_text()
