"""The linter, the type checker and the test runner. Each returns an exit status."""

import subprocess
from typing import List, Mapping, Optional, Sequence

from tools.building import system_packages, toolchain
from tools.building.commands import Command
from tools.building.installers import isolated_environment
from tools.building.locations import BUILDING, CHECKOUT, RPYTHON_SOURCES

# Python programs whose names do not end in .py are found by their first line.
_PYTHON3_SHEBANG = b"#!/usr/bin/env python3"


def lint() -> int:
    translator = toolchain.translator()
    python3_sources = [".", *_python3_scripts()]
    not_python3 = ",".join(f"./{name}" for name in (*RPYTHON_SOURCES, "build", "dist"))
    return max(
        _run([translator.python, "-m", "flake8", *RPYTHON_SOURCES], translator.environment()),
        _run([toolchain.checker_python(), "-m", "flake8", f"--extend-exclude={not_python3},.?*",
              *python3_sources]))


def typecheck() -> int:
    mypy: Command = [toolchain.checker_python(), "-m", "mypy"]
    return max(
        _run([*mypy, "--py2", "--config-file=setup.cfg", *RPYTHON_SOURCES]),
        _run([*mypy, "--config-file", BUILDING / "mypy-tools.ini", "--scripts-are-modules",
              "tools", *_python3_scripts()]))


def pytest(arguments: Sequence[str]) -> int:
    toolchain.translator()
    system_packages.require(system_packages.FOR_TESTS)
    return _run([toolchain.checker_python(), "-m", "pytest", *arguments])


def _python3_scripts() -> List[str]:
    return [str(path.relative_to(CHECKOUT)) for path in sorted((CHECKOUT / "tools").iterdir())
            if path.is_file() and not path.suffix
            and path.read_bytes().startswith(_PYTHON3_SHEBANG)]


def _run(command: Command, env: Optional[Mapping[str, str]] = None) -> int:
    return abs(subprocess.run(command, cwd=CHECKOUT, env=env or isolated_environment()).returncode)
