"""Bytecode of `luac5.1` and `luajit -b` does what its source does."""

import re
import struct
import subprocess
from pathlib import Path
from random import Random

import pytest

from tests.bytecode.conftest import Compiler
from tests.support.compiled import ITERATIONS
from tests.support.interpreters import CHECKOUT
from tools.fuzzing import generator

CONSTRUCTS = (Path(__file__).parent / "constructs.lua").read_text()
luac, luajit = Compiler("luac"), Compiler("luajit")


def test_constructs(lua, reference, compiler):
    assert lua.output(compiler(CONSTRUCTS)) == reference.output(CONSTRUCTS)


def test_generated_programs(native, compiler):
    programs = [program for program in map(generator.generate, range(25)) if program.portable]
    assert len(programs) > 10
    if compiler.command[0] == "luajit":  # which has no local `arg`
        native = native.with_options("--luajit")
    for program in programs:
        source = program.source()
        outputs = [native.output(each) for each in (compiler(source), source)]
        # Stripped code has other messages.
        assert len({re.sub(r".*attempt to.*|\S+:\d+:", "", each) for each in outputs}) == 1


def _expression(random, depth):
    if depth == 0 or random.random() < 0.2:
        return random.choice(["true", "false", "nil", "1", "'s'", "a", "b", "g", "up", "(...)"])
    shape = random.choice(["(@ and @)", "(@ or @)"] * 4 + [
        "(not @)", "(@ == @)", "(note(@))", "(o:m(@))", "({@})[1]", "({k = @}).k",
        "(function() return a end)()", "(1 < #{1, @ or 2})", "#{note(1), @ and nil or 2, ...}",
        "(note(2) > (@ and nil or c))", "(note(3) - (@ and false or c))"])
    return re.sub("@", lambda _: _expression(random, depth - 1), shape)


def logical_program(seed, count):
    """Each expression is among the items of a constructor, which cannot be left in pieces."""
    random = Random(seed)
    functions = "".join(
        "try(function(a, b, c, ...) return {0, %s, k = %s, %s, note(...)} end)\n"
        % tuple(_expression(random, 3) for _ in range(3)) for _ in range(count))
    return """
        local up, log, o = 5, "", {m = function(_, x) return x end}
        local function note(...) log = log .. tostring((...)) return ... end
        local function try(f)
          for n = 0, 7 do
            log, g = "", n % 2 == 0 and 2 or nil
            local t = f(n % 4 < 2 and 3, n < 4 and 4 or nil, 5, 6, 7)
            print(t[2], t.k, t[3], t[5], log)
          end
        end """ + functions


def test_logical_expressions(native, reference, compiler):
    source = logical_program(0, 1500)
    assert native.output(compiler(source)) == reference.output(source)


@pytest.mark.parametrize("tool", [luac, luajit], ids=["luac", "luajit"])
def test_messages_and_names(lua, tool):
    source = """local up = nil
        local function try(f, ...) print((select(2, pcall(f, ...)):gsub("^.-:", ""))) end
        try(function() missing(up or 1, {x = up and 2}) end)
        try(function(t) local own = t.x
          return own.y end, {})
        try(function(t) return t.a.b, up end, {})
        try(function(t) t:absent(t and 1) end, {})
        try(function() return up + 1 end)
        try(function(a) return (function() return a end)() .. a end, {})
        try(function() for _ in up do end end)
        try(function() error("plain") end)
        local function look(p, ...)
          local q = 2
          local function keep() return q end
          debug.setlocal(1, debug.getlocal(1, 2) == "q" and 2 or 3, 5)
          print(debug.getlocal(1, 1), keep(), debug.getupvalue(keep, 1))
          print(debug.getinfo(1, "S").linedefined, debug.getinfo(1, "n").name)
        end
        look(1)"""
    assert lua.output(tool(source)) == lua.output(source)


