"""`frostlua-trace`, as its users run it."""

import json
import re
import shutil
import sys

import pytest

from tests.support.browser import chromium, visible_texts
from tests.support.interpreters import CHECKOUT, NATIVE_BINARY, Interpreter

TOOL = Interpreter("frostlua-trace", (sys.executable, str(CHECKOUT / "tools/frostlua-trace")))
# The tool runs the binary as the fixture `repeatable` does.
REPEATABLE = {"FROSTLUA": str(NATIVE_BINARY),
              "LUA_INIT": "require('jit.opt').start('compile_share=100')"}
SCRIPT = """\
local config = table.freeze{step = 2, limits = {low = 1}}
local sum = 0
for i = 1, 20000 do
  sum = sum + config.step
  sum = sum + config.limits.low
  if i % 3 == 0 then sum = sum + 1 end
end
print(sum, ...)
"""
REMEDY = "use ujit.immutable in place of table.freeze, which stops at the first table"
RULES = """\
local rules = ujit.immutable{{least = 2}, {least = 5}, {least = 7}, {least = 1}, {least = 3}}
local function holds(rule, order)
  return order.size > rule.least
end
local function score(order)
  local sum = 0
  for _, rule in ipairs(rules) do
    if holds(rule, order) then sum = sum + rule.least end
    if order.size < 0 then error("negative") end
  end
  return sum
end
local orders = {}
for i = 1, 20000 do orders[i] = {size = i % 9} end
for i = 1, #orders do score(orders[i]) end
"""
TIMED = """\
local x, stop = 1, os.clock() + 0.4
repeat
  for i = 1, 100000 do
    x = x + 1
    x = ((x * 1.1) % 7.3 * 1.2) % 5.1
  end
until os.clock() > stop
"""


@pytest.fixture
def trace(native, tmp_path):
    """Runs the tool in a folder that has SCRIPT as `script.lua`."""
    (tmp_path / "script.lua").write_text(SCRIPT)
    return lambda *words: TOOL.run(*words, cwd=tmp_path, env=REPEATABLE)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    with browser.new_page() as page:
        yield page


def words_of(result):
    return [" ".join(line.split()) for line in result.check().stdout.splitlines()]


def test_the_report_opens_with_the_cause_and_its_remedy(trace):
    lines = words_of(trace("script.lua", "--json", "b"))
    assert lines[0] == "66666 --json b" and len(lines) < 12
    assert re.fullmatch(r"\d+% is in lines where a remedy could fold loads.", lines[2])
    assert re.fullmatch(r"\d+% `config.limits` at script.lua:5 is mutable: .*", lines[4])
    assert lines[5:7] == ["loads: limits.low (line 5)", f"remedy: {REMEDY}"]


def test_the_full_list_gives_counts_reasons_and_remedies(trace):
    lines = words_of(trace("--all", "script.lua"))
    lines = lines[lines.index("loop 1 at script.lua:4"):]
    assert "guards, 0 allocations, 0 calls" in lines[1]
    assert re.fullmatch(r"bridges: \d at script.lua:6", lines[2])
    assert lines[3:7] == [
        "script.lua:4 config.step folded",
        "script.lua:5 config.limits folded",
        "script.lua:5 limits.low NOT FOLDED: the table is mutable",
        f"remedy: {REMEDY}"]


def test_a_longer_run_is_reported_by_its_time(trace, tmp_path):
    (tmp_path / "script.lua").write_text(TIMED)
    lines = words_of(trace("script.lua"))
    assert re.fullmatch(r"0.\d\d s: \d+% compiled code, .* \d+% C", lines[0])
    assert lines[1].startswith("Nothing to gain from freezing")
    busiest = lines[lines.index("The busiest lines:") + 1]
    assert re.fullmatch(r"\d+% script.lua:5, mostly compiled code: x = .*", busiest)


