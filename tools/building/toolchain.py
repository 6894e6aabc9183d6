"""The two private Python installations: the translator (2.7) and the checkers (3)."""

import hashlib
import os
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Dict, Optional

from tools.building import system_packages
from tools.building.commands import output_of
from tools.building.errors import BuildError, advising
from tools.building.installers import Installer, isolated_environment, pip_install
from tools.building.locations import PINS, cache_folder, locked


@dataclass(frozen=True)
class Translator:
    folder: Path
    pypy_checkout: Optional[Path] = None

    @property
    def python(self) -> Path:
        return self.folder / "python"

    def environment(self) -> Dict[str, str]:
        path = [self.pypy_checkout, self.folder / "packages"]
        return {**isolated_environment(),
                "PYTHONPATH": os.pathsep.join(str(entry) for entry in path if entry)}


def translator(pypy_checkout: Optional[Path] = None) -> Translator:
    if pypy_checkout is not None:
        pypy_checkout = pypy_checkout.resolve()
        if not (pypy_checkout / "rpython" / "translator").is_dir():
            raise BuildError(f"{pypy_checkout} is not a PyPy checkout: no rpython/translator in it")
    system_packages.require(system_packages.FOR_BUILDING)
    return Translator(_installed("translator", _install_translator), pypy_checkout)


def checker_python() -> Path:
    return _installed("checkers", _install_checkers) / "python"


def _installed(name: str, install: Callable[[Path, Path, Installer], Path]) -> Path:
    """A folder for each set of pins, so that no checkout replaces what another is running.

    The link `python` is made last, and so marks a complete installation.
    tools/frostlua-untranslated repeats both rules.
    """
    pins = PINS / name
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(pins.glob("*.txt"))))
    folder = cache_folder("pythons") / f"{name}-{digest.hexdigest()[:12]}"
    with locked(cache_folder("locks") / folder.name):
        if not (folder / "python").exists():
            print(f"set-up: installing the {name} in {folder}", file=sys.stderr)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            with tempfile.TemporaryDirectory(dir=cache_folder("work")) as scratch:
                python = install(folder, pins, Installer(Path(scratch)))
            (folder / "python").symlink_to(python)
        os.utime(folder)
    return folder


def _install_translator(folder: Path, pins: Path, installer: Installer) -> Path:
    chosen = os.environ.get("PYTHON2")
    python = _checked_python2(chosen) if chosen else _install_python2(folder, pins, installer)
    installer.install_for_python2(python, pins, folder / "packages")
    (folder / "scratch").mkdir()
    return python


def _checked_python2(command: str) -> Path:
    check = ("import ctypes, sys, zlib; print(sys.executable); "
             "sys.exit(None if sys.version_info[:2] == (2, 7) else 'it is ' + sys.version)")
    with advising(f"PYTHON2={command} is no Python 2.7 with ctypes and zlib. Name another, or "
                  "let set-up install one:\n    make PYTHON2="):
        return Path(output_of([command, "-c", check], isolated_environment()))


def _install_python2(folder: Path, pins: Path, installer: Installer) -> Path:
    installer.install_from_conda_forge(
        pins / "conda.txt", folder / "conda",
        "Python 2.7 is missing, and could not be installed from conda-forge. Try again with a "
        "connection, or name one that you have:\n    make PYTHON2=/path/to/python2.7")
    # Its ctypes would find this old libffi first, while RPython reads the system's headers.
    (folder / "conda" / "lib" / "libffi.so").unlink()
    return folder / "conda" / "bin" / "python2.7"


def _install_checkers(folder: Path, pins: Path, installer: Installer) -> Path:
    installer.install_from_conda_forge(
        pins / "conda.txt", folder / "conda",
        "The checkers' Python 3 is missing, and could not be installed from conda-forge. Try "
        "again with a connection:\n    make setup")
    python = folder / "conda" / "bin" / "python3"
    output_of([python, "-I", "-m", "ensurepip"])
    pip_install(python, pins / "requirements.txt")
    return python
