"""`-jp`, `-jfolded`, `-jperf` and `jit.profiler`.

A program spends all its time in one place, so a test asks only for most of the samples.
"""

import re
import subprocess
import textwrap
from collections import Counter
from pathlib import Path

import pytest

from tests.support.interpreters import UNTRANSLATED

# `busy(f)` calls `f` until the process has used that much more processor time.
PRELUDE = ("local function busy(f) local stop = os.clock() + 0.4 "
           "repeat f() until os.clock() > stop end ")
MOST = 0.6
# Untranslated, half of a short run is the start of Python's foreign calls.
SOME = 0.04


class Profile:
    def __init__(self, source, shares, folded):
        self.text = shares
        self.tags = {tag: f"test.lua:{number}" for number, line in enumerate(source.split("\n"), 1)
                     for tag in re.findall(r"--> (\w+)", line)}
        self.stacks = {tuple(stack.split(";")): int(weight)
                       for stack, weight in re.findall(r"^(.*) (\d+)$", folded, re.MULTILINE)}
        _, activities, functions, lines = shares.split("\n\n")
        self.activities = {name: float(share) / 100
                           for share, name in re.findall(r"([\d.]+)%  (.*)", activities)}
        self.own, self.total = _column(functions, 0), _column(functions, 1)
        self.lines = _column(lines, 0)

    def under(self, *tags):
        """The share of the stacks that have these functions, each calling the next."""
        calls = ";".join(["", *(self.tags[tag] for tag in tags), ""])
        return sum(weight for stack, weight in self.stacks.items()
                   if calls in ";".join(["", *stack, ""])) / sum(self.stacks.values())


def _column(table, index):
    rows = [row.split() for row in table.splitlines()[1:] if not row.endswith(" more")]
    return Counter({row[-1]: float(row[index][:-1]) / 100 for row in rows})


@pytest.fixture
def profile(tmp_path):
    def run(interpreter, source, *options):
        source = PRELUDE + textwrap.dedent(source)
        profiled = interpreter.with_options("-jp", f"-jfolded={tmp_path}/folded", *options)
        result = profiled.run_source(source).check()
        print(result.stderr, (tmp_path / "folded").read_text())
        return Profile(source, result.stderr, (tmp_path / "folded").read_text())
    return run


NESTED = """
    local function inner(x)  --> inner
      return ((((x * 1.1) % 7.3) * 1.2) % 5.1 * 1.3) % 3.7  --> work
    end
    local function middle(x)  --> middle
      local y = inner(x)
      return y
    end
    local function outer()  --> outer
      local x = 1
      for i = 1, require("jit").status() and 20000 or 500 do x = middle(x) + 1 end
    end
    busy(outer)"""


def test_time_goes_to_its_function_and_line(lua, profile):
    run = profile(lua, NESTED)
    assert run.under("outer", "middle", "inner") > SOME
    assert run.lines[run.tags["work"]] == run.own[run.tags["inner"]] > SOME
    assert run.total[run.tags["outer"]] >= run.total[run.tags["middle"]] > SOME
    assert sum(run.activities.values()) == pytest.approx(1, abs=0.01)
    assert run.activities["compiled code" if lua.name == "jit" else "interpreter"] > 3 * SOME


def test_inlined_functions_are_seen(native, profile):
    assert profile(native, NESTED).under("outer", "middle", "inner") > MOST


SPECIALIZED = """
    local rules = {} for i = 1, 8 do rules[i] = {by = 1 + i / 10} end ujit.immutable(rules)
    local function apply(rule, x)  --> apply
      return ((((x * rule.by) % 7.3) * 1.2) % 5.1 * 1.3) % 3.7  --> work
    end
    local function guarded(rule, x) local _, y = pcall(apply, rule, x) return y end  --> guarded
    local function walk(x)  --> walk
      for _, rule in ipairs(rules) do x = guarded(rule, x) end
      return x
    end
    busy(function() local x = 1 for i = 1, ROUNDS do x = walk(x) + 1 end end)  --> loop
    assert(require("jit").stats().residuals > 0)"""


