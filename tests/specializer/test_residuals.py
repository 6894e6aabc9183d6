"""What is left of a function, as `-jdump` lists it. These need no build."""

import re
import textwrap

from tests.support.interpreters import UNTRANSLATED

RUNS = "for i = 1, 12 do run{size = i, name = 'n' .. i % 5, path = '/p' .. i} end"


class Dump:
    def __init__(self, source, options=("-Ospecialize=2",), runs=RUNS):
        result = UNTRANSLATED.with_options("-jdump", *options).run_source(
            textwrap.dedent(source) + runs).check()
        print(result.stderr)
        self.stdout = result.stdout
        self.events = re.findall(r"^\[.*", result.stderr, re.MULTILINE)
        blocks = re.findall(r"^\[residual .*\n((?: .*\n)*)", result.stderr, re.MULTILINE)
        self.listings = [re.findall(r"^ +\d+ (.*?)(?: -- \S+)?$", block, re.MULTILINE)
                         for block in blocks]

    @property
    def code(self):
        """Of the longest residual, without its registers and the targets of its jumps."""
        return [re.sub(r" goto \d+", "", re.sub(r"\br\d+", "r", line))
                for line in max(self.listings, key=len)]

    def starting(self, prefix):
        return [line for line in self.code if line.startswith(prefix)]

    def says(self, words):
        return any(words in event for event in self.events)


def rules(count, rule):
    return f"local rules = {{}} for i = 1, {count} do rules[i] = {rule} end ujit.immutable(rules)\n"


def test_only_the_loads_and_tests_of_the_input_are_left():
    dump = Dump("""
        local operators = {above = function(a, b) return a > b end, is = rawequal}
        local rules = ujit.immutable{{"size", "above", 3, 10}, {"size", "above", 7, 20}}
        local function holds(rule, input, ...)
          return operators[rule[2]](input[rule[1]], rule[3])
        end
        function run(input)
          local sum = input.size
          for _, rule in ipairs(rules) do
            if holds(rule, input, 1, 2) then sum = sum + rule[4] end
          end
          return sum
        end
        """)
    assert dump.code == ['r = r["size"]', "unless r > 3", "r = r + 10",
                         'r = r["size"]', "unless r > 7", "r = r + 20", "exit"]


def test_code_grows_with_the_rules_and_not_with_the_paths():
    def size(count):
        return len(Dump(rules(count, "{limit = i}") + """
            function run(input)
              local passed, last = 0, nil
              for _, rule in ipairs(rules) do
                if input.size > rule.limit then passed, last = passed + 1, rule end
              end
              return passed, last
            end
            """).code)
    assert size(10) - size(7) == size(7) - size(4)


def test_a_tree_becomes_its_tests():
    dump = Dump("""
        local function split(at, low, high) return {at = at, low = low, high = high} end
        local tree = ujit.immutable(split(6, split(3, {leaf = 1}, {leaf = 2}), {leaf = 3}))
        local function decide(node, x)
          while not node.leaf do node = x < node.at and node.low or node.high end
          return node.leaf
        end
        function run(input) return decide(tree, input.size * 7 % 12) + 0 end
        """)
    assert [line.split(" ", 1)[1] for line in dump.code if "<" in line] == ["r < 6", "r < 3"]
    assert not dump.starting("loop") and not dump.starting("r = r[")


def test_a_loop_over_the_input_stays_a_loop():
    dump = Dump("""
        local parts = ujit.immutable{{length = 1, density = 2}, {length = 3, density = 1}}
        function run(input)
          local sum = 0
          for _, part in ipairs(parts) do
            local weight = part.length * part.density
            for i = 1, input.size do sum = sum + i * weight end
          end
          return sum
        end
        """, ("-Ospecialize=2,min_saving=0",))
    assert len(dump.starting("loop")) == 2
    assert [line for line in dump.code if "*" in line] == ["r = r * 2", "r = r * 3"]


def test_a_cycle_in_the_data_stays_a_call():
    dump = Dump("""
        local list = {fields = {"size"}}
        list.rest = list
        ujit.immutable(list)
        local function count(schema, value)
          local n = 0
          for _, name in ipairs(schema.fields) do n = n + #name end
          for _, name in ipairs(schema.fields) do n = n + value[name] end
          if value.rest then n = n + count(schema.rest, value.rest) end
          return n
        end
        function run(input) return count(list, {size = 1, rest = input}) + 0 end
        """)
    assert len([line for line in dump.code if "call" in line]) == 1


def test_loops_that_multiply_are_declined():
    dump = Dump(rules(30, "i") + """
        function run(input)
          for _, a in ipairs(rules) do for _, b in ipairs(rules) do for _, c in ipairs(rules) do
            if input.size < a + b + c then return end
          end end end
        end
        """)
    assert dump.says("test.lua:4: it would be much larger than its data")


