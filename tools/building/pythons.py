"""Finding Python interpreters that work."""

import os
import shutil
import sys
from pathlib import Path
from typing import Iterator, Sequence

from tools.building.commands import output_of
from tools.building.errors import BuildError


def find_python2() -> Path:
    """PyPy comes first because it translates faster."""
    chosen = os.environ.get("PYTHON2")
    names = [chosen] if chosen else ["pypy2", "pypy", "python2.7", "python2"]
    return _first_working(
        names, "assert sys.version_info[:2] == (2, 7); import ctypes, zlib",
        "no working Python 2.7 with ctypes and zlib. Install PyPy 2 or python2.7, or run "
        "`pyenv install 2.7.18`; set PYTHON2 if it is not on PATH.")


def find_checker_python() -> Path:
    """mypy reads Python 2 with typed-ast, which ends at Python 3.12."""
    return _first_working(
        ["python3.11", "python3.10", "python3.9", "python3.12", sys.executable],
        "assert (3, 9) <= sys.version_info[:2] <= (3, 12); import ensurepip",
        "the checkers need a Python from 3.9 to 3.12 with venv. Install python3-venv, or run "
        "`pyenv install 3.11`.")


def _first_working(names: Sequence[str], check: str, advice: str) -> Path:
    # Each is run, since a name on PATH may be a pyenv shim that fails.
    for candidate in _candidates(names):
        try:
            return Path(output_of([candidate, "-c", f"import sys; {check}; print(sys.executable)"]))
        except BuildError:
            continue
    raise BuildError(advice)


def _candidates(names: Sequence[str]) -> Iterator[Path]:
    versions = sorted(_pyenv_root().glob("versions/*"), reverse=True)
    for name in names:
        on_path = shutil.which(name)
        if on_path:
            yield Path(on_path)
        for version in versions:
            yield version / "bin" / name


def _pyenv_root() -> Path:
    try:
        return Path(output_of(["pyenv", "root"]))
    except BuildError:
        return Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