def check_original_lines(run, share):
    assert run.under("loop", "walk", "guarded", "apply") > share
    assert run.lines[run.tags["work"]] == run.own[run.tags["apply"]] > share
    assert all(len(set(stack)) == len(stack) for stack in run.stacks)


@pytest.mark.parametrize("rules, options", [(8, ()), (60, ()), (8, ("-Ohotloop=1000000000",))],
                         ids=["inlined", "called", "interpreted"])
def test_time_in_a_residual_goes_to_the_original_lines(native, profile, rules, options):
    source = SPECIALIZED.replace("1, 8 do", f"1, {rules} do").replace("ROUNDS", "5000")
    check_original_lines(profile(native, source, *options), MOST)


def test_the_untranslated_sampler_finds_them_too(profile):
    check_original_lines(profile(UNTRANSLATED, SPECIALIZED.replace("ROUNDS", "30")), SOME)


def test_specializing_counts_as_compiling(native):
    result = native.with_options("-jp").run_source(PRELUDE + """
        local jit, rules = require "jit", {}
        for i = 1, 300 do rules[i] = {least = i} end
        local function count(rules, n)
          for _, rule in ipairs(rules) do if n % 7 > rule.least then n = n + 1 end end
          return n
        end
        jit.opt.start("hotloop=1000000")
        busy(function() assert(jit.prepare(count, table.freeze{unpack(ujit.immutable(rules))})) end)
        print(jit.stats().compile_time / os.clock())""").check()
    share = float(re.search(r"([\d.]+)%  compiling", result.stderr)[1]) / 100
    assert share > 0.3 and 0.3 < float(result.stdout) <= 1


def test_a_bridge_knows_the_calls_that_it_starts_in(native, profile):
    run = profile(native, """
        local function inner(x, i)  --> inner
          if i > 3000 then x = ((((x * 1.1) % 7.3) * 1.2) % 5.1 * 1.3) % 3.7 end
          return x
        end
        local function middle(x, i) local y = inner(x, i) return y end  --> middle
        busy(function() local x = 1 for i = 1, 1e6 do x = middle(x, i) + 1 end end)  --> loop
        """)
    assert run.under("loop", "middle", "inner") > MOST


def test_compiled_code_that_calls_compiled_code(native, profile):
    run = profile(native, """
        local function leaf(x)  --> leaf
          for i = 1, 50 + x % 2 do x = (x * 1.1) % 7.3 end
          return 1
        end
        local function caller(x) local y = leaf(x) return y end  --> caller
        busy(function() local x = 0 for i = 1, 5000 do x = x + caller(x) end end)  --> loop
        """)
    assert run.under("loop", "caller", "leaf") > MOST
    assert run.total["test.lua:0"] > 0.95


def test_a_comparison_function_is_under_the_caller_of_sort(native, profile):
    run = profile(native, """
        local function less(a, b) return a % 7.3 % 5.1 % 3.7 < b % 7.3 % 5.1 % 3.7 end  --> less
        busy(function()  --> sorting
          local list = {}
          for i = 1, 5000 do list[i] = i * 7919 % 1009 end
          table.sort(list, less)
        end)""")
    assert run.under("sorting", "less") > 0.4


def test_coroutines_are_under_their_resumer(lua, profile):
    run = profile(lua, """
        local step = coroutine.wrap(function()  --> body
          local x = 1
          while true do
            for i = 1, 300 do x = (x * 1.1) % 7.3 end
            coroutine.yield()
          end
        end)
        busy(function() for i = 1, 5 do step() end end)  --> resumer
        """)
    assert run.under("resumer", "body") > (SOME if lua.name == "untranslated" else MOST)


