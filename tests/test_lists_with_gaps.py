"""Where lua5.1 and LuaJIT agree on `#t` or on the order of integer keys, frostlua does too."""

import pytest

from tests.support.interpreters import LUA_TESTS, UNTRANSLATED, Interpreter

PROGRAM = LUA_TESTS / "support/lists_with_gaps.lua"
LUAJIT = Interpreter("luajit", ("luajit", "-joff"))
LENGTH, ORDER = 1, 2

# For each family of cases, its scale untranslated and in a binary.
SCALES = {
    "fills": (5, 12), "constructors": (3, 8), "sequences": (2, 4), "operations": (20, 5000),
    "long": (4, 1000), "objects": (4, 8), "weak": (4, 8),
}


def cases(interpreter, family, scale):
    output = interpreter.run(PROGRAM, family, str(scale)).check().stdout
    return [line.split("\t") for line in output.splitlines()]


def is_ascending(order):
    keys = [int(key) for key in order.split()]
    return keys == sorted(keys)


@pytest.mark.parametrize("family", SCALES)
def test_agrees_where_the_peers_do(lua, reference, family):
    scale = SCALES[family][lua is not UNTRANSLATED]
    ours, first, second = (cases(each, family, scale) for each in (lua, reference, LUAJIT))
    assert len(ours) == len(first) == len(second)
    for column in (LENGTH, ORDER):
        agreed = [(case, expected) for case, expected, other in zip(ours, first, second)
                  if expected[column] == other[column]]
        if column == ORDER and family in ("constructors", "objects", "weak"):
            # Any other order is an accident of hashing, which LuaJIT varies from run to run.
            agreed = [pair for pair in agreed if is_ascending(pair[1][ORDER])]
        assert agreed
        assert [pair for pair in agreed if pair[0][column] != pair[1][column]][:5] == []
