"""Where the checkout and the cache are. tools/frostlua-untranslated repeats the cache's rule."""

import fcntl
import os
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

BUILDING = Path(__file__).resolve().parent
PINS = BUILDING / "pins"
CHECKOUT = BUILDING.parent.parent
HEADERS = CHECKOUT / "interpreter" / "capi" / "include"
RPYTHON_SOURCES = ("targetlua.py", "interpreter", "jit", "toolchain")


def cache_folder(*parts: str) -> Path:
    """A folder of the cache, created if need be."""
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = Path(os.environ.get("FROSTLUA_CACHE") or user_cache / "frostlua")
    folder = root.resolve().joinpath(*parts)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other processes out of a part of the cache, which all checkouts share."""
    with path.open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print("waiting for another process that is doing the same work", file=sys.stderr)
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
