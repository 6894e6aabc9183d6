"""Memory or stack that runs out under `ulimit` is a Lua error, however often it happens."""

from dataclasses import replace

import pytest

HOGS = {
    "tables": "local list while true do list = {list} end",
    "array": "local t = {} for i = 1, math.huge do t[i] = i end",
    "hash": "local t = {} for i = 1, math.huge do t['key' .. i] = i end",
    "doubling": "local s = 'x' while true do s = s .. s end",
    "strings": "local t = {} for i = 1, math.huge do t[i] = ('x'):rep(50000 + i) end",
    "coroutines": """
        local t = {}
        for i = 1, math.huge do
          t[i] = coroutine.create(function() coroutine.yield() end)
          local ok, message = coroutine.resume(t[i])
          if not ok then error(message, 0) end
        end""",
}

TWICE = """
local function hog() %s end
print(pcall(hog))
print(pcall(hog))
print(coroutine.resume(coroutine.create(hog)))
print(#("x"):rep(1e7))
"""
CAUGHT = "false\tnot enough memory\n" * 3 + "10000000\n"


def with_limit(interpreter, limit):
    shell = ("bash", "-c", f'ulimit {limit} && exec "$@"', "-")
    return replace(interpreter, command=shell + interpreter.command, timeout=600)


def limited(interpreter, option, megabytes):
    return with_limit(interpreter, f"{option} {megabytes * 1024}")


@pytest.mark.parametrize("hog", HOGS)
def test_every_kind_of_object_can_exhaust_memory(native, hog):
    assert limited(native, "-v", 400).output(TWICE % HOGS[hog]) == CAUGHT


def test_in_two_gigabytes(native):
    assert limited(native, "-v", 2048).output(TWICE % HOGS["tables"]) == CAUGHT


def test_a_limit_on_data_counts_too(native):
    assert limited(native, "-d", 400).output(TWICE % HOGS["tables"]) == CAUGHT


def test_a_program_that_keeps_what_it_has_fails_again_and_again(native):
    source = """
        local function hog() while true do list = {list} end end
        for _ = 1, 30 do assert(select(2, pcall(hog)) == "not enough memory") end
        list = nil
        print(#("x"):rep(1e7))"""
    assert limited(native, "-v", 250).output(source) == "10000000\n"


def test_uncaught_it_ends_the_program_with_a_message(native):
    result = limited(native, "-v", 400).run_source(HOGS["tables"])
    assert result.status == 1 and result.stderr.endswith(": not enough memory\n")


def test_no_message_handler_runs(native):
    source = f"print(xpcall(function() {HOGS['doubling']} end, function() return 'handled' end))"
    assert limited(native, "-v", 250).output(source) == "false\tnot enough memory\n"


def test_the_heap_gets_about_half_of_the_address_space(native):
    source = """
        local kept = {}
        pcall(function() while true do kept[#kept + 1] = ("x"):rep(2^20) end end)
        print(#kept)"""
    assert 0.5 * 400 < int(limited(native, "-v", 400).output(source)) < 0.6 * 400


def test_the_depth_of_metamethods_does_not_depend_on_the_limit_of_the_stack(native):
    source = """
        local depth = 0
        local function descend(t) depth = depth + 1 return 1 + t.deeper end
        local endless = setmetatable({}, {__index = descend})
        assert(select(2, pcall(descend, endless)):find("stack overflow"))
        print(depth)"""
    interpreter = native.with_options("-joff")
    small, large = (int(limited(interpreter, "-s", megabytes).output(source))
                    for megabytes in [1, 8])
    assert small == large > 20000