def test_json_is_alone_on_standard_output(trace):
    result = trace("--json", "script.lua").check()
    report = json.loads(result.stdout)
    assert result.stderr == "66666\n"
    [loop] = report["traces"]
    assert (loop["file"], loop["line"], loop["body"]["calls"]) == ("script.lua", 4, 0)
    assert {(bridge["line"], bridge["parent"]) for bridge in loop["bridges"]} == {(6, 1)}
    assert [(load["line"], load["outcome"], load["folded"]) for load in report["loads"]] == [
        (4, "folded", True), (5, "folded", True), (5, "mutable", False)]


@pytest.mark.parametrize("line, status, message", [
    ("script.lua:4", 0, ""),
    ("./script.lua:4", 0, ""),
    ("script.lua:5", 1, "script.lua:5: limits.low did not fold: the table is mutable"),
    ("script.lua:6", 1, "no table load was compiled on this line"),
    ("script.lua:1", 1, "this line was not compiled"),
    ("ript.lua:4", 1, "this line was not compiled"),
    ("script.lua", 2, "is not FILE:LINE"),
])
def test_assert_folded(trace, line, status, message):
    result = trace("--assert-folded", line, "script.lua")
    assert result.status == status and message in result.stderr


@pytest.fixture
def trace_rules(trace, tmp_path):
    (tmp_path / "script.lua").write_text(RULES)
    return trace


def test_a_residual_is_listed_beside_its_source(trace_rules):
    lines = words_of(trace_rules("--all", "script.lua"))
    assert any(re.fullmatch(r"Specialized the loop at script.lua:7: \d+ instructions.*", line)
               for line in lines)
    source = lines.index("script.lua:3 | return order.size > rule.least")
    assert re.fullmatch(r'\d+ r\d+ = r\d+\["size"\]', lines[source + 1])
    assert "script.lua:3 rule.least folded" in lines
    assert "the function at script.lua:2 was not specialized: it walks no frozen data" in " ".join(
        lines)


def test_json_has_the_residuals(trace_rules):
    report = json.loads(trace_rules("--json", "script.lua").check().stdout)
    [residual] = report["residuals"]
    assert (residual["line"], residual["discarded"], report["totals"]["residual"]) == (7, None, 1)
    assert sum(line["instructions"] for line in residual["lines"]) == residual["instructions"]
    assert {load["expression"]: load["folded"] for load in residual["loads"]
            if load["line"] == 3} == {"order.size": False, "rule.least": True}
    assert {each["line"] for each in report["declined"]} == {3}


def test_the_survey_leaves_the_residuals_as_they_are(trace_rules, repeatable, tmp_path):
    repeatable.run("-jdump=dump", "script.lua", cwd=tmp_path).check()
    plain, surveyed = ([(each["side_exits"], each["lines"]) for each in json.loads(
        trace_rules("--json", name).check().stdout)["residuals"]]
        for name in ("dump", "script.lua"))
    assert plain == surveyed and plain[0][0] == 5


@pytest.mark.parametrize("line, options, status", [
    (7, (), 0), (8, (), 0), (3, (), 1), (8, ("-Ohotloop=1000000",), 0),
    (8, ("-Ospecialize=0",), 1)])
def test_assert_folded_counts_residuals(trace_rules, line, options, status):
    result = trace_rules("--assert-folded", f"script.lua:{line}", *options, "script.lua")
    assert result.status == status and ("did not fold" in result.stderr) == bool(status)


def test_the_log_of_rpython_names_the_original_lines(trace_rules, repeatable, tmp_path):
    repeatable.run("script.lua", cwd=tmp_path, env={"PYPYLOG": "jit-log-opt:raw"}).check()
    assert re.search(r"script.lua:3 #\d+ GETFIELD residual=1:\d+ depth=1'",
                     (tmp_path / "raw").read_text())
    report = json.loads(trace_rules("--json", "raw").check().stdout)
    assert (3, "order.size") in [(load["line"], load["expression"]) for load in report["loads"]]


def test_the_page_shows_residuals_and_what_stopped_specializing(trace_rules, page, tmp_path):
    trace_rules("--html", "page.html", "script.lua").check()
    page.goto((tmp_path / "page.html").as_uri())
    page.click("#line-1-3 summary")
    [inside] = visible_texts(page, ".inside")
    assert "residual 1" in inside and inside.count('["size"]') == 5
    [residual] = visible_texts(page, ".residual")
    assert "residual 1 at script.lua:7" in residual
    assert "it walks no frozen data" in visible_texts(page, ".declined li")[0]


