"""The causes that `frostlua-trace` gives. Each remedy is followed, and must make the loads fold."""

import json
import re
import textwrap

import pytest

from tests.tools.test_tracing import REPEATABLE, TOOL
from tools.tracing.diagnosis import kinds

RULES = "{%s}" % ", ".join(f"{{least = {2 * i}, add = {i}}}" for i in range(5))
WALK = """
    local function score(n)
      local sum = 0
      for _, rule in ipairs(rules) do  --> folds
        if n > rule.least then sum = sum + rule.add end  --> folds
      end
      return sum
    end"""
DRIVER = "\nlocal total = 0\nfor i = 1, 30000 do total = total + score(i % 11) end\nprint(total)"

# For each kind with a remedy: a program, words of the remedy, and the edit that follows them.
REMEDIES = {
    "mutable": (
        f"local rules = {RULES}" + WALK, "ujit.immutable", (RULES, f"ujit.immutable{RULES}")),
    "shallow-freeze": (
        f"local shop = table.freeze{{rules = {RULES}}}" + WALK.replace("(rules)", "(shop.rules)"),
        "ujit.immutable in place of table.freeze", ("table.freeze", "ujit.immutable")),
    "mutable-holder": ("""
        local shop = {rate = 3, seen = {count = 0}}
        local function score(n)
          local seen = shop.seen  --> folds
          seen.count = seen.count + 1
          return n * shop.rate  --> folds
        end""", "table.freeze", ("shop = {", "shop = table.freeze{")),
    "missed-in-closure": (
        "local function compile(rules)" + WALK + f"\nreturn score end\n"
        f"local score = ujit.immutable{{check = compile{RULES}}}.check",
        "on that table itself", ("compile(rules)", "compile(rules) ujit.immutable(rules)")),
    "missed-copy": (f"""
        local function copy(t)
          local new = {{}}
          for k, v in pairs(t) do new[k] = type(v) == "table" and copy(v) or v end
          return new
        end
        local rules = copy(ujit.immutable{RULES})""" + WALK,
                    "on the copy", ("rules = copy(", "rules = (function(t) return ujit.immutable("
                                                     "copy(t)) end)(")),
    "mutable-metatable": ("""
        local defaults = {rate = 3}
        local meta = {__index = defaults}
        local shop = table.freeze(setmetatable({}, meta)) -- here
        local function score(n)
          return n * shop.rate  --> folds
        end""", "freeze both", ("-- here", "table.freeze(meta) table.freeze(defaults)")),
    "weak": ("""
        local shop = table.freeze(setmetatable({rate = 3}, {__mode = "v"})) -- here
        local function score(n)
          return n * shop.rate  --> folds
        end""", "a copy that has no __mode", ("-- here", "shop = table.freeze{rate = shop.rate}")),
    "fixed-key": ("""
        local rates, level = table.freeze{low = 1, high = 3}, "low"
        local function score(n)
          return n * rates[level]  --> folds
        end
        level = "high" """, "write the key itself", ("rates[level]", "rates.high")),
}


@pytest.fixture
def report(native, tmp_path):
    def run(source, *options):
        source = textwrap.dedent(source)
        (tmp_path / "test.lua").write_text(source)
        result = TOOL.run("--json", *options, "test.lua", cwd=tmp_path,
                          env=REPEATABLE).check()
        found = json.loads(result.stdout)
        lines = [number for number, line in enumerate(source.split("\n"), 1) if "--> folds" in line]
        found["tagged"] = [load for load in found["loads"] if load["line"] in lines]
        found["advice"] = [cause for cause in found["causes"] if cause["remedy"]]
        found["output"] = result.stderr
        print(json.dumps(found["causes"], indent=1))
        return found
    return run


def has_folded(found):
    return found["tagged"] and all(load["folded"] for load in found["tagged"])


@pytest.mark.parametrize("kind", REMEDIES)
def test_a_remedy_makes_the_loads_fold(report, kind):
    program, words, (old, new) = REMEDIES[kind]
    before = report(program + DRIVER)
    [cause] = before["advice"]
    assert cause["kind"] == kind and words in cause["remedy"]
    assert {load["remedy"] for load in before["tagged"] if not load["folded"]} == {cause["remedy"]}
    after = report(program.replace(old, new) + DRIVER)
    assert has_folded(after) and after["output"] == before["output"]
    assert after["advice"] == [] and after["verdict"].startswith("Nothing to gain")


LONG_LIST = """
    local rules = {}
    for i = 1, 300 do rules[i] = {least = i % 11, add = i} end
    ujit.immutable(rules)""" + WALK + DRIVER.replace("30000", "300000")


def test_a_long_list_folds(report):
    found = report(LONG_LIST)
    assert has_folded(found) and found["advice"] == []


