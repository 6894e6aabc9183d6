"""Each program in `luajit_hosts/` is linked to OpenResty's LuaJIT. It must print what the `.out`
file beside it holds, on that and on frostlua."""

import os
import re
from pathlib import Path

import pytest

from tests.c_api.compiling import (
    LIBRARY, OUR_HEADERS, OUR_LIBRARY, PROGRAMS, compile_program, output_of)
from tests.support.interpreters import DROP_IN, Interpreter
from tools.building import system_packages

FOLDER = Path(__file__).parent / "luajit_hosts"


@pytest.fixture(scope="module")
def luajit():
    [library] = system_packages.unpacked(system_packages.NGINX).rglob("libluajit-5.1.so.2")
    return library


@pytest.mark.parametrize("source", sorted(FOLDER.glob("*.c")), ids=lambda source: source.stem)
def test_host(native, luajit, source, tmp_path):
    host = compile_program(source, tmp_path / "host", *OUR_HEADERS, "-include", "luajit.h",
                           "-Wno-unused-value", "-rdynamic", luajit)
    for folder in [luajit.parent, DROP_IN]:
        result = host.run(cwd=tmp_path, env={"LD_LIBRARY_PATH": str(folder)}).check()
        assert result.stdout + result.stderr == source.with_suffix(".out").read_text(), folder


def test_every_function_of_luajit_is_there(native, luajit):
    ours, theirs = [set(re.findall(r" T (lua\w+)", output_of("nm", "--dynamic", library)))
                    for library in (LIBRARY, luajit)]
    assert ours > theirs > {"lua_resetthread"}


def test_a_module_for_lua_5_1_may_define_what_luajit_adds(tmp_path):
    (tmp_path / "module.c").write_text(
        "#include <lauxlib.h>\n#include <lualib.h>\n"
        "static int luaL_setfuncs(void) { return 0; }\nint f(void) { return luaL_setfuncs(); }\n")
    assert output_of("gcc", "-fsyntax-only", *OUR_HEADERS, tmp_path / "module.c") == ""


def test_mistakes_with_the_additions_are_errors(native, tmp_path):
    host = compile_program(PROGRAMS / "luajit_mistakes.c", tmp_path / "host", *OUR_HEADERS,
                           *OUR_LIBRARY)
    assert host.run().check().stdout.splitlines() == [
        "cannot reset a thread that is running, or is of another state",
        "upvalue of a Lua function expected in a C API call",
        "invalid stack index 5 in a C API call", "1 %x", "1 ?"]


@pytest.mark.parametrize("name, kind_of_jit", [("luajit", "table"), ("lua5.1", "nil")])
def test_the_name_of_the_command_decides_for_children_and_further_states(
        native, tmp_path, name, kind_of_jit):
    compile_program(PROGRAMS / "workers.c", tmp_path / "workers.so", "-shared", "-fPIC",
                    *OUR_HEADERS)
    source = """print(type(ujit), type(jit), require "workers"(1, "return type(jit)"))
        io.stdout:flush()
        for _, child in ipairs{ arg[-1], "luajit", "lua5.1" } do
          os.execute(child .. " -e 'print(type(ujit), type(jit))'")
        end"""
    result = Interpreter(name, ("env", name)).run(
        "-", stdin=source, cwd=tmp_path, env={"PATH": f"{DROP_IN}:{os.environ['PATH']}"}).check()
    assert result.stdout.split() == ["table", kind_of_jit, kind_of_jit, "table", kind_of_jit,
                                     "table", "table", "table", "nil"]


def test_each_command_gives_its_version_as_tools_expect(native):
    assert output_of(DROP_IN / "luajit", "-v").startswith("LuaJIT 2.1.0 (frostlua")
    assert Interpreter("", (str(DROP_IN / "lua5.1"),)).run("-v").stderr.startswith("Lua 5.1 ")