def test_a_long_path_is_reported_whole(trace, tmp_path):
    script = tmp_path / ("folder" * 15) / 'a, "b": 1 | é.lua'
    script.parent.mkdir()
    script.write_text(SCRIPT)
    result = trace("--json", "--assert-folded", f"{script}:4", script).check()
    assert json.loads(result.stdout)["traces"][0]["file"] == str(script)


def test_a_saved_log_gives_the_same_report(trace):
    live = trace("--json", "--save", "saved", "script.lua").check().stdout
    assert trace("--json", "--log", "saved").check().stdout == live
    assert trace("--json", "saved").check().stdout == live


def test_a_log_of_rpython_is_read_too(trace, repeatable, tmp_path):
    repeatable.run("script.lua", cwd=tmp_path, env={"PYPYLOG": "jit:raw"}).check()
    repeatable.run("-jdump=dump", "script.lua", cwd=tmp_path).check()
    assert trace("--json", "raw").check().stdout == trace("--json", "dump").stdout


def test_a_log_that_was_cut_short_is_read_as_far_as_it_goes(trace, tmp_path):
    trace("--save", "saved", "script.lua").check()
    text = (tmp_path / "saved").read_text()
    (tmp_path / "saved").write_text(text[:text.index("[bridge") + 12])
    assert trace("saved").check().stdout.endswith("1 loop, 0 entries, 0 bridges, 0 aborts, "
                                                  "0 invalidations\n")


def test_a_failing_script_is_reported_on_and_fails_the_run(trace, tmp_path):
    (tmp_path / "script.lua").write_text(SCRIPT + "os.exit(7)")
    result = trace("--all", "script.lua")
    assert result.status == 7 and "loop 1 at script.lua:4" in result.stdout
    assert trace("--assert-folded", "script.lua:4", "script.lua").status == 7


def test_the_script_may_be_a_pipe_of_the_shell(native):
    shell = Interpreter("shell", ("bash", "-c", '"$@" <(cat)', "-", *TOOL.command))
    result = shell.run(stdin=SCRIPT, env=REPEATABLE).check()
    assert result.stdout.startswith("66666\n") and "`config.limits` at /dev/fd/" in result.stdout


def test_settings_reach_the_interpreter(trace):
    assert "Nothing was compiled" in trace("-Ohotloop=1000000", "script.lua").check().stdout


@pytest.mark.parametrize("words, message", [
    ([], "give either a script or a log"),
    (["--log", "missing"], "cannot read missing"),
    (["--log", "script.lua"], "is not a log"),
    (["--frostlua", "./missing", "script.lua"], "cannot run ./missing"),
    (["--html", "missing/page.html", "script.lua"], "cannot write missing/page.html"),
    (["--html", "script.lua", "script.lua"], "that would overwrite script.lua"),
])
def test_mistakes_get_a_message(trace, words, message):
    result = trace(*words)
    assert result.status == 2 and message in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("folder", ["bin", "on-path"])
def test_an_installed_copy_finds_frostlua(native, tmp_path, folder):
    shutil.copytree(CHECKOUT / "tools/tracing", tmp_path / "bin/installed")
    (tmp_path / "on-path").mkdir()
    (tmp_path / folder / "frostlua").symlink_to(NATIVE_BINARY)
    program = tmp_path / "bin/frostlua-trace"
    program.write_text("import sys, installed.cli; sys.exit(installed.cli.main())")
    installed = Interpreter("installed", (sys.executable, str(program)))
    assert "at test.lua:5 is mutable" in installed.output(
        SCRIPT, env={"PATH": str(tmp_path / "on-path"), "FROSTLUA": ""})


