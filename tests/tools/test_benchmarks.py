"""The benchmark runner, with shell scripts standing in for the interpreters."""

from xml.etree import ElementTree

import pytest

from tools.benchmarks import chart, options, tables
from tools.benchmarks.measure import Run, Stopwatch
from tools.benchmarks.model import Case, Comparison, better_of, part_of
from tools.benchmarks.results import CaseResult, SetResult
from tools.benchmarks.runner import Runner
from tools.building.errors import BuildError


@pytest.mark.parametrize("script, failures", [
    ("echo 42", {}),
    ("echo 41", {"frostlua": "its output differs from lua5.1's"}),
    ("echo broken >&2; exit 3", {"frostlua": "exit status 3 broken"}),
    ("sleep 60", {"frostlua": "no result in 2 s"}),
])
def test_only_a_right_result_is_timed(script, failures, tmp_path, monkeypatch):
    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    commands = {"frostlua": ["sh", "-c", script], "lua5.1": ["sh", "-c", "echo 42"]}
    runner = Runner(commands, Stopwatch(timeout=2), rounds=2)
    result = runner.run(Case("case", ("case.lua",)), tmp_path, ["frostlua"])
    assert result.failures == failures
    assert ("frostlua" in result.seconds) == (not failures)


@pytest.mark.parametrize("first, second, kept", [
    ((1, 10), (2, 5), (1, 10)),
    ((2, 10), (1, 20), (1, 20)),
    (None, (2, 5), (2, 5)),
    ((2, 10), None, (2, 10)),
])
def test_luajit_is_the_faster_of_two_that_is_right(first, second, kept, tmp_path, monkeypatch):
    class Scripted:
        def measure(self, engine, case, folder):
            return Run(*engine, "right") if engine else Run(0.1, 1, "wrong")

    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    commands = {"frostlua": (3, 30), "luajit": first, "luajit2": second, "lua5.1": (9, 9)}
    runner = Runner(commands, Scripted(), rounds=1)
    case = Case("case", ("case.lua",))
    result = runner.run(case, tmp_path, ["frostlua", "luajit"])
    assert (result.seconds["luajit"], result.peak_megabytes["luajit"]) == kept
    assert not result.frostlua_failed()
    assert list(runner.run(case, tmp_path, ["frostlua"]).seconds) == ["frostlua"]


def results_with(comparison, *times):
    return SetResult("set", (comparison,), [
        CaseResult(Case(f"<{number}>", ()), {"luajit": 1, **({"frostlua": time} if time else {})})
        for number, time in enumerate(times)])


@pytest.mark.parametrize("mean_target, worst_target, times, verdict", [
    (1.1, 4, (0.25, 4), "met"),
    (0.9, 4, (0.25, 4), "MISSED"),
    (1.1, 3, (0.25, 4), "MISSED"),
    (1.1, 4, (0.25, 4, None), "FAILED"),
])
def test_verdicts(mean_target, worst_target, times, verdict):
    results = results_with(Comparison("luajit", mean_target, worst_target), *times)
    cells = [cell.strip() for cell in tables.summary_tables([results]).splitlines()[2].split("|")]
    assert cells[3:8] == ["1.00", str(mean_target), "4.00 (<1>)", str(worst_target), verdict]


@pytest.mark.parametrize("peak, verdict", [(20, "met"), (21, "MISSED")])
def test_memory_has_its_own_verdict(peak, verdict):
    results = SetResult("set", (Comparison("unfrozen", 0.6, memory_target=2),), [
        CaseResult(Case("case", ()), {"frostlua": 1, "unfrozen": 2},
                   {"frostlua": peak, "unfrozen": 10})])
    cells = [cell.strip() for cell in tables.summary_tables([results]).splitlines()[2].split("|")]
    assert [cells[7], *cells[10:12]] == ["met", "2", verdict]


def test_time_and_memory_each_have_their_better_baseline():
    comparison = Comparison(better_of("joff", "unfrozen"), worst_target=4, memory_target=2)
    result = CaseResult(Case("case", ()), {"frostlua": 6, "joff": 3, "unfrozen": 2},
                        {"frostlua": 50, "joff": 10, "unfrozen": 25})
    results = SetResult("set", (comparison,), [result])
    [summary] = results.summaries()
    assert (summary.time.worst, summary.verdict) == (3, "met")
    assert (summary.memory.worst, summary.memory_verdict) == (5, "MISSED")
    del result.seconds["unfrozen"]
    assert results.summaries()[0].verdict == "FAILED"


def test_the_longest_request_stands_beside_the_longest_of_any_case(tmp_path, monkeypatch):
    def taking(**seconds):
        branches = "".join(f"{name}) echo longest: {figure} s >&2;; "
                           for name, figure in seconds.items())
        return ["sh", "-c", f"echo 42; case $0 in {branches} esac"]

    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    commands = {"frostlua": taking(a=6.0, b=3.0), "luajit": taking(a=1.0, b=4.0),
                "luajit2": taking(a=1.5, b=2.0), "lua5.1": taking()}
    runner = Runner(commands, Stopwatch(timeout=60), rounds=1)
    comparison = Comparison(part_of("luajit", "longest"), subject=part_of("frostlua", "longest"),
                            beside_longest=True)
    results = SetResult("set", (comparison,), [
        runner.run(Case(name, (name,)), tmp_path, comparison.engines) for name in "ab"])
    rows = [[cell.strip() for cell in row.strip("|").split("|")]
            for row in tables.set_table(results).splitlines()[2:]]
    assert rows == [["a", "6", "1", "3.00"], ["b", "3", "2", "1.50"]]


def test_only_frostlua_gets_the_option_for_a_luajit_program(tmp_path, monkeypatch):
    monkeypatch.setenv("FROSTLUA_CACHE", str(tmp_path))
    [selection] = options.select(options.parse(["losses/emulator-dispatch"]))
    assert selection.engines() == ["frostlua", "joff", "unfrozen"]
    commands = {engine: ["sh", "-c", 'test "$0" = --luajit'] for engine in selection.engines()}
    commands["luajit"] = ["sh", "-c", 'test "$0" = losses/emulator-dispatch.lua']
    runner = Runner(commands, Stopwatch(timeout=60), rounds=1)
    assert runner.run(selection.cases[0], selection.folder, selection.engines()).failures == {}


def test_the_chart_labels_every_case():
    drawing = ElementTree.fromstring(chart.svg([results_with(Comparison("luajit"), 0.5, None)]))
    assert [text for text in drawing.itertext() if text.strip()][-4:] == [
        "<0>", "0.50", "<1>", "failed"]


def test_choosing_cases_and_peers():
    [selection] = options.select(options.parse(["frozen/*m*", "--peers", "unfrozen"]))
    assert [case.name for case in selection.cases] == ["formula", "machine", "schema"]
    assert selection.engines() == ["frostlua", "unfrozen"]
    with pytest.raises(BuildError, match="nothing to run for awfy"):
        options.select(options.parse(["awfy"]))
