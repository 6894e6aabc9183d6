"""Finished builds, kept under a hash of everything that went into them."""

import hashlib
import os
import shutil
import time
from pathlib import Path
from typing import Iterable, Iterator

from tools.building.commands import output_of
from tools.building.locations import BUILDING, cache_folder
from tools.building.snapshot import Snapshot
from tools.building.toolchain import Translator
from tools.building.variants import Variant

MAX_BYTES = 1024 ** 3
MAX_ENTRIES = 100
# Longer than any build takes, so older work folders and locks belong to no running build.
ABANDONED_AFTER_SECONDS = 24 * 3600
# A Python installation that no checkout has asked for in this time has outdated pins.
OUTDATED_AFTER_SECONDS = 90 * 24 * 3600

_RECIPE = ("pins/translator/requirements.txt", "run_translator.py", "translation.py", "link.mk")


def key(sources: Snapshot, variant: Variant, translator: Translator) -> str:
    digest = hashlib.sha256()
    for part in _inputs(sources, variant, translator):
        digest.update(hashlib.sha256(part).digest())
    return f"{variant.name}-{digest.hexdigest()[:16]}"


def _inputs(sources: Snapshot, variant: Variant, translator: Translator) -> Iterator[bytes]:
    for name in sorted(sources):
        yield name.encode()
        yield sources[name]
    yield repr(variant).encode()
    yield output_of([translator.python, "-c", "import sys; print(sys.version)"],
                    translator.environment()).encode()
    yield output_of([*os.environ.get("CC", "gcc").split(), "--version"]).encode()
    for name in ("CFLAGS", "LDFLAGS"):
        yield os.environ.get(name, "").encode()
    for name in _RECIPE:
        yield (BUILDING / name).read_bytes()
    if translator.pypy_checkout:
        for path in sorted((translator.pypy_checkout / "rpython").rglob("*")):
            if path.suffix in (".py", ".c", ".h") and path.is_file():
                yield path.read_bytes()


def trim(max_bytes: int = MAX_BYTES) -> None:
    """Drop the builds that were used longest ago, always keeping the latest."""
    total = 0
    entries = sorted(cache_folder("builds").iterdir(), key=_last_used, reverse=True)
    for position, entry in enumerate(entries):
        total += sum(path.stat().st_size for path in entry.glob("*"))
        if position > 0 and (total > max_bytes or position >= MAX_ENTRIES):
            shutil.rmtree(entry, ignore_errors=True)
    for name in ("work", "logs", "locks"):
        _remove_unused(cache_folder(name).iterdir(), ABANDONED_AFTER_SECONDS)
    _remove_unused(cache_folder("pythons").iterdir(), OUTDATED_AFTER_SECONDS)


def _remove_unused(paths: Iterable[Path], seconds: int) -> None:
    for path in paths:
        if time.time() - _last_used(path) < seconds:
            continue
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)


def _last_used(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except FileNotFoundError:  # Another build has just removed it.
        return time.time()
