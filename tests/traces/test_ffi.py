"""C data compiles to raw loads and stores, and a C call to a call of the function itself."""

import pytest

PRELUDE = """
local ffi, x = require "ffi", 0
ffi.cdef [[
  typedef struct { double x, y; } point;
  typedef struct { int count; float weight; unsigned flag : 3; point at; } item;
  int abs(int); double ldexp(double, int); float fabsf(float); size_t strlen(const char *);
]]
local C, bytes, items = ffi.C, ffi.new("uint8_t[?]", N + 1), ffi.new("item[?]", N + 1)
"""


def body_of(jit, statement, set_up=""):
    return jit(f"{PRELUDE}{set_up}\nfor i = 1, N do {statement} end\nprint(x)").body


@pytest.mark.parametrize("statement, loads, stores", [
    ("bytes[i] = i; x = x + bytes[i - 1]", 1, 1),
    ("items[i].count = i; x = x + items[i - 1].count", 1, 1),
    ("local item = items[i]; item.at.y = i; item.weight = 0.5; x = x + item.at.y", 0, 2),
    ("local item = items[i]; item.at.y = i; bytes[i] = 1; x = x + item.at.y", 1, 2),
    ("local p = items + i; p.flag = i; x = x + p[-1].flag", 2, 1),
    ("x = x + ffi.cast('const int8_t *', bytes + i)[0]", 1, 0),
    ("items[i].at = ffi.new('point', i, 2); x = x + i", 0, 2),
])
def test_a_field_or_an_element_is_a_raw_load_or_store(jit, statement, loads, stores):
    body = body_of(jit, statement)
    assert len(body.starting("getarrayitem_raw")) == loads
    assert len(body.starting("setarrayitem_raw")) == stores
    assert body.allocations == body.calls == body.starting("getfield_gc", "setfield_gc") == []


def test_a_double_from_c_needs_no_guard(jit):
    assert len(body_of(jit, "x = x + items[i].at.x").guards) == len(
        body_of(jit, "x = x + items[i].weight").guards)


@pytest.mark.parametrize("statement", [
    "x = bit.bxor(x * 31ULL + i, bit.rshift(x + 0ULL, 7))",
    "x = x + tonumber(ffi.new('int16_t', i))",
    "local p = point(i, 1) + point {x = 2, y = i}; x = x + p.x * p.y",
    "local p = ffi.new('int[3]', i, 2); p[2] = 5; x = x + p[0] + p[2]",
    "local z = ffi.new('complex', i, 1); x = x + z.re * z.im",
    "total = total + point(1, i); x = total.y",
])
def test_temporary_cdata_is_not_allocated(jit, statement):
    body = body_of(jit, statement, """
        local point = ffi.metatype("point", {
          __add = function(a, b) return ffi.new("point", a.x + b.x, a.y + b.y) end})
        local total = point()""")
    assert body.starting("int_", "float_")
    assert body.allocations == body.calls == []


@pytest.mark.parametrize("call, operation", [
    ("C.abs(-i)", "call_i"), ("C.ldexp(i, 2)", "call_f"), ("C.fabsf(-i)", "call_f"),
    ("tonumber(C.strlen('abc'))", "call_i"), ("tonumber(C.strlen(bytes))", "call_i")])
def test_a_call_of_a_known_function_is_direct(jit, call, operation):
    body = body_of(jit, f"x = x + {call}")
    assert body.calls.names == [operation]
    assert "frostlua_ffi" not in body.calls[0].text
    assert body.allocations == body.starting("guard_not_forced", "guard_no_exception") == []


def test_after_a_callback_a_call_may_run_lua(jit):
    body = body_of(jit, "x = x + C.abs(-i)", "ffi.cast('void (*)(void)', print)")
    assert body.calls.names == ["call_may_force_i"]


def test_without_cdata_a_test_for_nil_looks_at_no_class(jit):
    run = jit("""
        local values, count = {1, "a", {}, true, print}, 0
        for i = 1, N do
          if values[i % 5 + 1] ~= nil then count = count + 1 end  --> test
        end
        print(count)""")
    assert run.line("test").starting("guard_class", "guard_nonnull_class") == []
