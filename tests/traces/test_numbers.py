"""Arithmetic and `bit` compile to machine operations."""

import pytest


@pytest.mark.parametrize("loop", [
    "for i = 1, N do x = x + i end",
    "for i = 1, N do x = (x * 3 + i) % 1000 end",
    "for i = 1, N do x = x * 0.5 + i / 3 end",
    "for i = N, 1, -1 do x = x - i end",
    "for i = 0.5, N do x = x + i end",
    "local i = 0 while i < N do i = i + 1; x = x + i end",
    "repeat x = x + 1.5 until x > N",
    "for i = 1, N do x = x + math.floor(i / 3) + math.abs(-i) end",
])
def test_a_numeric_loop_has_no_allocation_and_no_call(jit, loop):
    body = jit(f"local x = 0\n{loop}\nprint(x)").body
    assert body.starting("int_", "float_")
    assert body.allocations == body.calls == []


@pytest.mark.parametrize("call, operation", [
    ("band(x + 77, i)", "int_and"),
    ("bor(x, i)", "int_or"),
    ("bxor(x, i, 5)", "int_xor"),
    ("bnot(x + i)", "int_"),
    ("lshift(x + i, 3)", "int_lshift"),
    ("rshift(x - i, 3)", ("int_rshift", "uint_rshift")),
    ("arshift(x - i, i)", "int_rshift"),
    ("rol(x + i, 7)", "int_lshift"),
    ("ror(x + i, 7)", "int_lshift"),
    ("bswap(x + i)", "int_lshift"),
    ("tobit(x * 31 + i)", "int_"),
])
def test_bit_compiles_to_machine_operations(jit, call, operation):
    body = jit(f"""
        local bit, x = require "bit", 1
        for i = 1, N do x = bit.{call} end
        print(x)""").body
    assert any(name.startswith(operation) for name in body.names)
    assert body.allocations == body.calls == body.reads == body.starting("float_", "cast_") == []


def test_a_product_that_sometimes_overflows_settles_on_doubles(jit):
    run = jit("""
        local sum = 0
        for i = 1, N do
          local left, right = i % 4 == 0 and 1099511627776 or 3, i + 5000
          local wide = left * right  --> product
          sum = (sum + wide % 1000) % 1000003
        end
        print(sum)""")
    assert run.line("product").starting("float_mul")
    assert run.line("product").starting("int_mul_ovf") == []


CHANGING_LIST = """
    local function total(list)
      local sum = 0.5
      for i = 1, #list do sum = sum + list[i] end  --> add
      return sum
    end
    local whole, halves = {}, {}
    for i = 1, N do whole[i], halves[i] = i, i + 0.5 end
    print(total(whole), total(halves))
"""


def test_a_loop_whose_list_changes_for_good_is_compiled_again(jit):
    body = jit(CHANGING_LIST).loop("add").body
    assert len(body.starting("getarrayitem_gc_f")) == 1
    assert body.allocations == body.starting("getfield_gc") == []


def test_a_loop_whose_list_changes_back_stays_unboxed(jit):
    [bridge] = jit(CHANGING_LIST + "print(total(whole))").loop("add").bridges
    assert bridge.operations.allocations == []
    assert bridge.operations[-1].link in [each.link for each in bridge.operations if each.is_join]


@pytest.mark.parametrize("statement, range_tests, sign_tests", [
    ("list[j + 1] = list[j - 1]", 0, 0),
    ("local k = j + 1 list[k] = list[k]", 1, 0),
    ("list[j] = list[j * width + j]", 2, 0),
    ("list[j] = j * width - j", 3, 1),
])
def test_a_result_is_tested_only_for_what_its_reader_needs(jit, statement, range_tests, sign_tests):
    run = jit(f"""
        local list, widths, places = {{}}, {{3, 4}}, {{2, 3}}
        for i = 1, 20 do list[i] = i end
        for i = 1, N do
          local j, width = places[i % 2 + 1], widths[i % 2 + 1]
          {statement}  --> statement
        end
        print(list[2], list[3], list[4])""")
    assert len(run.line("statement").starting("int_mul_ovf")) == range_tests
    assert len(run.line("statement").starting("int_xor")) == 2 * sign_tests


def test_a_loop_that_was_recorded_on_its_way_out_repeats_unboxed(jit):
    run = jit("""
        local function count_to(limit)
          local sum, goes_on = 0.5, true
          while goes_on do
            sum = sum + 1  --> add
            if sum > limit then goes_on = false end
          end
          return sum
        end
        local total = 0
        for _ = 1, 100 do total = total + count_to(19) end
        print(total, count_to(N))""", "-Ofunction_threshold=0,hotloop=506")
    assert any(bridge.operations.allocations == [] and any(
        each.is_join for each in bridge.operations) for bridge in run.loop("add").bridges)


def test_a_modulo_by_a_varying_positive_integer_makes_no_call(jit):
    run = jit("""
        local divisors, sum = {3, 7, 1000, 1, 1099511627776}, 0
        for i = -N, N do
          sum = (sum + i * 112233445 % divisors[i % 5 + 1]) % 1000003  --> modulo
        end
        print(sum)""")
    assert run.line("modulo").calls == []


def test_a_square_is_what_pow_gives(repeatable, reference):
    """The C library's result is not always that of a multiplication."""
    source = """
        local x, digest = 0.1, 0
        for i = 1, 300000 do
          x = (x * 997 + 0.31) % 1
          local mantissa = math.frexp((x * 2 ^ (i % 1100 - 560)) ^ 2)
          if mantissa < 1 then digest = (digest * 3 + mantissa * 2 ^ 53 % 1024) % 1000003 end
        end
        print(digest, (-0.0) ^ 2, (1 / 0) ^ 2, (2 ^ 26 + 1) ^ 2)"""
    assert repeatable.output(source) == reference.output(source)
