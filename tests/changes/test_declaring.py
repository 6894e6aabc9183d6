"""A change to RPython must stop the build when it no longer fits."""

import textwrap

import pytest

from tests.changes.translator import run_python2

PRELUDE = """
from toolchain.changes import *

class Tracer(object):
    def record(self):
        return "recorded"
"""


def run_in_translator(source):
    return run_python2("-c", PRELUDE + textwrap.dedent(source))


def subclass_with(member):
    return f"import __main__\nclass Own(Tracer):\n    {member}\nreplace_by_subclass(__main__, Own)"


def test_a_subclass_takes_the_name_of_its_base():
    source = subclass_with("def record(self): return 'own'") + "\nprint(Tracer().record())"
    assert run_in_translator(source).stdout == "own\n"


def test_a_change_waits_for_the_call_and_reaches_the_original():
    assert run_in_translator("""
        @change
        def shout():
            "Louder."
            quiet = original(Tracer, "record")

            @replaces(Tracer)
            def record(tracer):
                return quiet(tracer).upper()

        print(Tracer().record())
        make_all()
        print(Tracer().record())
    """).stdout == "recorded\nRECORDED\n"


@pytest.mark.parametrize("source, message", [
    ("original(Tracer, 'forget')", "Tracer.forget is gone"),
    ("replace(Tracer, 'forget', None)", "Tracer.forget is gone"),
    ("replace(Tracer, 'record', 1); replace(Tracer, 'record', 2)", "record is changed twice"),
    ("replace_item({}, 'size', 1)", "the item 'size' is gone"),
    ("add(Tracer, 'record', None)", "Tracer.record exists already"),
    (subclass_with("def forget(self): pass"), "Tracer.forget is gone"),
    (subclass_with("record = None"), "Tracer.record exists already"),
    (subclass_with("record = new(lambda self: 1)"), "Tracer.record exists already"),
    ("change(lambda: None)", "does not say what it changes and why"),
])
def test_a_change_that_does_not_fit(source, message):
    result = run_in_translator(source)
    assert result.returncode == 1 and message in result.stderr


def test_every_change_fits_the_default_toolchain():
    result = run_in_translator("import toolchain; toolchain.install(has_jit=True)")
    assert result.returncode == 0, result.stderr