def test_debug_cannot_break_stripped_code(lua):
    source = """
        local function spoil() for n = 1, 20 do debug.setlocal(2, n, "spoiled") end end
        local function run(...)
          local count = 0
          local function add() count = count + 1 end
          for _ in pairs{1, 2} do for _ = 1, 2 do add() spoil() end end
          return count, debug.getinfo(1, "S").what, ...
        end
        print(run(7))"""
    for name in ["luac-stripped", "luajit-stripped"]:
        assert lua.output(Compiler(name)(source)) == "4\tLua\t7\n"


def test_what_only_luac_has(lua, tmp_path):
    (tmp_path / "a.lua").write_text("print((function(...) return arg.n, arg[2] end)(5, 6))")
    (tmp_path / "b.lua").write_text("print(debug.getinfo(1, 'S').source)")
    subprocess.run(["luac5.1", "a.lua", "b.lua"], cwd=tmp_path, check=True)
    assert lua.run("luac.out", cwd=tmp_path).check().stdout == "2\t6\n@b.lua\n"


def test_what_only_luajit_has(lua):
    source = """
        local made, i = {}, 0
        ::again::
        local own = i
        made[#made + 1] = function() return own end
        for j = 1, 3 do
          if j == 2 then goto continue elseif j == 3 then goto out end
          i = i + 1
          ::continue::
        end
        ::out::
        if i < 3 then goto again end
        print(made[1](), made[3](), -5LL, 0xffffffffffffffffULL, 2i, 1LL == 1)"""
    assert lua.output(luajit(source)) == "0\t2\t-5LL\t18446744073709551615ULL\t0+2i\ttrue\n"


def test_many_constants_and_items(native, compiler):
    names = ", ".join(f"k{n} = {n}.5" for n in range(300))
    items = ", ".join(f"t.k{n % 300}" for n in range(26000))
    source = f"""local t = {{{names}}} local u = {{{items}, ...}}
        function t:late(x) return self.k299 + x end
        print(({{t:late(1000.25)}})[1], t.k299 < 2000.5, #u, u[25999], u[26001])"""
    assert native.output(compiler(source), "last") == "1299.75\ttrue\t26001\t198.5\tlast\n"


# `print(("ab"):rep(2))` as LuaJIT has it without GC64, and `print(1.5)` from a luac of 32 bits.
NARROW_FRAMES = [(54, 0, 0), (39, 1, 1), (18, 2, 1), (57, 1, 0x102), (41, 3, 2), (66, 1, 3),
                 (65, 0, 0x100), (75, 0, 1)]
LUAC_WORDS = [5, 1 | 1 << 6 | 1 << 14, 28 | 2 << 23 | 1 << 14, 30 | 1 << 23]


@pytest.mark.parametrize("order", "<>")
def test_chunks_of_other_machines(lua, order):
    words = [code | a << 8 | d << 16 for code, a, d in NARROW_FRAMES]
    function = bytes([2, 0, 4, 0, 3, 0, 8]) + struct.pack(f"{order}8I", *words)
    function += b"\x08rep\x07ab\x0aprint"
    chunk = b"\x1bLJ\2" + bytes([2 + (order == ">"), len(function)]) + function + b"\0"
    assert lua.output(chunk) == "abab\n"
    chunk = b"\x1bLuaQ\0" + bytes([order == "<", 4, 4, 4, 8, 0]) + struct.pack(
        f"{order}3I4B6IBI6sBd4I", 0, 0, 0, 0, 0, 2, 2, 4, *LUAC_WORDS, 2, 4, 6, b"print", 3, 1.5,
        0, 0, 0, 0)
    assert lua.output(chunk) == "1.5\n"


