"""What frostlua adds to the C API, and its rules for hosts."""

import pytest

from tests.c_api.compiling import (
    LIBRARY, OUR_HEADERS, OUR_LIBRARY, PROGRAMS, compile_program, reference_flags)
from tests.support.interpreters import CHECKOUT, DROP_IN

# A leak of 100 bytes for each call, or of one state in three, would be more.
MAX_GROWTH_MEGABYTES = 32


@pytest.fixture(scope="module")
def host(native, tmp_path_factory):
    product = tmp_path_factory.mktemp("host") / "extended"
    return compile_program(PROGRAMS / "extended.c", product, *OUR_HEADERS, *OUR_LIBRARY)


def lines_of(host, scenario):
    return host.run(scenario).check().stdout.splitlines()


def test_every_write_respects_every_level(host):
    assert lines_of(host, "levels") == [
        "attempt to modify a readonly table",
        "attempt to modify an immutable object",
        "attempt to modify an immutable object",
        "attempt to modify a tstate",
        "__newindex",
        "true",
        "false\tattempt to modify an immutable object",
        'false\tattempt to make immutable an object of unsupported type "thread"',
        "false\t1\t2",
        'false\tattempt to seal an object of unsupported type "userdata"',
        "true"]


def test_mistakes_in_c_are_errors(host):
    assert lines_of(host, "mistakes") == [
        "too few values on the stack in a C API call",
        "invalid stack index 5 in a C API call",
        "table expected in a C API call",
        "too few values on the stack in a C API call",
        "too few values on the stack in a C API call",
        "cannot move values between independent states"]


def test_states_are_independent_and_the_jit_compiles_in_each(host):
    assert lines_of(host, "independent_states") == [
        "100000\t1", "400000\t1", "900000\t1", "910000"]


@pytest.mark.parametrize("scenario", ["memory_of_closed_states", "memory_of_calls"])
def test_memory_does_not_grow(host, scenario):
    # The size of the nursery follows the processor's cache, and the first threshold follows that.
    result = host.run(scenario, env={"PYPY_GC_NURSERY": "2MB"}).check()
    assert int(result.stdout) < MAX_GROWTH_MEGABYTES


def test_recursion_has_one_depth_whatever_the_stack_of_the_thread(host):
    assert min(map(int, lines_of(host, "take_turns"))) > 20000


def test_a_signal_handler_or_a_watchdog_stops_a_compiled_loop(host):
    assert lines_of(host, "asynchronous_hooks") == ["false\tstopped"] * 3


def test_the_example_host(native, tmp_path):
    examples = CHECKOUT / "examples"
    example = compile_program(examples / "host.c", tmp_path / "host", *OUR_HEADERS, *OUR_LIBRARY)
    assert example.run(examples / "shipping.lua").check().stdout.splitlines() == [
        "1000000 parcels cost 2655594000 cents",
        "a write from C: attempt to modify an immutable object"]


def test_luaopen_ujit_returns_the_library(host):
    assert lines_of(host, "opening_ujit") == ["opened: table function"]


def test_a_program_that_is_linked_to_the_reference_needs_no_relinking(native, tmp_path):
    program = compile_program(PROGRAMS / "drop_in.c", tmp_path / "program",
                              *reference_flags("--cflags"), *reference_flags("--libs"))
    (tmp_path / "liblua5.1.so.0").symlink_to(LIBRARY)
    assert program.run().check().stdout == "$Lua: nil\n"
    for env in [{"LD_PRELOAD": str(LIBRARY)}, {"LD_LIBRARY_PATH": str(tmp_path)},
                {"LD_LIBRARY_PATH": str(DROP_IN)}]:
        result = program.run(env=env).check()
        assert (result.stdout, result.stderr) == ("$fros table\n", "")


def test_a_module_can_start_threads_with_states_inside_the_command(native, tmp_path):
    compile_program(PROGRAMS / "workers.c", tmp_path / "workers.so", "-shared", "-fPIC",
                    *OUR_HEADERS)
    job = "meet() local n = 0 for i = 1, 1e6 do n = n + 1 end return n .. select(2, pcall(meet, 1))"
    result = native.run("-e", f"print(require 'workers'(3, '{job}'))", cwd=tmp_path).check()
    assert result.stdout == "\t".join(["1000000no arguments"] * 3) + "\n"


def test_the_example_server(native, tmp_path):
    source = CHECKOUT / "examples" / "server.c"
    server = compile_program(source, tmp_path / "server", *OUR_HEADERS, *OUR_LIBRARY)
    assert server.run("3", "20000").check().stdout.splitlines()[:-1] == [
        "refused: time limit exceeded", "refused: rule:1: attempt to modify an immutable object",
        "60000 requests, total 8604561"]


def test_the_command_shares_its_data_on_its_own_thread_only(native, tmp_path):
    compile_program(PROGRAMS / "tenants.c", tmp_path / "tenants.so", "-shared", "-fPIC",
                    *OUR_HEADERS)
    script = """local run, root = require 'tenants', {rate = function(n) return RATE * n end}
        RATE = 3
        local job = 'local root, n = ..., 0 for i = 1, 1e4 do n = n + root.rate(1) end return n'
        print(run(root, job), run(root, job, true), run(root, job), root.rate(2))"""
    result = native.run("-e", script, cwd=tmp_path).check()
    assert result.stdout == "30000\tnil\t30000\t6\n" and "for its own thread" in result.stderr
