"""Set-up: what it keeps apart, and what it says when it fails. Nothing here uses the network."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.changes.translator import run_python2
from tests.support.interpreters import CHECKOUT, UNTRANSLATED, environment
from tools.building import installers, system_packages, toolchain
from tools.building.errors import BuildError


def failure_of_make(*arguments, **variables):
    done = subprocess.run(["make", *arguments], cwd=CHECKOUT, capture_output=True, text=True,
                          env=environment({"MAKEFLAGS": "", **variables}))
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.fixture
def installations(tmp_path, monkeypatch):
    """An empty cache, a copy of the pins, and the folders into which the checkers were put."""
    folders = []

    def install(folder, pins, installer):
        assert list(folder.iterdir()) == []
        folders.append(folder)
        (folder / "packages").mkdir()
        if os.environ.get("INTERRUPTED"):
            raise KeyboardInterrupt
        return sys.executable

    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(toolchain, "PINS", shutil.copytree(toolchain.PINS, tmp_path / "pins"))
    monkeypatch.setattr(toolchain, "Installer", lambda scratch: None)
    monkeypatch.setattr(toolchain, "_install_checkers", install)
    return folders


@pytest.mark.parametrize("pins", ["conda.txt", "requirements.txt"])
def test_other_pins_leave_an_installation_in_place(installations, pins):
    first = toolchain.checker_python()
    assert toolchain.checker_python() == first
    (toolchain.PINS / "checkers" / pins).write_text("other==1\n")
    second = toolchain.checker_python()

    assert installations == [first.parent, second.parent]
    assert first != second and first.exists()


def test_an_interrupted_installation_starts_again(installations, monkeypatch):
    monkeypatch.setenv("INTERRUPTED", "1")
    with pytest.raises(KeyboardInterrupt):
        toolchain.checker_python()
    monkeypatch.delenv("INTERRUPTED")

    assert installations[0] == toolchain.checker_python().parent
    assert len(installations) == 2


def test_the_untranslated_script_finds_the_translator_without_python_3():
    toolchain.translator()
    assert UNTRANSLATED.output("print(1 + 1)", env={"PYTHON": "false"}) == "2\n"


def test_the_translator_ignores_the_callers_python_settings(tmp_path, monkeypatch):
    (tmp_path / "rpython.py").write_text("raise SystemExit('the wrong one')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTHONHOME", sys.prefix)
    assert run_python2("-c", "import rpython; print(rpython.__name__)").stdout == "rpython\n"


def test_the_translator_finds_the_libffi_whose_headers_it_reads():
    found = run_python2("-c", "import ctypes.util; print(ctypes.util.find_library('ffi'))").stdout
    assert found.startswith("libffi.so.")


@pytest.mark.parametrize("python", ["absent-python", "older"])
def test_a_missing_or_old_python_3_is_named(python):
    if python == "older":
        python = toolchain.translator().python
    message = failure_of_make("lint", f"PYTHON={python}")
    assert f"`{python}` is missing or older than 3.9" in message
    assert "apt-get install python3" in message


@pytest.mark.parametrize("python2, cause", [
    ("absent-python", "cannot run absent-python"), (sys.executable, "it is 3.")],
    ids=["absent", "python3"])
def test_a_wrong_python2_is_named(python2, cause, tmp_path):
    message = failure_of_make("annotate", f"PYTHON2={python2}", FROSTLUA_CACHE=str(tmp_path))
    assert cause in message
    assert f"PYTHON2={python2} is no Python 2.7" in message
    assert "    make PYTHON2=\n" in message


def test_packages_that_pip_cannot_find_are_named(tmp_path):
    message = failure_of_make("annotate", "PYTHON2=", FROSTLUA_CACHE=str(tmp_path),
                              PIP_NO_INDEX="1", PIP_FIND_LINKS=str(tmp_path))
    assert "py-rattler" in message
    assert "PIP_FIND_LINKS=FOLDER make" in message


def test_a_failure_of_conda_forge_names_the_way_around_it(tmp_path, monkeypatch):
    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    monkeypatch.delenv("PYTHON2", raising=False)
    # Without py-rattler, the step that uses it fails.
    monkeypatch.setattr(installers, "pip_install", lambda *arguments: None)
    with pytest.raises(BuildError, match=r"(?s)rattler.*Python 2.7 is missing.*make PYTHON2=/"):
        toolchain.translator()


def test_system_packages_that_cannot_be_installed_are_named(monkeypatch):
    monkeypatch.setattr(system_packages.shutil, "which", lambda name: None)
    with pytest.raises(BuildError, match="apt-get install absent\n"):
        system_packages.require({"present": ["true"], "absent": ["false"]})
