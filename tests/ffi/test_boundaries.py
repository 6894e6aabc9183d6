"""What the FFI does that LuaJIT's does not, and what it must leave alone."""

import pytest

from tests.c_api.compiling import OUR_HEADERS, OUR_LIBRARY, compile_program
from tests.support.interpreters import CHECKOUT

BAD_DECLARATIONS = {
    "int a;\nint b c;": "';' expected near 'c' at line 2",
    "\n\nunknown_t f(void);": "declaration specifier expected near 'unknown_t' at line 3",
    "struct s { int a : 40; };": "invalid bit field near '40' at line 1",
    "/* a\n */ enum { A = 1 / 0 };": "division by zero near '/' at line 2",
    "enum { B, B };": "attempt to redefine 'B' near 'B' at line 1",
    "int a[1 +\\\n n];": "undeclared identifier near 'n' at line 2",
    "int a[12x];": "malformed number near '12x' at line 1",
    "struct t { struct t inner; };":
        "size of C type is unknown or too large near 'inner' at line 1",
    "#include <stdio.h>": "there is no preprocessor: unexpected directive near 'include' at line 1",
    "int f(int": "')' expected near '<eof>' at line 1",
    "int " + "(" * 200: "declaration has too many levels near '(' at line 1",
}


def test_a_bad_declaration_is_given_its_line_and_token(lua):
    source = "".join(f"print(select(2, pcall(require('ffi').cdef, [[\n{text}]])))\n"
                     for text in BAD_DECLARATIONS)
    assert lua.output(source).splitlines() == list(BAD_DECLARATIONS.values())


def test_a_text_that_fails_declares_nothing(lua):
    assert lua.output("""
        local ffi = require "ffi"
        ffi.cdef "struct s;"
        assert(not pcall(ffi.cdef, "struct s { char a; }; typedef struct s t[2]; enum { K }; ?"))
        print(ffi.sizeof "struct s", (pcall(ffi.typeof, "t")))
        ffi.cdef "struct s { int a; }; typedef struct s t[2]; enum { K = 4 };"
        print(ffi.sizeof "t", ffi.C.K)""") == "nil\tfalse\n8\t4\n"


def test_literals_are_refused_until_the_module_is_named(lua, reference):
    source = "print(package.loaded.ffi, loadstring('return 1LL'))"
    assert lua.output(source) == reference.output(source)
    assert lua.output("local _ = require 'ffi' print(1LL, loadstring('return 2ULL')())") == (
        "1LL\t2ULL\n")
    assert lua.with_options("--luajit").output("print(1LL == 1, package.loaded.ffi)") == (
        "true\tnil\n")


def test_the_sandbox_has_no_ffi(lua):
    assert lua.with_options("--luajit").output("""
        local ffi, sandbox = require "ffi", require "frostlua.sandbox"
        local array = ffi.new("int[1]", 7)
        for _, text in ipairs {
          "return require('ffi')", "return ffi.C", "return 1LL",
          "return loadstring('return 1LL')()", "return array[0]", "array[0] = 1", "array.x = 1",
          "return setmetatable({}, {__index = array})[0]",
          "setmetatable({}, {__newindex = array})[0] = 1", "return getmetatable(array).x",
          "return ('x'):gsub('x', setmetatable({}, {__index = array}))",
        } do
          assert(not sandbox.run(text, {env = {array = array}}), text)
        end
        print(array[0], sandbox.run("return type(array)", {env = {array = array}}))
        """) == "7\ttrue\tcdata\n"


def test_cdata_counts_as_userdata_for_immutability(lua):
    source = """
        local value = %s
        local holder = ujit.immutable {value}
        print(holder[1] == value, ujit.isimmutable(value), (pcall(ujit.seal, {value})))
        print(table.snapshot {value} == table.snapshot {value}, ({[value] = 1})[value])"""
    assert lua.output(source % "require('ffi').new 'int[1]'") == lua.output(source % "newproxy()")


def test_null_and_negative_sizes_are_errors(lua):
    assert lua.output("""
        local ffi = require "ffi"
        print(select(2, pcall(ffi.string, nil)), ffi.string(nil, 0))
        print(select(2, pcall(ffi.fill, ffi.new "int[1]", -1)))
        print(select(2, pcall(ffi.new "void (*)(void)")))""").splitlines() == [
        "bad argument #1 to '?' (NULL pointer)\t", "bad argument #2 to '?' (negative size)",
        "attempt to call a NULL pointer"]