def test_the_page_marks_lines_and_opens_their_operations(trace, page, tmp_path):
    trace("--html", "page.html", "script.lua").check()
    page.goto((tmp_path / "page.html").as_uri())
    assert visible_texts(page, ".row code") == SCRIPT.splitlines()
    assert visible_texts(page, "summary .number") == ["3", "4", "5", "6"]
    assert visible_texts(page, "summary .folded") == ["config.step", "config.limits"]
    assert visible_texts(page, "summary .unfolded") == ["limits.low"]
    assert visible_texts(page, ".inside") == []
    page.click("#line-1-5 summary")
    [inside] = visible_texts(page, ".inside")
    assert "limits.low did not fold: the table is mutable" in inside and "int_add(" in inside
    [loop] = visible_texts(page, ".trace")
    assert "loop 1 at script.lua:4" in loop and "bridge 2 from loop 1 at script.lua:6" in loop
    page.click("#trace-2 a")
    assert visible_texts(page, ":target > summary .number") == ["6"]
    assert len(page.requests()) == 1


def test_the_page_opens_with_causes_that_lead_to_their_lines(trace, page, tmp_path):
    trace("--html", "page.html", "script.lua").check()
    page.goto((tmp_path / "page.html").as_uri())
    [cause] = visible_texts(page, ".cause")
    assert "config.limits at script.lua:5 is mutable" in cause and REMEDY in cause
    page.click(".cause a")
    assert visible_texts(page, ":target > summary .number") == ["5"]


def test_the_page_shades_lines_by_their_time(trace, page, tmp_path):
    (tmp_path / "script.lua").write_text(TIMED)
    trace("--html", "page.html", "script.lua").check()
    page.goto((tmp_path / "page.html").as_uri())
    colours = page.evaluate(
        "[...document.querySelectorAll('.row')].map(row => getComputedStyle(row).backgroundColor)")
    opacities = [float(re.fullmatch(r"rgba\(.*, (.*)\)", colour)[1]) for colour in colours]
    assert opacities[5] == 0 and opacities[4] > max(opacities[:4])
    assert float(visible_texts(page, "#line-1-5 .share")[0].rstrip("%")) > 50


def test_source_strings_and_file_names_stay_text(trace, page, tmp_path):
    markup = "</pre></title><img src=x onerror=alert(1)><script>alert(2)</script>&amp;"
    name = "'\"><img src=x>&lt;.lua"
    source = (f"local t, kept = table.freeze{{['{markup}'] = '<img src=y>'}}, {{}}\n"
              f"for i = 1, 5000 do kept[i % 2 + 1] = t['{markup}'] end -- {markup} é\n")
    (tmp_path / name).write_bytes(source.replace("\n", "\r\n").encode("latin-1"))
    trace("--html", "page.html", name).check()
    page.set_viewport_size({"width": 400, "height": 800})
    page.goto((tmp_path / "page.html").as_uri())
    page.click("summary")
    assert page.evaluate("document.querySelectorAll('img, script').length") == 0
    assert page.evaluate("document.title") == name
    assert visible_texts(page, ".row code") == source.splitlines()
    assert markup in visible_texts(page, "summary .folded")[0]
    assert '"<img src=y>"' in visible_texts(page, "pre")[0]
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_the_page_quotes_the_log_once_the_file_has_changed(trace, page, tmp_path):
    trace("--save", "saved", "script.lua").check()
    (tmp_path / "script.lua").write_text("-- a new first line\n" + SCRIPT)
    trace("--html", "page.html", "--log", "saved").check()
    page.goto((tmp_path / "page.html").as_uri())
    assert visible_texts(page, ".row code") == SCRIPT.splitlines()[2:6]


def test_the_example_in_the_docs_folds_once_it_is_mended(trace, tmp_path):
    example = (CHECKOUT / "examples/discounts.lua").read_text()
    lines = ("--assert-folded", "discounts.lua:13", "--assert-folded", "discounts.lua:14")
    (tmp_path / "discounts.lua").write_text(example)
    slow = trace(*lines, "discounts.lua", "200000")
    assert slow.status == 1 and "rule.from did not fold: the table is mutable" in slow.stderr
    (tmp_path / "discounts.lua").write_text(example.replace("table.freeze", "ujit.immutable"))
    assert trace(*lines, "discounts.lua", "200000").check().stdout == slow.stdout
