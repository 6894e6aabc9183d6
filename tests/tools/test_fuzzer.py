"""The fuzzer must notice faults. Here lua5.1, with a fault put into it, stands in for frostlua."""

import pytest

from tools.benchmarks.measure import Run
from tools.fuzzing import losses, parser_runs, processes
from tools.fuzzing.campaigns import compare_programs
from tools.fuzzing.comparison import compare
from tools.fuzzing.generator import generate
from tools.fuzzing.program import PRELUDE


@pytest.fixture
def faulty(tmp_path):
    """Makes an interpreter that first runs the given Lua, unless it is started with -joff."""
    def make(fault):
        (tmp_path / "fault.lua").write_text(fault)
        script = tmp_path / "faulty"
        script.write_text(f"""#!/bin/sh
            case $1 in -joff) exec lua5.1 - ;; -O*) set - - ;; esac
            LUA_INIT=@{tmp_path}/fault.lua exec lua5.1 "$@"
            """)
        script.chmod(0o755)
        return str(script)
    return make


def portable_seeds():
    return (seed for seed in range(200) if generate(seed).portable)


def test_a_seed_decides_the_program():
    assert generate(1).source() == generate(1).source()
    assert generate(1).body.text() != generate(2).body.text()


def test_a_wrong_result_is_found_and_shrunk(faulty):
    binary = faulty("math.abs = function(x) return x + 1 end")
    seed = next(seed for seed in portable_seeds() if compare(binary, generate(seed)).fault)
    (fault,) = compare_programs(binary, range(seed, seed + 1)).faults
    assert fault.description.startswith("the JIT differs from -joff: line ")
    shrunk = fault.text.split(PRELUDE)[1]
    assert "math.abs" in shrunk
    assert len(shrunk) < len(generate(seed).body.text()) / 2


def test_a_failed_exit_is_a_fault(faulty):
    verdict = compare(faulty("os.exit(3)"), generate(next(portable_seeds())))
    assert verdict.fault == "the JIT exits with status 3"


def test_a_hang_is_a_fault():
    assert processes.run(["lua5.1", "-"], b"while true do end", seconds=1).failure() == "hangs"


def run_of(seconds, megabytes=10):
    return Run(seconds, megabytes, "digest")


@pytest.mark.parametrize("compiled, interpreted, fault", [
    (run_of(2.09), run_of(1), None),
    (run_of(2.11), run_of(1), "the JIT is slower than -joff"),
    (run_of(0.09), run_of(0.001), None),
    (run_of(0.5, 40), run_of(1), None),
    (run_of(0.5, 41), run_of(1), "the JIT takes more memory than -joff"),
])
def test_what_counts_as_a_loss(compiled, interpreted, fault):
    assert losses.loss(compiled, interpreted) == fault


@pytest.mark.parametrize("times, fails", [([1], False), ([5, 5, 1], False), ([5, 5, 5], True)])
def test_a_loss_must_repeat(times, fails):
    pairs = iter([(run_of(seconds), run_of(1)) for seconds in times])
    assert bool(losses.confirmed_loss(lambda: next(pairs)).fault) == fails


def test_a_loss_is_reported_only_when_asked_for(faulty, monkeypatch):
    class Scripted:
        def measure(self, engine, case, folder):
            assert not any(word.startswith("-O") for word in engine)
            return run_of(1 if "-joff" in engine else 7)

    monkeypatch.setattr(losses, "STOPWATCH", Scripted())
    binary, seed = faulty(""), next(portable_seeds())
    assert not compare_programs(binary, range(seed, seed + 1)).faults
    (fault,) = compare_programs(binary, range(seed, seed + 1), finds_losses=True).faults
    assert fault.description == ("the JIT is slower than -joff: 7.00 s and 10 MB against "
                                 "1.00 s and 10 MB, at the default settings")
    assert fault.text == generate(seed).source()


@pytest.mark.parametrize("action, description", [
    ("os.execute('kill -SEGV $PPID')", "dies of SIGSEGV"),
    ("io.stderr:write('RPython traceback:') os.exit(1)", "ends in an RPython traceback"),
    ("os.exit(0)", "stops early"),
    ("return 0", "differs from lua5.1"),
])
def test_the_input_that_fails_is_found_among_others_and_shrunk(faulty, action, description):
    binary = faulty(f"""
        local real = tonumber
        function tonumber(text, ...)
          if string.find(text, "77") then {action} end
          return real(text, ...)
        end""")
    inputs = [(b"1", b"10"), (b"1277345", b"10"), (b"x", b"10"), (b"2", b"10")]
    outcomes = parser_runs.check(binary, "numeral", inputs)
    assert outcomes.faults == [(description, inputs[1])]
    assert outcomes.lines[3].startswith(b"+2|")
    assert parser_runs.shrink_input(binary, "numeral", description, inputs[1]) == (b"77", b"10")
