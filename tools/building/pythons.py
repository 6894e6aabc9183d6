"""Finding Python interpreters that work, and getting the most speed from them."""

import os
import shutil
import sys
from pathlib import Path
from typing import Iterator, Sequence

from tools.building.commands import output_of
from tools.building.errors import BuildError

_STATIC_LINK_FACTS = """
from sysconfig import get_config_var, get_config_vars
assert get_config_var("Py_ENABLE_SHARED")
print(" ".join(get_config_vars("LIBPL", "LIBS", "SYSLIBS")))
"""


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


def place_fastest_form(python2: Path, destination: Path) -> None:
    """A CPython built as a shared library, as pyenv's is, runs faster linked into one file."""
    same_library = "import ctypes, sys, zlib; print(sys.prefix)"
    try:
        config, *libraries = output_of([python2, "-c", _STATIC_LINK_FACTS]).split()
        output_of(["gcc", "-no-pie", "-rdynamic", "-o", destination, f"{config}/python.o",
                   f"{config}/libpython2.7.a", *libraries])
        if output_of([destination, "-c", same_library]) == output_of([python2, "-c", same_library]):
            return
    except BuildError:
        pass
    destination.unlink(missing_ok=True)
    destination.symlink_to(python2)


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
