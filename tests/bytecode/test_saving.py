"""`-b`, and modules that are linked into a program or a library."""

import subprocess

import pytest

from tests.bytecode.conftest import Compiler
from tests.c_api.compiling import OUR_HEADERS, OUR_LIBRARY, compile_program

HOST = """
    #include <lauxlib.h>
    #include <lualib.h>
    const char luaJIT_BC_broken[] = "\\33LJ\\2\\2\\177";
    int main(int count, char **words) {
        lua_State *L = luaL_newstate();
        luaL_openlibs(L);
        return luaL_dostring(L, words[1]);
    }"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "answer.lua").write_text("return {name = ..., fail = function() error('x') end}")
    return tmp_path


def test_it_saves_a_dump(lua, folder):
    lua.run("-bg", "-F", "shown.lua", "answer.lua", "saved.lua", cwd=folder).check()
    source = "print(pcall(require('saved').fail))"
    assert lua.run("-e", source, cwd=folder).stdout == "false\tshown.lua:1: x\n"
    saved = lua.run("-b", "-e", "print(1)", "-").check().stdout
    assert saved.startswith("\x1bLuaFrost") and lua.output(saved) == "1\n"
    assert lua.output(lua.run("-b", "-", "-", stdin=Compiler("luajit")("print(2)")).stdout) == "2\n"


def test_a_program_saves_with_jit_bcsave(lua, folder):
    source = """require("jit.bcsave").start("-s", "answer.lua", "saved.lua")
                print(io.open("saved.lua"):read(1):byte(), require("saved").name)"""
    assert lua.run("--luajit", "-e", source, cwd=folder).check().stdout == "27\tsaved\n"


@pytest.mark.parametrize("words, message", [
    (["answer.lua"], "usage: -b[options] input output"),
    (["-q", "answer.lua", "old"], "usage: -b[options] input output"),
    (["-t", "zip", "answer.lua", "old"], "unknown file type 'zip'"),
    (["-tc", "answer.lua", "old"], "usage: -b[options] input output"),
    (["-t", "c", "-e", "", "old"], "cannot derive module name"),
    (["-t", "o", "-a", "mips", "answer.lua", "old"], "cannot write an object file for mips"),
    (["-e", "x =", "old"], "unexpected symbol near '<eof>'"),
    (["missing.lua", "old"], "cannot open missing.lua"),
    (["answer.lua", "/dev/full"], "cannot write /dev/full"),
])
def test_a_failure_is_explained_and_loses_nothing(lua, folder, words, message):
    (folder / "old").write_text("kept")
    result = lua.run("-b", *words, cwd=folder)
    assert result.status == 1 and message in result.stderr
    assert (folder / "old").read_text() == "kept"


def test_require_finds_what_is_linked_in(native, folder):
    native.run("-b", "answer.lua", "ours.o", cwd=folder).check()
    native.run("-b", "-n", "in.c", "answer.lua", "ours.c", cwd=folder).check()
    subprocess.run(["luajit", "-b", "-n", "theirs", "answer.lua", "theirs.o"], cwd=folder,
                   check=True)
    (folder / "host.c").write_text(HOST)
    linked = [str(folder / name) for name in ["ours.o", "ours.c", "theirs.o"]]
    host = compile_program(folder / "host.c", folder / "host", "-rdynamic", *linked,
                           *OUR_HEADERS, *OUR_LIBRARY)
    source = """print(require("answer").name, require("in.c").name, require("theirs").name)
                print(select(2, pcall(require, "broken")))"""
    assert host.run(source).check().stdout == (
        "answer\tin.c\ttheirs\nerror loading module 'broken' from symbol 'luaJIT_BC_broken':\n"
        "\tbroken: unexpected end in precompiled chunk\n")


def test_require_finds_what_a_library_holds(native, folder):
    native.run("-b", "-n", "bundle.part", "answer.lua", "part.c", cwd=folder).check()
    compile_program(folder / "part.c", folder / "bundle.so", "-shared", "-fPIC")
    source = "print(require('bundle.part').name)"
    assert native.run("-e", source, cwd=folder).stdout == "bundle.part\n"


def test_a_header_has_the_size(native, folder):
    native.run("-b", "answer.lua", "answer.h", cwd=folder).check()
    (folder / "host.c").write_text("""
        #include <lauxlib.h>
        #include "answer.h"
        int main(void) {
            return luaL_loadbuffer(
                luaL_newstate(), (const char *)luaJIT_BC_answer, luaJIT_BC_answer_SIZE, "");
        }""")
    assert compile_program(
        folder / "host.c", folder / "host", *OUR_HEADERS, *OUR_LIBRARY).run().status == 0
