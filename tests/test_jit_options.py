"""`-O`, `-jv`, `-jdump` and `require "jit"`."""

import re

import pytest

from tests.support.interpreters import UNTRANSLATED
from tools.tracing.model import Place
from tools.tracing.reader import read_log

SHORT_LOOP = "local sum = 0\nfor i = 1, 100 do\n  sum = sum + i\nend\nprint(sum)"
EVENTFUL = """\
local config = table.freeze{step = 2, name = "a\\nb"}
scale = 1
local sum, seen = 0, {}
for i = 1, 30000 do
  sum = sum + config.step * scale
  seen[i % 2 + 1] = config.name
  if i % 3 == 0 then sum = sum + 1 end
  if i == 15000 then scale = 2 end
end
print(sum)
"""
MIXED_WORK = """
local rules = ujit.immutable{{add = 1}, {add = 2}, {add = 3}, {add = 4}, {add = 5}}
local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
local floats, sum, text = {}, 0, ""
for i = 1, 3000 do floats[i] = i + 0.5 end
for i = 1, 3000 do floats[i] = floats[i] * 2 + 1 end
for i = 1, 3000 do
  for _, rule in ipairs(rules) do sum = sum + rule.add * floats[i] end
  if i % 7 == 0 then text = text:sub(-9) .. i elseif i > 2000 then sum = sum + 0.25 end
end
print(sum, text, fib(19))
"""


def test_help_lists_the_parameters_with_their_defaults(lua):
    listing = lua.run("-O", "help").check().stdout
    for name in ("hotloop=N", r"threshold=\d+", r"trace_limit=\d+", r"max_pause=\d+"):
        assert re.search(rf"^  {name} +\w", listing, re.MULTILINE)


@pytest.mark.parametrize("setting, message", [
    ("speed=1", "unknown JIT parameter 'speed'"),
    ("hotloop", "'hotloop' needs a value"),
    ("hotloop=", "'hotloop' must be a whole number from 0 to 1000000000, not ''"),
    ("hotloop=5,trace_limit=-1",
     "'trace_limit' must be a whole number from 0 to 1000000, not '-1'"),
    ("trace_limit=" + "9" * 30, "'trace_limit' must be a whole number"),
    ("retrace_limit=0", "unknown JIT parameter 'retrace_limit'"),
])
def test_a_bad_setting_stops_the_run(lua, setting, message):
    result = lua.run("-O", setting, "-e", "print 'ran'")
    assert (result.status, result.stdout) == (1, "")
    assert message in result.stderr


def test_hotloop_sets_when_a_loop_is_compiled(repeatable):
    assert repeatable.with_options("-jv").run_source(SHORT_LOOP).check().stderr == ""
    for options in (["-Ohotloop=10"], ["-O", "hotloop=10"], ["-O3", "-O+fold,threshold=10"]):
        result = repeatable.with_options("-jv", *options).run_source(SHORT_LOOP).check()
        assert result.stderr.startswith("[loop 1] test.lua:3: ")


def test_a_policy_parameter_reaches_the_jit(jit):
    source = """
        local list, sum = table.freeze{1, 2, 3, 4, 5, 6}, 0
        for i = 1, N do
          for _, item in ipairs(list) do sum = sum + item end  --> walk
        end
        print(sum)"""
    assert jit(source).outcomes("walk")["next item"] == "folded"
    assert jit(source, "-Ounroll_budget=2").outcomes("walk")["next item"] == "not-unrolled"


def test_the_extremes_of_every_parameter_give_the_right_result(native):
    expected = native.with_options("-joff").output(MIXED_WORK)
    names = re.findall(r"^  (\w+)=\d", native.run("-Ohelp").stdout, re.MULTILINE)
    assert 10 <= len(names) <= 13  # and the two of LuaJIT
    for name in names:
        limits = re.search(r"from (\d+) to (\d+)", native.run(f"-O{name}=x").stderr).groups()
        for value in {*limits, str(min(int(limits[0]) + 1, int(limits[1])))}:
            tuned = native.with_options("-Ohotloop=40,hotexit=10", f"-O{name}={value}")
            assert tuned.output(MIXED_WORK) == expected, f"{name}={value}"


def test_jv_has_a_line_for_each_loop_bridge_and_invalidation(repeatable):
    result = repeatable.with_options("-jv").run_source(EVENTFUL).check()
    lines = result.stderr.splitlines()
    assert result.stdout == "100000\n"
    assert re.fullmatch(r"\[loop 1\] test.lua:5: the loop is hot; \d+ operations", lines[0])
    assert re.match(r"\[bridge 2\] test.lua:7: exit 1\.\d+ \(guard_\w+\) is taken often", lines[1])
    assert ("[invalidation] test.lua:5: loop 1 is discarded: "
            "a global, or a field of a module or class, changed") in lines
    assert all(line.startswith("[") for line in lines)


def test_jv_tells_where_a_trace_began_and_where_it_was_aborted(repeatable):
    result = repeatable.with_options("-jv", "-Otrace_limit=40").run_source(EVENTFUL).check()
    assert re.match(r"\[abort\] test.lua:5: the trace grew too long, at test.lua:\d\n",
                    result.stderr)


def test_jdump_groups_operations_under_lua_lines(repeatable):
    dump = repeatable.with_options("-jdump").run_source(EVENTFUL).check().stderr
    under_line = dict(re.findall(r"^  test.lua:(\d+) \| .*\n((?:      .*\n)*)", dump, re.MULTILINE))
    assert "  test.lua:5 |   sum = sum + config.step * scale\n" in dump
    assert re.search(r"load folded \(test.lua:5 #\d+\) config.step\n", dump)
    assert '"a\\010b"' in under_line["6"]
    assert "ConstPtr" not in dump


