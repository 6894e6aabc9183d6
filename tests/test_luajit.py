"""`--luajit`, with `luajit` as the authority."""

import pytest

from tests.c_api.compiling import OUR_HEADERS, OUR_LIBRARY, compile_program
from tests.support.interpreters import CHECKOUT, Interpreter

LUAJIT = Interpreter("luajit", ("luajit",))
PROGRAMS = CHECKOUT / "tests/luajit_programs"


@pytest.mark.parametrize("name", sorted(path.name for path in PROGRAMS.glob("*.lua")))
def test_a_program_does_what_it_does_on_luajit(lua, name):
    expected = LUAJIT.run(name, cwd=PROGRAMS)
    assert expected.stdout and not expected.stderr
    assert lua.run("--luajit", name, cwd=PROGRAMS) == expected


def test_without_the_flag_lua_5_1_decides(lua, reference):
    source = """
        print(("a g"):gsub("%g", "x"), coroutine.isyieldable, debug.upvalueid, debug.upvaluejoin)
        print(pcall(io.read, "*L"), pcall(string.format, "%s", nil), math.log(8, 2), math.random(9))
        print(({false, [1] = true})[1], ("%.0f"):format(0.5), (pcall(require, "jit.util")))
        kept = newproxy(true)
        getmetatable(kept).__gc = function() print("finalized") end
        os.exit(0, true)"""
    assert lua.output(source) == reference.output(source)


def test_string_buffer_needs_no_flag(lua):
    source = "print(require('string.buffer').new():putf('%s', true):put(1):get())"
    assert lua.output(source) == "true1\n"


def test_a_forged_size_takes_no_memory(lua):
    source = r"print(pcall(require('string.buffer').decode, '\12\255\255\255\255\255\1'))"
    assert lua.output(source) == "false\tunexpected end of buffer\n"


def test_the_sandbox_follows_the_flag_and_gains_nothing_else(lua):
    source = "print(('%s'):format(nil), math.log(8, 2), ('a'):find('%g'), jit, debug, require)"
    assert lua.run("--luajit", "--sandbox", "-e", source).stdout == "nil\t3\t1\tnil\tnil\tnil\n"


def test_the_flag_defines_jit(lua):
    probe = "print(jit.version:match('^LuaJIT 2%.1'), jit.version_num, jit == require 'jit')"
    assert lua.run("--luajit", "-e", probe).stdout == "LuaJIT 2.1\t20100\ttrue\n"
    assert lua.run("-e", "print(jit, require('jit').version_num)").stdout == "nil\tnil\n"


def test_the_environment_stands_for_the_flag(lua):
    for setting, expected in [("1", "table\n"), ("0", "nil\n"), ("", "nil\n")]:
        result = lua.run("-e", "print(type(jit))", env={"FROSTLUA_LUAJIT": setting})
        assert result.stdout == expected


def test_joining_replaces_an_upvalue_that_compiled_code_took_for_a_constant(lua):
    source = """
        local rounds = jit.status() and 20000 or 20
        local fixed, varying = 1, 10
        local function read() return fixed end
        local function write(value) varying = value end
        local wrong = 0
        for i = 1, 3 * rounds do
          if i == rounds then debug.upvaluejoin(read, 1, write, 1) end
          if i >= 2 * rounds then write(i) end
          if read() ~= (i < rounds and 1 or i < 2 * rounds and 10 or i) then wrong = wrong + 1 end
        end
        print(wrong, fixed)"""
    assert lua.with_options("--luajit").output(source) == "0\t1\n"


def test_loadlib_shares_the_symbols_of_a_library(native, tmp_path):
    for name, text in [("giver", "int answer(void) { return 0; }"),
                       ("taker", "int answer(void); int run(void *L) { return answer(); }")]:
        (tmp_path / f"{name}.c").write_text(text)
        compile_program(tmp_path / f"{name}.c", tmp_path / f"{name}.so", "-shared", "-fPIC")
    source = """
        print(type((package.loadlib("./taker.so", "run"))), package.loadlib("./giver.so", "*"))
        print(type(package.loadlib("./taker.so", "run")))"""
    assert native.run("--luajit", "-e", source, cwd=tmp_path).stdout == "nil\ttrue\nfunction\n"


