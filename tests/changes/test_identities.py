"""The optimizer and the back end keep every result, also for NaN, -0 and integers that wrap."""

import os
from pathlib import Path

import pytest

from tests.changes.translator import run_python2

PYPY_CHECKOUT = Path(os.environ["RPYTHON"]) if os.environ.get("RPYTHON") else None


def wrong_traces(*arguments):
    result = run_python2("-m", "tests.changes.identities", *arguments, pypy_checkout=PYPY_CHECKOUT)
    assert result.returncode == 0, result.stderr[-2000:]
    *wrong, count = result.stdout.split("\n\n")
    assert int(count.split()[-1]) > 1000
    return wrong


@pytest.mark.parametrize("family", ["single_operations", "pairs_of_comparisons", "chains", "1000"])
def test_the_optimizer_keeps_results(family):
    assert wrong_traces("optimized", family) == []


@pytest.mark.parametrize("family", ["single_operations", "guarded_comparisons", "100"])
def test_machine_code_gives_the_results(family):
    assert wrong_traces("assembled", family) == []


@pytest.mark.parametrize("family, operation", [
    ("single_operations", "float_mul(f0, -1.0)"), ("pairs_of_comparisons", "float_le(f0, f1)")])
def test_rpython_alone_does_not(family, operation):
    assert any(operation in trace for trace in wrong_traces("optimized", family, "unchanged"))
