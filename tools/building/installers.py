"""Installing from PyPI and conda-forge, starting from nothing but the Python that runs this."""

import os
import sys
from pathlib import Path
from typing import Dict, Optional

from tools.building import system_packages
from tools.building.commands import Command, output_of
from tools.building.errors import advising
from tools.building.locations import BUILDING, PINS


def isolated_environment() -> Dict[str, str]:
    """Without the caller's Python settings, such as the path by which pip isolates a build."""
    inherited = {name: value for name, value in os.environ.items()
                 if name not in ("PYTHONPATH", "PYTHONHOME")}
    return {**inherited, "PYTHONNOUSERSITE": "1"}


def pip_install(python: Path, requirements: Path, *options: str,
                pip_folder: Optional[Path] = None) -> None:
    """pip's own settings choose the index, but not where the packages go."""
    environment = {name: value for name, value in isolated_environment().items()
                   if name not in ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT")}
    environment.update(PIP_USER="0", PIP_REQUIRE_VIRTUALENV="0", PIP_DISABLE_PIP_VERSION_CHECK="1",
                       PIP_NO_PYTHON_VERSION_WARNING="1", PYTHONPATH=str(pip_folder or ""))
    with advising(f"The packages in {requirements} are missing. If PyPI is out of reach, name a "
                  "mirror or a folder that holds them:\n"
                  "    PIP_INDEX_URL=URL make\n"
                  "    PIP_NO_INDEX=1 PIP_FIND_LINKS=FOLDER make"):
        output_of([python, "-m", "pip", "install", "--quiet", "--no-deps", *options,
                   "--requirement", requirements], environment)


class Installer:
    """A virtual environment in a scratch folder, so that the system's Python stays as it is."""

    def __init__(self, scratch: Path) -> None:
        system_packages.require(system_packages.FOR_SETUP)
        self._scratch = scratch
        self._python = scratch / "venv" / "bin" / "python"
        output_of([sys.executable, "-m", "venv", scratch / "venv"], isolated_environment())

    def install_from_conda_forge(self, specs: Path, prefix: Path, advice: str) -> None:
        pip_install(self._python, PINS / "rattler.txt", "--only-binary=:all:")
        command: Command = [
            self._python, "-I", BUILDING / "run_rattler.py", prefix, self._scratch / "conda",
            *(line for line in specs.read_text().splitlines() if not line.startswith("#"))]
        with advising(advice):
            output_of(command)

    def install_for_python2(self, python2: Path, pins: Path, target: Path) -> None:
        """A Python 2.7 may have no pip, or one that is too old, so it is lent one."""
        lent = self._scratch / "pip"
        pip_install(self._python, pins / "pip.txt", f"--target={lent}", "--no-compile")
        pip_install(python2, pins / "requirements.txt", f"--target={target}", pip_folder=lent)