def test_a_way_that_was_never_taken_is_a_side_exit_until_it_is():
    source = rules(3, "{limit = 100 * i}") + """
        function run(input)
          for _, rule in ipairs(rules) do
            if input.size > rule.limit then input.note = ("over %d"):format(rule.limit) end
          end
        end
        """
    assert len(Dump(source).starting("side exit")) == 3
    later = Dump(source, runs=RUNS + " for _ = 1, 12 do run{size = 500} end")
    assert later.says("residual 1 is discarded: it was often left at test.lua:5")
    assert not later.starting("side exit")


WALK = """
    function run(input)
      for i, rule in ipairs(rules) do if %s then return i end end
    end
    """


def test_tests_of_equality_range_membership_and_patterns_are_indexed():
    for rule, test in [("{name = 'm' .. i}", "input.name == rule.name"),
                       ("{i + 20, i + 21}", "input.size >= rule[1] and input.size < rule[2]"),
                       ("{['m' .. i] = true, k = true}", "rule[input.name]"),
                       ("'^/q' .. i .. '/%d+'", "input.path:match(rule)")]:
        assert Dump(rules(30, rule) + WALK % test).says("30 rules are indexed"), test


def test_rules_that_call_other_code_first_are_not_indexed():
    dump = Dump(rules(30, "{name = 'm' .. i}") + WALK % "os.time() and input.name == rule.name")
    assert dump.listings and not dump.starting("seek")


def test_an_index_that_every_input_evades_is_dropped():
    source = rules(12, "{name = 'm' .. i}") + WALK % "input.name:lower():sub(2) == rule.name"
    for value, is_dropped in [("{name = 'x'}", False),
                              ("setmetatable({}, {__index = function() return 'x' end})", True)]:
        dump = Dump(source, runs=f"for _ = 1, 70 do run({value}) end")
        assert dump.says("12 rules are indexed") and dump.says("does not pay") == is_dropped


def test_prepare_specializes_without_running():
    source = rules(30, "{name = 'm' .. i}") + """
        local function search(list, input)
          print "ran"
          for i, rule in ipairs(list) do if input.name == rule.name then return i end end
        end
        function run(input) return search(rules, input) end
        local jit = require "jit"
        print(jit.prepare(run), jit.prepare(print), jit.prepare(function() end))
        print(jit.stats().residuals)
        """
    dump = Dump(source, (), "print(run{name = 'm7'}, run{name = 'x'}, jit.stats().residuals)")
    assert dump.stdout == "true\tfalse\tfalse\n1\nran\nran\n7\tnil\t1\n"
    assert dump.says("30 rules are indexed")


def test_a_residual_dies_with_its_table():
    dump = Dump("""
        local function walk(list, x)
          for _, v in ipairs(list) do x = x + v end
          return x
        end
        local watch = setmetatable({}, {__mode = "v"})
        local function generation()
          local list = ujit.immutable{1, 2, 3}
          watch[1] = list
          for x = 1, 10 do walk(list, x) end
        end
        generation()
        collectgarbage() collectgarbage()
        print(watch[1])
        """, runs="")
    assert dump.listings and dump.stdout == "nil\n"


def test_an_option_turns_it_off():
    source = rules(5, "{limit = i}") + WALK % "input.size < rule.limit"
    assert Dump(source).listings
    assert Dump(source, ("-Ospecialize=0",)).events == []
    assert Dump(source, ("-joff",)).events == []


def test_a_captured_variable_is_listed_as_a_constant():
    dump = Dump(rules(60, "{least = i}") + """
        local floor = 0
        function run(input)
          floor = floor + 1
          local sum = 0
          for _, rule in ipairs(rules) do if input.size > rule.least then sum = sum + 1 end end
          local function later() return function() return floor end end
          input.later = later()
          return sum
        end
        """)
    assert "r = <upvalue>" in dump.code


def test_a_long_helper_stays_a_call_if_it_works_through_the_ffi():
    source = rules(3, "{limit = i}") + """
        local cell = %s
        local function exceeds(size, limit) %s return cell[0] > limit end
        function run(input)
          for _, rule in ipairs(rules) do hits = exceeds(input.size, (rule.limit + 1) ^ 2 / 4) end
        end
        """
    for cell, calls in [("{}", 0), ("require 'ffi'.new 'int[1]'", 3)]:
        stores = "cell[0] = 2 * limit + 1 " * 25
        code = Dump(source % (cell, stores), ("-Ospecialize=2,min_saving=0",)).code
        assert len([line for line in code if "call " in line]) == calls
