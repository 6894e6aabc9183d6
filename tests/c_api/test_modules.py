"""Compiled modules as Debian builds them for Lua 5.1, and the programs that use them."""

import re
import shutil

import pytest

from tests.c_api.compiling import OUR_HEADERS, PROGRAMS, compile_program
from tests.support.interpreters import EAGER_JIT, JIT, JIT_OFF

MODULE_PROGRAMS = sorted((PROGRAMS / "modules").glob("*.lua"))


@pytest.fixture(params=[JIT, EAGER_JIT, JIT_OFF], ids=lambda mode: mode.name)
def binary(request, native):
    return request.param


@pytest.mark.parametrize("program", MODULE_PROGRAMS, ids=lambda path: path.stem)
def test_a_module_does_what_it_does_on_the_reference(binary, reference, program):
    source = program.read_text()
    assert binary.output(source) == reference.output(source) != ""


def test_luacheck_over_penlight(binary, reference):
    penlight = reference.output("""
        require "pl.utils"
        print((debug.getinfo(require("pl.utils").split).source:match("@(.*)/")))""").strip()
    ours, theirs = (lua.run(shutil.which("luacheck"), "--no-config", "--no-color", "--std=min",
                            penlight, timeout=300) for lua in (binary, reference))
    assert re.search(r"Total: [1-9]\d* warnings / 0 errors in \d\d files", theirs.stdout)
    assert ours == theirs


SPECIFICATION = """
describe("a stack", function()
  local stack
  before_each(function() stack = {1, 2} end)
  it("pops", function() assert.are.equal(2, table.remove(stack)) end)
  it("compares deeply", function() assert.are.same({1, 3}, stack) end)
  it("reports errors", function() return stack.missing.field end)
  it("expects errors", function() assert.has_error(function() error("boom") end, "boom") end)
  it("spies", function()
    local watched = spy.on(table, "concat")
    table.concat(stack, ",")
    assert.spy(watched).was.called_with({1, 2}, ",")
    watched:revert()
  end)
  pending("grows")
  insulate("in private", function()
    it("sets a global", function() _G.leak = true assert.is_true(leak) end)
  end)
  it("sees no leak", function() assert.is_nil(leak) end)
end)
"""


@pytest.mark.parametrize("style", ["TAP", "plainTerminal"])
def test_busted(binary, reference, style, tmp_path):
    (tmp_path / "stack_spec.lua").write_text(SPECIFICATION)
    ours, theirs = (lua.run(shutil.which("busted"), "--output", style, "stack_spec.lua",
                            cwd=tmp_path) for lua in (binary, reference))
    assert "attempt to index field 'missing'" in theirs.stdout
    varying = re.compile(r"[\d.]+ seconds|0x\w+")
    assert varying.sub("", ours.stdout) == varying.sub("", theirs.stdout)
    assert (ours.stderr, ours.status) == (theirs.stderr, theirs.status)


def test_a_module_that_is_filled_field_by_field_is_constant_and_its_objects_are_not(jit, tmp_path):
    compile_program(PROGRAMS / "loose_module.c", tmp_path / "loose.so", "-shared", "-fPIC",
                    *OUR_HEADERS)
    run = jit(f"""
        local loose, sum = package.loadlib("{tmp_path}/loose.so", "luaopen_loose")(), 0
        local function use()
          for i = 1, N do
            sum = sum + loose.CODE_99  --> module
            loose.new().method()
          end
        end
        use()
        loose.CODE_99 = 1
        print(sum, loose.CODE_99, loose.step())""")
    assert run.outcomes("module") == {"loose.CODE_99": "watched"}
    assert run.bridges == []
