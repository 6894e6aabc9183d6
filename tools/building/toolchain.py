"""The two private Python installations: the translator (2.7) and the checkers (3)."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Dict, Optional

from tools.building import pythons, system_packages
from tools.building.commands import output_of, succeeds
from tools.building.errors import BuildError
from tools.building.locations import BUILDING, cache_folder, locked


@dataclass(frozen=True)
class Translator:
    folder: Path
    pypy_checkout: Optional[Path] = None

    @property
    def python(self) -> Path:
        return self.folder / "python"

    def environment(self) -> Dict[str, str]:
        path = [self.pypy_checkout, self.folder / "packages"]
        return {**os.environ, "PYTHONNOUSERSITE": "1",
                "PYTHONPATH": os.pathsep.join(str(entry) for entry in path if entry)}


def translator(pypy_checkout: Optional[Path] = None) -> Translator:
    if pypy_checkout is not None:
        pypy_checkout = pypy_checkout.resolve()
        if not (pypy_checkout / "rpython" / "translator").is_dir():
            raise BuildError(f"{pypy_checkout} is not a PyPy checkout: no rpython/translator in it")
    system_packages.require(system_packages.FOR_BUILDING)
    return Translator(_installed("translator", "python", _install_translator), pypy_checkout)


def checker_python() -> Path:
    return _installed("checkers", "bin/python", _install_checkers) / "bin/python"


def _installed(name: str, python: str, install: Callable[[Path, Path], None]) -> Path:
    """The copy of the requirements is written last, so it marks a complete installation."""
    requirements = BUILDING / f"requirements-{name}.txt"
    with locked(cache_folder() / f"{name}.lock"):
        folder = cache_folder(name)
        installed = folder / "requirements.txt"
        if not (installed.exists() and (folder / python).exists()
                and installed.read_bytes() == requirements.read_bytes()):
            print(f"set-up: installing the {name} in {folder}", file=sys.stderr)
            shutil.rmtree(folder)
            folder.mkdir()
            install(folder, requirements)
            shutil.copyfile(requirements, installed)
    return folder


def _install_translator(folder: Path, requirements: Path) -> None:
    python = pythons.find_python2()
    output_of([python, "-m", "pip", "install", "--no-deps", "--target", folder / "packages",
               "--requirement", requirements], env=_environment_with_pip(python))
    (folder / "scratch").mkdir()
    pythons.place_fastest_form(python, folder / "python")


def _environment_with_pip(python: Path) -> Dict[str, str]:
    """Where pip was never installed, it runs from the wheels that ship with Python."""
    if succeeds([python, "-m", "pip", "--version"]):
        return dict(os.environ)
    ensurepip = output_of([python, "-c", "import ensurepip; print(ensurepip.__path__[0])"])
    wheels = list(Path(ensurepip).glob("_bundled/*.whl"))
    if not wheels:
        raise BuildError(f"{python} has no pip. Install it (the package python-pip).")
    return {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, wheels))}


def _install_checkers(folder: Path, requirements: Path) -> None:
    output_of([pythons.find_checker_python(), "-m", "venv", folder])
    output_of([folder / "bin/python", "-m", "pip", "install", "--requirement", requirements])