def test_a_loop_over_the_budget_is_one_cause_and_its_setting_unrolls_it(report):
    [cause] = report(LONG_LIST, "-Ounroll_budget=100")["causes"]
    assert cause["kind"] == "too-long-loop" and "300 items" in cause["summary"]
    assert has_folded(report(LONG_LIST, "-O", re.search(r"-O (\S+)", cause["remedy"])[1]))


def test_a_declined_loop_is_one_cause_with_the_reason(report):
    heavy = "sum = (sum * n + rule.add) % 7 * n % rule.least * n % 5 + n * n % 3"
    found = report(LONG_LIST.replace("300 do", "3000 do").replace("300000", "1000").replace(
        "if n > rule.least then sum = sum + rule.add end", heavy).replace("i % 11,", "i,"))
    cause = found["causes"][0]
    assert (cause["kind"], cause["remedy"]) == ("declined", None)
    assert cause["summary"] == (
        "the loop at test.lua:7 was not specialized: too little of it folds, for its size")
    assert {load["expression"] for load in cause["loads"]} == {
        "next item", "rule.least", "rule.add"}


def test_a_list_that_keeps_being_replaced_gets_no_advice(report):
    found = report("""
        local rules
        local function load()
          rules = {}
          for i = 1, 30 do rules[i] = {least = i % 11, add = i} end
          ujit.immutable(rules)
        end""" + WALK + """
        for _ = 1, 1000 do load() for i = 1, 100 do score(i % 11) end end""")
    assert found["causes"][0]["kind"] == "replaced" and found["advice"] == []


def test_a_loop_without_a_residual_gets_no_advice(report):
    found = report(LONG_LIST, "-Ospecialize=0")
    assert not has_folded(found) and found["advice"] == []
    assert found["causes"][0]["kind"] == "own-loop"


def test_a_longer_run_replaces_discarded_code(report):
    program = """
        local t, sum = table.freeze{x = 1}, 0
        for i = 1, COUNT do
          sum = sum + t.x  --> folds
          if i == 20000 then t = table.freeze{x = 2} end
        end
        print(sum)"""
    [cause] = report(program.replace("COUNT", "20010"))["advice"]
    assert (cause["kind"], cause["remedy"]) == ("discarded", "run for longer")
    assert has_folded(report(program.replace("COUNT", "200000")))


def test_a_log_without_a_survey_has_a_remedy_on_condition(repeatable, tmp_path):
    program, _, (old, new) = REMEDIES["mutable"]

    def advice(source):
        repeatable.with_options(f"-jdump={tmp_path}/log").output(source + DRIVER)
        causes = json.loads(TOOL.run("--json", tmp_path / "log").check().stdout)["causes"]
        return {(cause["kind"], cause["remedy"].split(",")[0]) for cause in causes}

    assert advice(program) == {("mutable-unsurveyed", "unless it is input")}
    assert advice(program.replace(old, new)) == set()


def test_every_remedy_is_followed_here():
    advised = {kind.name for kind in vars(kinds).values()
               if isinstance(kind, kinds.Kind) and kind.remedy}
    assert advised == {*REMEDIES, "too-long-loop", "discarded", "mutable-unsurveyed",
                       "mutable-reloaded"}


SERVED = f"""
    local rules = ujit.immutable{RULES}
    local function score(request)
      local sum = 0
      for _, rule in ipairs(rules) do
        if request.user.age > rule.least then sum = sum + rule.add end
      end
      return sum
    end
    local function new(i) return {{user = {{age = i % 11}}}} end
    local total, requests = 0, {{}}
    """


@pytest.mark.parametrize("loop, summary", [
    ("for i = 1, 30000 do requests[1] = new(i) total = total + score(requests[1]) end", "input"),
    ("for i = 1, 5000 do requests[i] = new(i) end\n"
     "for _ = 1, 9 do for i = 1, #requests do total = total + score(requests[i]) end end",
     "input: the items of `requests`"),
    ("for i = 1, 20 do requests[i] = new(i) end\n"
     "for _ = 1, 5000 do for _, r in ipairs(requests) do total = total + score(r) end end",
     "input: the items of `requests`"),
    ("for i = 1, 50 do requests[i] = new(i) end\n"
     "for i = 1, 30000 do total = total + score(requests[i * 7 % 50 + 1]) end", "input"),
    ("for i = 1, 5000 do requests[i] = new(i) end\n"
     "local function handle(i) return 0 + score(requests[i * 7 % #requests + 1]) end\n"
     "for i = 1, 30000 do total = total + handle(i) end", "input: the items of `requests`"),
    ("local one = new(0)\n"
     "for i = 1, 30000 do one.user.age = i % 11 one.id = i total = total + score(one) end",
     "is written"),
], ids=["fresh", "long-list", "short-list", "picked", "picked-in-a-handler", "reused"])
def test_input_is_named_and_gets_no_advice(report, loop, summary):
    found = report(SERVED + loop)
    assert found["advice"] == [] and found["verdict"].startswith("Nothing to gain")
    assert summary in found["causes"][0]["summary"]
    assert [load["remedy"] for load in found["loads"] if load["expression"] == "user.age"] == [None]