def test_jdump_writes_a_file_that_survives_os_exit(repeatable, tmp_path):
    dump = tmp_path / "dump"
    result = repeatable.with_options(f"-jdump={dump}").run_source(EVENTFUL + "os.exit(3)")
    assert (result.status, result.stderr) == (3, "")
    assert read_log(dump).traces[0].place == Place("test.lua", 5)


def test_jdump_reports_a_file_that_it_cannot_open(lua, tmp_path):
    result = lua.run(f"-jdump={tmp_path}/missing/dump", "-e", "print 'ran'")
    assert (result.status, result.stdout) == (1, "")
    assert "missing/dump: No such file or directory" in result.stderr


def test_jdump_reports_a_full_disk_once(repeatable):
    result = repeatable.with_options("-jdump=/dev/full").run_source(EVENTFUL).check()
    assert result.stderr == "frostlua: cannot write the JIT's dump: No space left on device\n"


def test_pypylog_tells_what_jdump_does(repeatable, tmp_path):
    repeatable.with_options(f"-jdump={tmp_path}/dump").output(EVENTFUL)
    repeatable.output(EVENTFUL, env={"PYPYLOG": f"jit-log-opt:{tmp_path}/raw"})
    assert re.search(r"debug_merge_point\(0, 0, 'test.lua:5 ", (tmp_path / "raw").read_text())
    dump, raw = ([(trace.name, trace.place, trace.loads, trace.operations.names,
                   trace.parent and trace.parent.name)
                  for trace in read_log(tmp_path / name).traces] for name in ("dump", "raw"))
    assert len(dump) > 2 and dump == raw


def test_reporting_does_not_change_what_is_compiled(repeatable, tmp_path):
    def summary(*options):
        repeatable.with_options(*options).output(
            MIXED_WORK, env={"PYPYLOG": f"jit-summary:{tmp_path}/summary"})
        return dict(re.findall(r"^(recorded ops|guards|opt ops|opt guards|Total # of \w+):\s+(\d+)",
                               (tmp_path / "summary").read_text(), re.MULTILINE))

    quiet = summary()
    assert int(quiet["opt ops"]) > 0
    assert summary(f"-jdump={tmp_path}/dump") == quiet


def test_the_module_is_not_a_global(lua):
    assert lua.output("""
        local module = require "jit"
        print(jit, module.version, require "jit.opt" == module.opt, module.status())
        module.off() print(module.status())
        module.on() module.off(true, true) module.off(print) module.flush() print(module.status())
        """).split() == ["nil", "frostlua", "0.1.0", "true", str(lua.name == "jit").lower(),
                         "false", str(lua is not UNTRANSLATED).lower()]


def test_opt_start_takes_the_names_of_luajit(lua):
    assert lua.output("""
        local start = require("jit.opt").start
        start() start(2, "-dce", "+fma", "nosink", "hotloop=1", "hotexit=2", "maxmcode=4096")
        print(pcall(start, "warp=9"))
        print((pcall(start, {})))""") == "false\tunknown JIT parameter 'warp'\nfalse\n"


def test_off_on_and_flush_govern_compilation(repeatable):
    assert repeatable.output("""
        local jit = require "jit"
        local function work() local sum = 0 for i = 1, 5000 do sum = sum + i end end
        local function show() local stats = jit.stats() print(stats.loops, stats.invalidations) end
        jit.off() work() show()
        jit.on() work() show()
        jit.flush() work() show()
        jit.opt.start("hotloop=2") for i = 1, 20 do end show()
        """) == "0\t0\n1\t0\n2\t1\n3\t1\n"


def test_off_in_a_compiled_loop_leaves_it(repeatable):
    assert repeatable.output("""
        local jit, sum = require "jit", 0
        for i = 1, 20000 do
          if i == 5000 then jit.off() end
          if i > 5000 and i % 2 == 0 then sum = sum + 1 end
        end
        print(sum, jit.stats().loops, jit.stats().bridges)""") == "7500\t1\t0\n"


@pytest.mark.parametrize("options", [(), ("-Otrace_limit=40",)])
def test_stats_count_what_jv_prints(repeatable, options):
    source = EVENTFUL + """
        local stats = require("jit").stats()
        print(stats.loops, stats.entries, stats.bridges, stats.aborts, stats.invalidations)
        assert(stats.compile_time > 0)"""
    result = repeatable.with_options("-jv", *options).run_source(source).check()
    kinds = re.findall(r"^\[(\w+)", result.stderr, re.MULTILINE)
    assert kinds and result.stdout.split()[1:] == [
        str(kinds.count(kind)) for kind in ("loop", "entry", "bridge", "abort", "invalidation")]
    assert repeatable.with_options(*options).output(source) == result.stdout


def test_jdump_names_classes_and_keeps_the_digits_of_floats(repeatable):
    dump = repeatable.with_options("-jdump").run_source("""
        local kept = {{}, {}}
        for i = 1, 5000 do kept[i % 2 + 1] = {i * 1e-9} end""").check().stderr
    assert re.search(r"float_mul\(f\d+, 1e-09\)", dump)
    assert re.search(r"new_with_vtable\(\) -- W_Table\n", dump)
    assert re.search(r"guard_\w*class\(p\d+, W_Table\)", dump)


def test_joff_compiles_no_sort_and_no_tail_calls(repeatable):
    source = """
        local list = {}
        local function count(n) if n > 0 then return count(n - 1) end end
        for i = 1, 30000 do list[i] = i * 7919 % 1000 count(9) end
        table.sort(list)
        local stats = require("jit").stats()
        print(stats.loops + stats.entries)"""
    assert repeatable.with_options("-joff").output(source) == "0\n"