@pytest.mark.parametrize("activity, work", [
    ("C", "for i = 1, 20 do assert(not text:find('%d')) end"),
    ("collector", "collectgarbage()"),
])
@pytest.mark.parametrize("options", [(), ("-joff",), ("-Ohotloop=1",)])
def test_other_work_is_charged_to_the_line_that_asks_for_it(native, profile, activity, work,
                                                            options):
    run = profile(native, f"""
        local text, kept = ("x"):rep(1e5), {{}}
        for i = 1, 1e5 do kept[i] = {{}} end
        busy(function()
          {work}  --> work
        end)
        print(#kept)""", *options)
    assert run.activities[activity] > MOST and run.lines[run.tags["work"]] > MOST


def test_compiling_is_told_apart_and_agrees_with_the_stats(native, tmp_path):
    result = native.with_options("-jp", "-Ohotloop=1").run_source(PRELUDE + """
        local source = "local x = 0 for i = 1, 8 do " .. ("x = x % 7 + i "):rep(50) .. "end"
        busy(function() loadstring(source)() end)
        print(require("jit").stats().compile_time / os.clock())""").check()
    share = float(re.search(r"([\d.]+)%  compiling", result.stderr)[1]) / 100
    assert 0.3 < share <= float(result.stdout) + 0.15 and float(result.stdout) <= 1


def test_compile_time_leaves_out_the_time_that_the_process_is_stopped(native, tmp_path):
    (tmp_path / "test.lua").write_text(PRELUDE + """
        local source = "local x = 0 for i = 1, 8 do " .. ("x = x % 7 + i "):rep(50) .. "end"
        busy(function() loadstring(source)() end)
        print(require("jit").stats().compile_time, os.clock())""")
    script = ('"$@" & for i in 1 2 3 4 5 6; do sleep 0.03; kill -STOP $!; sleep 0.2; '
              'kill -CONT $!; done 2>/dev/null; wait')
    output = subprocess.check_output(
        ["sh", "-c", script, "-", *native.command, "-Ohotloop=1", tmp_path / "test.lua"])
    compiling, whole = map(float, output.split())
    assert 0 < compiling < whole


def test_deep_recursion_keeps_its_innermost_calls(native, profile):
    run = profile(native, """
        local function down(n)  --> down
          if n > 0 then return 1 + down(n - 1) end
          local x = 1
          for i = 1, 1e6 do x = (x * 1.1) % 7.3 end
          return x
        end
        busy(function() down(5000) end)""")
    assert run.own[run.tags["down"]] > MOST and run.total[run.tags["down"]] <= 1
    assert max(run.stacks, key=run.stacks.get)[0] == "..."


def test_the_same_code_is_compiled(native, tmp_path):
    """The input has one shape: RPython counts the failures for each shape under its address."""
    source = """
        local rules = {}
        for i = 1, 11 do rules[i] = {field = "f" .. i % 3, least = i % 11} end
        ujit.immutable(rules)
        local sum = 0
        for i = 1, 300000 do
          local input = {f0 = i % 13, f1 = i % 17, f2 = i % 7, text = tostring(i)}
          for _, rule in ipairs(rules) do
            if (input[rule.field] or 0) > rule.least then sum = sum + #input.text end
          end
        end
        print(sum)"""
    untimed = "-Omin_saving=0,compile_share=100"  # no clock decides when to trace
    plain, profiled = (native.with_options("-jv", untimed, *options).run_source(source).check()
                       for options in [(), (f"-jp={tmp_path}/report",)])
    assert "[bridge" in plain.stderr and plain == profiled
    assert "compiled code" in (tmp_path / "report").read_text()


def test_a_running_program_starts_and_stops_it(lua):
    source = PRELUDE + """
        local jit, profiler = require "jit", require "jit.profiler"
        local function work() local x = 1 for i = 1, 300 do x = (x * 1.1) % 7.3 end end
        local function serve() for i = 1, jit.status() and 200 or 1 do work() end end
        busy(serve)
        for round = 1, 2 do
          local discarded = jit.stats().invalidations
          profiler.start()
          assert(profiler.running())
          busy(serve)
          local shares, folded = profiler.stop()
          assert(not profiler.running() and jit.stats().invalidations == discarded)
          local milliseconds = tonumber(shares:match "^Profile: (%d+) ms")
          print(milliseconds > 200 and milliseconds < 700, folded:match "^[^ ]*")
        end"""
    assert lua.output(source) == "true\ttest.lua:0;test.lua:1;test.lua:4;test.lua:3\n" * 2


