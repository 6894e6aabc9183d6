"""Libraries in pure Lua, as Debian installs them, give what they give on lua5.1."""

import re

import pytest

from tests.support.interpreters import EAGER_JIT, MODES

PROGRAMS = {
    "dkjson": r'''
        local json = require "dkjson"
        local text = [=[{"name": "caf\u00e9 \ud83d\ude00", "sizes": [1, -2.5, 1e21, 0.1],
                         "nested": {"deep": [[], {}, null, true]}, "quote": "a\"b\n"}]=]
        local value = assert(json.decode(text, 1, json.null))
        print(json.encode(value, {indent = true, keyorder = {"name", "sizes", "nested", "quote"}}))
        print(json.decode('{"open": [1, 2'))
        print(pcall(json.encode, {print}))
    ''',
    "markdown": r'''
        local markdown = require "markdown"
        print((markdown == true and _G.markdown or markdown)(table.concat({
          "Title", "=====", "", "Some *emphasis*, **strength**, `code` & a [link][id].", "",
          "* one", "* two", "    1. inner", "", "> quoted", "> text", "", "    local x = a < b",
          "", "---", "", '[id]: /target "A title"'}, "\n")))
    ''',
    "argparse": r'''
        local parser = require "argparse" ("tool", "Does things.")
        parser:argument("input", "Input file.")
        parser:option("-n --count", "How many.", "1"):convert(tonumber)
        parser:option("-I --include", "Folders."):count("*")
        parser:flag("-v --verbose"):count("0-2")
        local parsed = parser:parse{"in.txt", "-vv", "--count=3", "-Ia", "-I", "b"}
        print(parsed.input, parsed.count, parsed.verbose, unpack(parsed.include))
        print(parser:get_help())
        print(parser:pparse{"in.txt", "--cuont", "2"})
        parser:parse{}
    ''',
    "inspect": r'''
        local inspect = require "inspect"
        local value = {1, 2.5, "a\0\n'b", nested = {f = print, [true] = false, ["a b"] = {}}}
        value.self = value
        print(inspect(setmetatable(value, {__index = value.nested})))
        print(inspect(value, {depth = 1}))
    ''',
    "luaunit": r'''
        local unit = require "luaunit"
        TestThings = {}
        function TestThings:setUp() self.list = {1, 2, 3} end
        function TestThings:testPasses() unit.assertItemsEquals(self.list, {3, 2, 1}) end
        function TestThings:testFails() unit.assertEquals(self.list, {1, 2, 4}) end
        function TestThings:testBreaks() return self.missing.field end
        function TestThings:testMessage() unit.assertErrorMsgContains("boom", error, "boom") end
        os.exit(unit.LuaUnit.run("--verbose"))
    ''',
}


def without_times(text):
    return re.sub(r"Started on .*|in [\d.]+ seconds", "", text)


@pytest.mark.parametrize("lua", [*MODES, EAGER_JIT], ids=lambda mode: mode.name, indirect=True)
@pytest.mark.parametrize("library", PROGRAMS)
def test_same_output_as_reference(lua, reference, library):
    expected = reference.run_source(PROGRAMS[library])
    assert expected.stdout and "stack traceback" not in expected.stderr
    actual = lua.run_source(PROGRAMS[library])
    assert without_times(actual.stdout) == without_times(expected.stdout)
    assert (actual.stderr, actual.status) == (expected.stderr, expected.status)
