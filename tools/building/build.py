"""Gets a build from the cache or makes it, and puts its products in place."""

import filecmp
import os
import shutil
import tempfile
from pathlib import Path
from typing import Optional

from tools.building import cache
from tools.building.errors import BuildError
from tools.building.locations import cache_folder, locked
from tools.building.progress import Progress
from tools.building.snapshot import Snapshot
from tools.building.toolchain import Translator
from tools.building.translation import Translation
from tools.building.variants import Variant


def build(sources: Snapshot, variant: Variant, translator: Translator, output: Optional[Path],
          keep_work: bool) -> None:
    if "targetlua.py" not in sources:
        raise BuildError("the sources have no targetlua.py")
    key = cache.key(sources, variant, translator)
    entry = cache_folder("builds") / key
    progress = Progress(variant.name)
    try:
        with locked(cache_folder("locks") / key):
            cached = entry.exists() and not keep_work
            if not cached:
                _translate_into(entry, sources, variant, translator, progress, keep_work)
            os.utime(entry)
            if output:
                _install(entry, output)
        outcome = os.path.relpath(output / "frostlua") if output else "no errors"
        progress.enter(outcome + (" (cached)" if cached else ""))
    finally:
        progress.end_line()
        cache.trim()


def _translate_into(entry: Path, sources: Snapshot, variant: Variant, translator: Translator,
                    progress: Progress, keep_work: bool) -> None:
    work = Path(tempfile.mkdtemp(prefix=f"{entry.name}-", dir=cache_folder("work")))
    log = cache_folder("logs") / f"{entry.name}.log"
    try:
        products = Translation(variant, translator, work, log, progress).run(sources)
        shutil.rmtree(entry, ignore_errors=True)
        products.rename(entry)
    finally:
        if keep_work:
            progress.enter(f"the generated C stays in {work}")
        else:
            shutil.rmtree(work, ignore_errors=True)


def _install(entry: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    for product in entry.iterdir():
        destination = output / product.name
        if product.is_dir():
            _install(product, destination)
        elif not (destination.exists() and filecmp.cmp(product, destination, shallow=False)):
            # Renamed into place, because the old binary may be running.
            arriving = output / f".{product.name}.{os.getpid()}"
            shutil.copy(product, arriving)
            arriving.replace(destination)
