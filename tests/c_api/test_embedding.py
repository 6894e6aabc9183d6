"""What frostlua adds to the C API, and its rules for hosts."""

import re
import signal

import pytest

from tests.c_api.compiling import OUR_HEADERS, OUR_LIBRARY, PROGRAMS, compile_program
from tests.support.interpreters import CHECKOUT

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


def test_states_are_independent(host):
    assert lines_of(host, "independent_states") == ["100000", "400000", "900000", "910000"]


def test_the_jit_compiles_in_each_state(host, tmp_path):
    log = tmp_path / "log"
    host.run("independent_states", env={"PYPYLOG": f"jit-log-opt:{log}"}).check()
    compiled = set(re.findall(r"^# Loop \d+ \((state\d):", log.read_text(), re.MULTILINE))
    assert compiled == {"state0", "state1", "state2"}


@pytest.mark.parametrize("scenario", ["memory_of_closed_states", "memory_of_calls"])
def test_memory_does_not_grow(host, scenario):
    # The size of the nursery follows the processor's cache, and the first threshold follows that.
    result = host.run(scenario, env={"PYPY_GC_NURSERY": "2MB"}).check()
    assert int(result.stdout) < MAX_GROWTH_MEGABYTES


def test_custom_allocators_are_refused(host):
    result = host.run("custom_allocators").check()
    assert result.stdout.splitlines() == [
        "lua_newstate(never_allocate, NULL) == NULL = 1",
        "lua_cpcall(L, set_allocator, NULL): 'frostlua cannot use a custom allocator'"]
    assert result.stderr == "frostlua: cannot use a custom allocator; call luaL_newstate\n"


def test_a_second_thread_is_refused(host, tmp_path):
    result = host.run("second_thread", cwd=tmp_path)
    assert result.stdout == "luaL_newstate() == NULL = 1\n"
    assert result.stderr.splitlines() == [
        "frostlua: cannot make a state while another thread has one open",
        "frostlua: lua_pushnil was called from a thread that does not own the open states"]
    assert result.status == -signal.SIGABRT


def test_threads_take_turns_and_recursion_follows_their_stacks(host):
    small, large, small_again, main = map(int, lines_of(host, "take_turns"))
    assert min(large, main) > 4 * max(small, small_again)
    assert min(small, small_again) > 300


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
