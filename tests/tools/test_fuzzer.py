"""The fuzzer must notice faults. Here lua5.1, with a fault put into it, stands in for frostlua."""

import pytest

from tools.fuzzing import parser_runs, processes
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