def test_a_host_asks_with_luaopen_jit(native, tmp_path):
    (tmp_path / "host.c").write_text("""
        #include <lauxlib.h>
        #include <lualib.h>
        int main(void) {
            lua_State *plain = luaL_newstate(), *other = luaL_newstate();
            const char *source = "print(type(jit), math.log(1 / 1024, 2) == -10)";
            luaL_openlibs(plain);
            luaL_openlibs(other);
            lua_cpcall(other, luaopen_jit, NULL);
            return luaL_dostring(plain, source) || luaL_dostring(other, source);
        }""")
    host = compile_program(tmp_path / "host.c", tmp_path / "host", *OUR_HEADERS, *OUR_LIBRARY)
    assert host.run(env={"FROSTLUA_MACHINES": "0"}).check().stdout == "nil\tfalse\ntable\ttrue\n"


def test_the_table_modules_of_openresty(lua):
    source = """
        local nkeys, isarray = require "table.nkeys", require "table.isarray"
        local emptied = {1, a = 2}
        emptied[1], emptied.a = nil, nil
        for _, t in ipairs{emptied, {1, nil, 3}, {[-1] = 1, [2^40] = 1}, {[1.5] = 1}, {1, a = 1}} do
          print(nkeys(t), isarray(t), require "table.isempty"(t), table.nkeys(t))
        end
        local copy = require "table.clone"(setmetatable({1, a = 2}, {__metatable = false}))
        print(copy[1], copy.a, getmetatable(copy))"""
    assert lua.with_options("--luajit").output(source).replace("\t", " ").splitlines() == [
        "0 true true 0", "2 true false 2", "2 true false 2", "1 false false 1", "2 false false 2",
        "1 2 nil"]


def test_jit_profile_and_the_profiler_exclude_each_other(lua):
    source = """
        local profile, profiler = require "jit.profile", require "jit.profiler"
        profile.start("i1000", print)
        print(pcall(profiler.stop))
        profile.stop()
        profiler.start()
        print(pcall(profile.start, "", print))
        profile.stop()
        print(profiler.running())"""
    assert lua.with_options("--luajit").output(source) == (
        "false\tthe profiler was started by jit.profile\n"
        "false\tthe profiler is already running\ntrue\n")


def test_a_function_has_as_many_upvalues_as_in_openresty(lua):
    def run(count):
        names = [f"a{n}" for n in range(count)]
        return lua.with_options("--luajit").run_source(
            " ".join(f"local {name} = 1" for name in names) +
            f" print((function() return {' + '.join(names)} end)())")
    assert run(120).stdout == "120\n"
    assert "more than 120 upvalues" in run(121).stderr


@pytest.mark.parametrize("module, arguments, has_listing",
                         [("jit.v", "", False), ("jit.dump", "'b', ", True)])
def test_reports_start_and_stop_in_a_running_program(lua, module, arguments, has_listing):
    source = f"""
        local function walk()
          local f = loadstring("return function(t) for _, v in ipairs(t) do sum = v end end")()
          assert(jit.prepare(f, ujit.immutable{{1, 2, 3}}))
        end
        local reports = require "{module}"
        walk()
        print(pcall(reports.on, {arguments}"missing/log"))
        reports.on({arguments}"log") walk() reports.off() walk()
        io.write(io.open("log"):read("*a"))"""
    output = lua.with_options("--luajit", "-jon").output(source)
    assert output.startswith("false\tmissing/log: No such file or directory\n")
    assert (output.count("[residual"), "anchor at" in output) == (1, has_listing)