def test_mistakes_get_a_message(lua, tmp_path):
    source = """
        local profiler = require "jit".profiler
        print(pcall(profiler.stop))
        pcall(profiler.start)
        print(pcall(profiler.start))"""
    running = "false\tthe profiler is already running\n"
    assert lua.output(source) == "false\tthe profiler is not running\n" + running
    assert lua.with_options("-jp").output(source) == (
        "false\tthe profiler was started by the command line\n" + running)
    result = lua.run(f"-jp={tmp_path}/missing/report", "-e", "print(1)")
    assert (result.status, result.stdout) == (1, "") and "cannot open" in result.stderr
    assert "cannot write the profile" in lua.run("-jp=/dev/full", "-e", "x = 1").stderr


@pytest.mark.parametrize("ending, status", [("os.exit(3)", 3), ("error('stop')", 1)])
def test_the_report_comes_however_the_program_ends(lua, ending, status):
    result = lua.with_options("-jp").run_source(PRELUDE + "busy(function() end) " + ending)
    assert result.status == status and re.search(r"%.*  test.lua:1\n", result.stderr)


def test_a_name_cannot_break_the_folded_form(lua):
    result = lua.with_options("-jfolded").run_source(
        PRELUDE + r"busy(loadstring('for i = 1, 300 do x = i % 7.3 end', '=a;b\nc'))").check()
    assert r";a,b\010c:0 " in result.stderr
    assert all(re.fullmatch(r".* \d+", line) for line in result.stderr.splitlines())


@pytest.mark.parametrize("options, request_in_lua", [
    (("-jperf",), ""), ((), "require('jit.profiler').perfmap()")])
def test_perf_gets_names_for_code_from_before_and_after(native, options, request_in_lua):
    output = native.with_options(*options).output(f"""
        local function inlined(x) return (x * 1.1) % 7.3 end
        local function before() local x = 1 for i = 1, 1e4 do x = inlined(x) end end
        local function after() local x = 1 for i = 1, 1e4 do x = x % 7.3 + i end end
        before() {request_in_lua} after()
        print(io.open("/proc/self/stat"):read "*n")
        print(io.open("/proc/self/maps"):read "*a")""")
    process, mappings = output.split("\n", 1)
    path = Path(f"/tmp/perf-{process}.map")
    lines = [line.split(" ") for line in path.read_text().splitlines()]
    path.unlink()
    assert {name for _, _, name in lines} == {f"lua:test.lua:{line}" for line in (2, 3, 4)}
    executable = [range(int(start, 16), int(end, 16) + 1)
                  for start, end in re.findall(r"^(\w+)-(\w+) ..x", mappings, re.MULTILINE)]
    spans = sorted((int(start, 16), int(start, 16) + int(size, 16)) for start, size, _ in lines)
    assert all(any(start in each and end in each for each in executable) for start, end in spans)
    assert all(end <= start for (_, end), (start, _) in zip(spans, spans[1:]))


def test_perf_gets_the_names_of_the_functions_in_a_residual(native):
    source = "local function busy(f) f() end " + SPECIALIZED.replace("ROUNDS", "1e5")
    process = native.with_options("-jperf").output(
        source + ' print(io.open("/proc/self/stat"):read "*n")')
    path = Path(f"/tmp/perf-{process.strip()}.map")
    names = [line.split(" ")[2] for line in path.read_text().splitlines()]
    path.unlink()
    assert {"lua:test.lua:3", "lua:test.lua:7"} <= set(names)


def test_no_map_is_written_unasked(native):
    process = native.output('for i = 1, 1e4 do end print(io.open("/proc/self/stat"):read "*n")')
    assert not Path(f"/tmp/perf-{process.strip()}.map").exists()