def test_rules_are_told_from_input_when_neither_is_frozen(report):
    found = report(SERVED.replace("ujit.immutable", "") + """
        for i = 1, 5000 do requests[i] = new(i) end
        for _ = 1, 9 do for i = 1, #requests do total = total + score(requests[i]) end end""")
    [cause] = found["advice"]
    assert cause["summary"].startswith("`rules` at test.lua:5 is mutable")


def test_a_table_that_a_library_function_fills_is_written(report):
    found = report("""
        local log, sum = {0}, 0
        for i = 1, 30000 do
          table.insert(log, i)
          sum = sum + log[1]
        end""")
    assert [cause["kind"] for cause in found["causes"]] == ["written"]


@pytest.mark.parametrize("load, kind", [
    ("math[names[i % 2 + 1]](i, 3)", "input-key"), ("objects[i % 50 + 1].rate", "input")])
def test_modules_and_the_metatables_of_input_get_no_advice(report, load, kind):
    found = report(f"""
        local names, objects, sum = {{"min", "max"}}, {{}}, 0
        for i = 1, 50 do objects[i] = setmetatable({{}}, {{__index = {{rate = i}}}}) end
        for i = 1, 30000 do sum = sum + {load} end""")
    assert found["advice"] == [] and kind in [cause["kind"] for cause in found["causes"]]
    assert "written" not in [cause["kind"] for cause in found["causes"]]


def test_causes_are_in_the_order_of_their_time(report):
    found = report("""
        local rare, busy, sum = {a = 1, b = 2, c = 3, d = 4}, {}, 0
        for i = 1, 50 do busy[i] = {add = i} end
        for i = 1, 30000 do sum = sum + rare.a + rare.b + rare.c + rare.d end
        local function score() for _, each in ipairs(busy) do sum = sum + each.add end end
        local stop = os.clock() + 0.4
        repeat for i = 1, 1000 do score() end until os.clock() > stop""")
    first, second = found["advice"]
    assert "`busy`" in first["summary"] and "`rare`" in second["summary"]
    assert first["share"] > 0.5 and second["share"] < 0.1
    assert found["time"]["lines"][0]["line"] == 5 and found["time"]["compiled"] > 0.5


def test_a_pool_of_requests_gets_no_advice_even_if_they_hold_steady_tables(report):
    found = report("""
        local rules, grants, requests = ujit.immutable{{least = 3}, {least = 5}}, {{1}, {2}}, {}
        for i = 1, 5000 do requests[i] = {size = i % 11, grant = grants[i % 2 + 1]} end
        local function handle(i)
          local request, sum = requests[i * 7 % #requests + 1], 0
          for _, rule in ipairs(rules) do
            if request.size > rule.least then sum = sum + request.grant[#request.grant] end
          end
          return sum
        end
        for i = 1, 30000 do handle(i) end""")
    assert "input: the items of `requests`" in [
        cause["summary"].split(" at ")[0] for cause in found["causes"]]
    assert not any("`requests`" in cause["summary"] for cause in found["advice"])


PATTERNS = """
    local patterns, texts = {}, {}
    for i = 1, 200 do patterns[i] = "agent" .. i .. "/(%d+)%.(%d+)" end
    for i = 1, 50 do texts[i] = ("words of a header; "):rep(8) .. "agent" .. 4 * i .. "/1.2" end
    local function version(text)
      for _, pattern in ipairs(patterns) do
        local major = text:match(pattern)
        if major then return major end
      end
    end
    local stop = os.clock() + 0.5
    repeat for i = 1, 50 do version(texts[i]) end until os.clock() > stop"""


def test_the_time_in_patterns_counts_for_the_list_that_holds_them(report):
    before = report(PATTERNS)
    [cause] = before["advice"]
    assert cause["summary"].startswith("`patterns`")
    assert "the matching of its patterns at test.lua:7" in cause["summary"]
    assert cause["share"] > before["time"]["C"] / 2 > 0
    after = report(PATTERNS.replace("local stop", "ujit.immutable(patterns) local stop"))
    assert after["advice"] == [] and after["residuals"][-1]["indexed_rules"] == 200


