"""The interpreters as fixtures. A test that needs the binary gets the mark `native`."""

from functools import partial

import pytest

from tests.support.compiled import compile_and_run
from tests.support.interpreters import (
    JIT, MODES, NATIVE_BINARY, REFERENCE, REPEATABLE_JIT, UNTRANSLATED)


@pytest.fixture(scope="session")
def native():
    """The binary, with its JIT on."""
    if not NATIVE_BINARY.exists():
        pytest.fail(f"there is no {NATIVE_BINARY}: run `make`, or set FROSTLUA", pytrace=False)
    return JIT


@pytest.fixture(scope="session")
def repeatable(native):
    """The binary, for a test of what it compiles. That depends on no clock here."""
    return REPEATABLE_JIT


@pytest.fixture(scope="session")
def jit(native):
    """`jit(source, *options)` gives the program's traces; see `support/compiled.py`."""
    return partial(compile_and_run, native)


@pytest.fixture(params=MODES, ids=lambda mode: mode.name)
def lua(request):
    """frostlua untranslated, with the JIT and with -joff, in turn."""
    if request.param is not UNTRANSLATED:
        request.getfixturevalue("native")
    return request.param


@pytest.fixture(scope="session")
def reference():
    """lua5.1, the authority on what a program does."""
    return REFERENCE


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if "native" in item.fixturenames or parameters.get("lua", UNTRANSLATED) is not UNTRANSLATED:
            item.add_marker(pytest.mark.native)


def _fail_if_skipped(report):
    """A skip would hide a missing dependency behind a green run."""
    if report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"tests may not be skipped ({report.longrepr[2]})"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))