def test_every_way_of_loading(lua, compiler, tmp_path):
    chunk = compiler("local up = 1 return function(x) return x * 2, up end, ...")
    (tmp_path / "compiled.lua").write_bytes(b"#!lua\n" + chunk)
    (tmp_path / "plain").write_bytes(chunk)
    source = """
        local text, at = io.open("plain"):read("*a"), 0
        local function reader() at = at + 1 return text:sub(at, at) end
        print(loadstring(text)()(1), load(reader)()(2), dofile("compiled.lua")(3),
              require("compiled")(4), loadstring(string.dump(loadstring(text)))()(5),
              loadstring(string.dump(require "compiled"))(6))
        print(load(text, "", "t"))
        print(require("frostlua.sandbox").run(text))"""
    assert lua.run("-e", source, cwd=tmp_path).check().stdout.splitlines() == [
        "2\t4\t6\t8\t10\t12\tnil", "nil\tattempt to load chunk with wrong mode",
        "false\tattempt to load chunk with wrong mode"]
    refused = lua.run("--sandbox", "plain", cwd=tmp_path)
    assert refused.status == 1 and "wrong mode" in refused.stderr


def test_a_cut_chunk_is_refused(lua, compiler):
    source = """
        local text, messages = io.read("*a"), {}
        for size = 1, #text - 1 do messages[select(2, loadstring(text:sub(1, size), "=x"))] = 1 end
        for message in pairs(messages) do print(message) end"""
    chunk = compiler("local t = {1.5, x = 'y'} return function() return t end")
    assert lua.output(source, stdin=chunk) == "x: unexpected end in precompiled chunk\n"


def _changed(chunk, old, new):
    old, new = struct.pack("<I", old), struct.pack("<I", new)
    assert chunk.count(old) == 1
    return chunk.replace(old, new)


@pytest.mark.parametrize("chunk, reason", [
    (lambda: b"\x1bLuaS\0", "cannot load incompatible bytecode of Lua 5.3"),
    (lambda: b"\x1bLJ\1\2", "cannot load incompatible bytecode of LuaJIT 2.0"),
    (lambda: b"\x1bLuaQ\0\1\4\x08\4\4\1", "bad header"),
    (lambda: luac("return 1.5").replace(struct.pack("<d", 1.5), b"\xff" * 8), "bad constant"),
    # A read of a loop's state, and a jump into its body.
    (lambda: _changed(luac("for k in ... do local v = k end"), 4 << 6 | 3 << 23, 4 << 6),
     "bad code"),
    (lambda: _changed(luac("if ... then x = 1 end for i = 1, 2 do x = i end"),
                      22 | (0x1ffff + 2) << 14, 22 | (0x1ffff + 6) << 14), "bad code"),
])
def test_a_bad_chunk_is_explained(lua, chunk, reason):
    output = lua.output("print(loadstring(io.read('*a'), '=x'))", stdin=chunk())
    assert output == f"nil\tx: {reason} in precompiled chunk\n"


def test_the_jit_makes_the_same_of_it(repeatable, compiler):
    """The rules are specialized, and their loop leaves as many operations as that of the source."""
    source = f"""
        local rules = ujit.immutable{{{{field = "a", least = 5}}, {{field = "b", least = 9}}}}
        local Point = {{}}
        function Point.new(x, y) return {{x = x, y = y or 0}} end
        local function score(input, ...)
          local sum, i = select("#", ...), 1
          while rules[i] do
            if input[rules[i].field] >= rules[i].least then sum = sum + 1 end
            i = i + 1
          end
          return sum
        end
        local total = 0
        for i = 1, {ITERATIONS} do
          total = total + score({{a = i + 9, b = 1}}, i) + Point.new(i, nil).x
        end
        print(total, require("jit").stats().residuals)"""
    sizes = []
    for each in (source, compiler(source)):
        result = repeatable.with_options("-jv").run_source(each).check()
        assert result.stdout.split() == [str(ITERATIONS * (ITERATIONS + 5) // 2), "1"]
        sizes.append(int(re.findall(r"\[loop.* (\d+) operations", result.stderr)[-1]))
    assert sizes[1] <= 1.1 * sizes[0]


def test_the_examples(native, compiler):
    source = (CHECKOUT / "examples/discounts.lua").read_text()
    assert native.output(compiler(source)) == native.output(source)