TENANTS = """
    local config, names = nil, {}
    for t = 1, 12 do names[t] = "t" .. t end
    local function load()
      local new = {tenants = {}}
      for _, name in ipairs(names) do
        new.tenants[name] = new.tenants[name] or {rules = {}, rate = #name}
        for i = 1, 60 do table.insert(new.tenants[name].rules, {least = i % 11, add = i}) end
      end
      return FREEZE(new)
    end
    config = load()
    local function score(request)
      local sum = 0
      for _, rule in ipairs(config.tenants[request.tenant].rules) do
        if request.size > rule.least then sum = sum + rule.add end
      end
      return sum
    end
    local function handle(i) return 0 + score{tenant = names[i % 12 + 1], size = i % 11} end
    for i = 1, 60000 do handle(i) RELOAD end"""


def tenants(freeze="", reload=""):
    return TENANTS.replace("FREEZE", freeze).replace("RELOAD", reload)


def test_data_among_which_the_input_chooses_is_no_input(report):
    cause = report(tenants())["advice"][0]
    assert cause["kind"] == "mutable" and cause["summary"].startswith("`config`")
    assert "rule.least" in [load["expression"] for load in cause["loads"]]
    assert report(tenants("ujit.immutable"))["residuals"]


def test_a_table_that_is_only_looked_up_gets_no_advice_for_its_fields(report):
    found = report("""
        local users, sum = {}, 0
        for i = 1, 500 do users["u" .. i] = {age = i} end
        local function age(request) return users[request.user].age end
        for i = 1, 30000 do sum = sum + age{user = "u" .. i % 500 + 1} end""")
    [load] = [load for load in found["loads"] if load["expression"].endswith(".age")]
    assert not load["folded"] and load["remedy"] is None


@pytest.mark.parametrize("freeze, kind", [("", "mutable-reloaded"), ("ujit.immutable", "replaced")])
def test_reloaded_data_is_neither_input_nor_several_closures(report, freeze, kind):
    # Early, since the survey sees no reload that compiled code takes in its stride.
    found = report(tenants(freeze, "if i < 300 and i % 30 == 0 then config = load() end"))
    causes = found["causes"]
    [cause] = [cause for cause in causes if cause["summary"].startswith("`config`")]
    assert cause["kind"] == kind and "was replaced" in cause["summary"]
    assert "shared-code" not in [cause["kind"] for cause in causes]
    assert bool(found["residuals"]) == bool(freeze) == (not found["advice"])


def test_hot_tables_are_said_to_have_residuals_only_if_they_do(report):
    def choice(*options):
        causes = report(tenants("ujit.immutable"), *options)["causes"]
        return next(cause["summary"] for cause in causes if cause["kind"] == "chosen-by-input")

    assert "residuals of their own" in choice()
    assert "residuals" not in choice("-Ospecialize=0")


@pytest.mark.parametrize("walk, name", [
    ("""local function score(n, node)
          local sum = n > node.least and 1 or 0
          for _, child in ipairs(node.children) do sum = sum + score(n, child) end
          return sum
        end
        for i = 1, 30000 do score(i % 11, tree) end""", "`node.children`"),
    ("""local function score(n, node)
          local _, children = next(node.boxed)
          local sum = n > node.least and 1 or 0
          for _, child in ipairs(children) do sum = sum + score(n, child) end
          return sum
        end
        local function handle(i) for _, each in ipairs(forest) do score(i % 11, each) end end
        for i = 1, 30000 do handle(i) end""", "`forest`"),
], ids=["recursion", "next"])
def test_a_tree_is_no_input(report, walk, name):
    found = report("""
        local function grow(depth)
          local children = {}
          for i = 1, depth do children[i] = grow(depth - 1) end
          return {least = depth, children = children, boxed = {children}}
        end
        local tree = grow(4)
        local forest = {tree}
        """ + walk)
    assert found["advice"][0]["summary"].startswith(name)
    assert all(load["remedy"] for load in found["loads"] if load["expression"] == "node.least")


@pytest.mark.parametrize("loop, name", [
    ("for _, row in ipairs(rows) do for i = 1, #plan do sum = sum + row.size*plan[i].rate end end",
     "`plan`"),
    ("for _ = 1, 300 do for i = 1, #rows do sum = sum + price(rows[i]) end end", "`row.plan`"),
], ids=["inner-loop", "shared-by-the-input"])
def test_the_rules_are_told_from_the_rows_in_a_main_loop(report, loop, name):
    found = report("""
        local plans, rows, sum = {}, {}, 0
        for p = 1, 10 do
          plans[p] = {}
          for i = 1, 20 do plans[p][i] = {rate = i + p} end
        end
        for i = 1, 5000 do rows[i] = {size = i % 11, plan = plans[i % 10 + 1]} end
        local plan = plans[1]
        local function price(row)
          local total = 0
          for _, step in ipairs(row.plan) do total = total + step.rate * row.size end
          return total
        end
        """ + loop)
    assert name in [cause["summary"].split(" at ")[0] for cause in found["advice"]]
    assert not any("`rows`" in cause["summary"] for cause in found["advice"])
