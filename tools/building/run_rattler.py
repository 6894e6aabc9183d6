"""Runs where py-rattler is installed: `run_rattler.py PREFIX DOWNLOADS SPEC...`."""

import asyncio
import os
import sys
from pathlib import Path
from typing import List

from rattler import Gateway, VirtualPackage, install, solve


async def create(prefix: Path, downloads: Path, specs: List[str]) -> None:
    records = await solve(["conda-forge"], specs, Gateway(cache_dir=downloads / "index"),
                          virtual_packages=VirtualPackage.detect())
    await install(records, prefix, cache_dir=downloads / "packages", show_progress=False)


if __name__ == "__main__":
    status = 0
    try:
        asyncio.run(create(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]))
    except Exception as error:  # rattler's exceptions have no other base in common.
        print(error, file=sys.stderr, flush=True)
        status = 1
    # Python's shutdown races with rattler's threads, and often crashes.
    os._exit(status)
