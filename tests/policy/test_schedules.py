"""What a residual has earned towards its machine code, and when it has spent that."""

import textwrap

from tests.changes.translator import run_python2

PRELUDE = """
from jit.specialize.schedules import ASIDE, RUNS_BEFORE_TRACE, TRACED, Schedule

class Code(object):
    instructions, test_count, call_count = [0] * 2000, 500, 0

    class origins(object):
        class counter(object):
            stop = staticmethod(lambda: None)

def set_aside(runs, inherited_runs=0):
    schedule = Schedule(Code, False)
    schedule.original, schedule.interpreted, schedule.traced = 3000.0, 5000.0, 1000.0
    schedule.settle(ASIDE)
    schedule.runs, schedule.inherited_runs = runs, inherited_runs
    return schedule
"""


def printed_by(source):
    result = run_python2("-c", PRELUDE + textwrap.dedent(source))
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


def test_runs_without_the_residual_do_not_make_its_machine_code():
    assert printed_by("""
        schedule = set_aside(50000)
        schedule.settle(TRACED)
        for runs in (RUNS_BEFORE_TRACE - 1, 1):
            schedule.runs += runs
            print schedule.has_machine_code(), schedule.unspent_runs() > 50000
        """) == ["False", "True", "True", "False"]


def test_a_residual_that_is_made_again_need_not_earn_the_same_runs_again():
    assert printed_by("""
        print set_aside(0)._runs_to_repay(True) - set_aside(0, 700)._runs_to_repay(True)
        print set_aside(30, 700).unspent_runs()
        """) == ["700", "730"]
