"""--snapshot-metatables. `tests/lua/immutability/` tests the rest of the model."""

LATE_METHOD = """
local class = {}
local object = setmetatable({}, class)
class.__index = {late = true}
print(type(getmetatable(object)), object.late, setmetatable({}, class).late)
print(getmetatable(setmetatable({}, {})) == getmetatable(object))
debug.setmetatable(object, class)
print(type(getmetatable(object)), getmetatable(setmetatable(object, nil)))
local proxy = newproxy()
debug.setmetatable(proxy, class)
print(type(getmetatable(proxy)))
"""


def test_metatables_stay_live_by_default(lua):
    assert lua.output(LATE_METHOD) == "table\ttrue\ttrue\nfalse\ntable\tnil\ntable\n"


def test_the_option_stores_snapshots_of_the_metatables_of_tables(lua):
    output = lua.with_options("--snapshot-metatables").output(LATE_METHOD)
    assert output == "tstate\tnil\ttrue\ntrue\ntstate\tnil\ntable\n"


def test_compiled_code_takes_a_new_snapshot_when_the_metatable_changes(native):
    source = """
        local class, total = {__index = {n = 1}}, 0
        local first = setmetatable({}, class)
        for i = 1, 20000 do
          if i == 15001 then class.__index = {n = 2} end
          total = total + setmetatable({}, class).n + first.n
        end
        print(total)
    """
    assert native.with_options("--snapshot-metatables").output(source) == "45000\n"