def test_structs_travel_by_value_where_luajit_has_no_way(lua, callees):
    assert lua.output(f"""
        local ffi = require "ffi"
        ffi.cdef [[typedef struct __attribute__((packed)) {{ char c; int i; }} packed;
                   packed next_packed(packed);]]
        local next_packed = ffi.load "{callees}".next_packed
        local through_lua = ffi.cast("packed (*)(packed)", function(v) return next_packed(v) end)
        print(through_lua {{1, 1000}}.i)""") == "1001\n"


def test_any_bits_of_a_double_are_a_number(lua):
    assert lua.output("""
        local bits = require "ffi".new("union { long word; double real; }", 0x7ff4f05717a9c3d1LL)
        local list = {0.5, 1.5, 2.5}
        list[2] = nil
        list[2] = bits.real
        print(type(list[2]))""") == "number\n"


def test_code_that_was_compiled_before_the_ffi_stores_any_bits(native):
    assert native.output("""
        local function refill(list, value)
          for i = 2, #list - 1 do list[i] = nil list[i] = value end
          return type(list[#list - 1])
        end
        local list = {}
        for i = 1, 5000 do list[i] = 0.5 end
        refill(list, 1.5)
        local bits = require "ffi".new("union { long word; double real; }")
        bits.word = (require "ffi".cast("long", 0x7ff4f057) * 2^32) + 0x17a9c3d1
        print(refill(list, bits.real))""") == "number\n"


def test_memory_outlives_the_object_that_a_pointer_was_made_from(native):
    assert native.output("""
        local ffi, pointers, wrong = require "ffi", {}, 0
        for i = 1, 200000 do
          local slot = i % 1000
          local old = pointers[slot]
          if old and (old[1][0] ~= i - 1000 or ffi.string(old[2]) ~= tostring(i - 1000)) then
            wrong = wrong + 1
          end
          pointers[slot] = {ffi.new("int[?]", 2 + i % 40, i) + 1, ffi.cast("char *", tostring(i))}
        end
        print(wrong, collectgarbage "count" < 30000)""") == "0\ttrue\n"


def test_a_callback_that_is_made_late_can_run_in_a_compiled_loop(native):
    assert native.output("""
        local ffi, calls, list = require "ffi", 0, {}
        ffi.cdef "int abs(int);"
        local f, sum = ffi.cast("int (*)(int)", ffi.C.abs), 0
        for i = 1, 100000 do
          if i == 50000 then
            f = ffi.cast("int (*)(int)", function(n)
              calls, list[i % 7] = calls + 1, {debug.traceback()}
              return -n
            end)
          end
          sum = sum + f(-1) + calls
        end
        print(sum)""") == f"{100000 + 50001 * 50002 // 2}\n"


def test_recursion_through_c_overflows_as_an_error(native):
    assert native.output("""
        local again
        again = require "ffi".cast("int (*)(void)", function() return again() + 1 end)
        print(select(2, pcall(again)):match "stack overflow")""") == "stack overflow\n"


def test_a_callback_can_come_from_another_thread(native, callees):
    result = native.run_source(f"""
        local ffi = require "ffi"
        ffi.cdef "int apply_on_a_thread(int (*)(int));"
        local apply = ffi.load "{callees}".apply_on_a_thread
        local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
        print(apply(function(n) collectgarbage() return depth(n * 500) end))
        print(apply(function() error("lost", 0) end))""").check()
    assert result.stdout == "10000\n0\n"
    assert result.stderr == "frostlua: error in a callback: lost\n"


@pytest.mark.parametrize("machines", ["0", "64"])
def test_a_host_calls_back_into_its_states(native, tmp_path, machines):
    hosts = CHECKOUT / "tests/c_api/hosts"
    host = compile_program(CHECKOUT / "tests/ffi/host.c", tmp_path / "host", f"-I{hosts}",
                           "-rdynamic", *OUR_HEADERS, *OUR_LIBRARY)
    assert host.run(env={"FROSTLUA_MACHINES": machines}).check().stdout == (
        "cdata 10\n4096\n300000\n41 42\n")


def test_light_userdata_can_be_sealed(native):
    """So much of it that it is packed and made immortal."""
    assert native.output("""
        local cjson = require "cjson"
        local text = "[" .. ('{"a": null, "b": [1, null]},'):rep(20000) .. "null]"
        local document = ujit.seal {cjson.decode(text), [cjson.null] = "key"}
        collectgarbage()
        local null = cjson.decode "null"
        print(document[null], document[1][20000].a == null, document[1][1].b[2] == null,
              ujit.seal(null) == null, cjson.encode(document[1][7].b))
        print(pcall(ujit.seal, {null, io.stdout}))""").splitlines() == [
        "key\ttrue\ttrue\ttrue\t[1,null]",
        'false\tattempt to seal an object of unsupported type "userdata"']
