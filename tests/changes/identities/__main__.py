"""Prints each trace that gives a wrong outcome, and then how many outcomes were compared.

Arguments: `optimized` or `assembled`; a family of `traces.py`, or a count of recordings; and
`unchanged` for RPython as it comes.
"""
import importlib
import sys

from tests.changes.identities import meaning, traces
from tests.changes.optimize import install


def main(stage_name, family, changed="changed"):
    stage = importlib.import_module("tests.changes.identities." + stage_name)
    install(stage.CHANGES if changed == "changed" else [])
    cases = traces.recordings(int(family)) if family.isdigit() else getattr(traces, family)()
    compared = 0
    for steps, tried in cases:
        outcome = stage.prepare(steps)
        for arguments in tried if outcome else []:
            try:
                expected = meaning.outcome(steps, meaning.results_of(steps), arguments)
            except meaning.Undefined:
                continue
            compared += 1
            if outcome(arguments) != expected:
                print(meaning.text_of(steps, "wrong for %r: %r, not %r\n" % (
                    arguments, outcome(arguments), expected)))
                break
    print("compared %d" % compared)


main(*sys.argv[1:])
