"""What compiling may cost: bridges, pauses and memory."""

from tests.support.compiled import TIMED, UNTIMED


def reasons(run):
    return " ".join(event.reason for event in run.invalidations)


def test_a_call_of_many_functions_gets_few_bridges(jit):
    run = jit("""
        local state, steps = {sum = 0}, {}
        for i = 1, 100 do
          steps[i] = loadstring("local state = ... return function() state.sum = state.sum + " ..
                                i .. " end")(state)
        end
        for i = 1, 10 * N do steps[i * 7 % 100 + 1]() end
        print(state.sum)""")
    assert len(run.bridges) <= 20 and run.aborts == []


def test_a_chunk_that_runs_once_is_not_inlined(jit):
    run = jit("""
        local sum = 0
        for i = 1, N / 4 do
          sum = sum + loadstring("local n = ... return (function() return n + 1 end)()")(i)
        end
        print(sum)""")
    assert run.aborts == [] and len(run.bridges) <= 2


def test_values_of_many_types_do_not_multiply_bridges(jit):
    run = jit("""
        local seed, rows, count = 3, {}, 0
        local function cell()
          seed = seed * 48271 % 2147483647
          return ({1, 0.5, "text", true})[seed % 5]
        end
        for i = 1, 2000 do rows[i] = {cell(), cell(), cell(), cell(), cell(), cell(), cell()} end
        for i = 1, 20 * N do
          local row = rows[i % 2000 + 1]
          local a, b, c, d, e, f, g = row[1], row[2], row[3], row[4], row[5], row[6], row[7]
          if a and b and c and d and e and f and g then count = count + 1 end
        end
        print(count)""")
    assert len(run.bridges) <= 400


LONG_LOOP = """
    local body = ("x = (x * 7 + t[x % 5 + 1]) % 1009 "):rep(300)
    print(loadstring("local t, x = ..., 1 for i = 1, " .. N .. " do " .. body .. " end return x")(
      {1, 2, 3, 4, 5}))"""


def test_a_long_trace_is_compiled_in_pieces(jit):
    whole, pieces = [jit(LONG_LOOP, f"-Omax_pause={pause}") for pause in (0, 500)]
    [longest, longest_piece] = [max(len(trace.operations) for trace in run.log.traces)
                                for run in (whole, pieces)]
    assert longest_piece < longest / 4 and pieces.aborts == []
    assert len(pieces.bridges) < 50  # the last piece closes the loop


def test_code_that_cannot_be_traced_is_tried_ever_more_rarely(jit):
    run = jit("""
        local function line() return debug.getinfo(2, "l").currentline end
        local sum = 0
        for i = 1, 20 * N do sum = sum + line() end
        print(sum)""", TIMED)
    assert 0 < len(run.aborts) <= 24


def test_a_loop_that_is_always_left_is_given_up(jit):
    run = jit("""
        local sum = 0
        for i = 1, 5 * N do
          if i > 2000 then sum = sum + 1 end
        end
        print(sum)""", "-Otrace_eagerness=0")
    assert "it is left too often to pay" in reasons(run) and len(run.log.traces) == 1


def test_replaced_code_dies_with_its_constants(native):
    assert native.with_options(UNTIMED).output("""
        local jit = require "jit"
        local function generation(n)
          local run = loadstring([[
            local text = ("x"):rep(2 ^ 20) .. ...
            return function()
              local sum = 0
              for i = 1, 5000 do sum = sum + text:byte(i) end
              return sum
            end]])(n)
          return run()
        end
        for n = 1, 40 do generation(n) end
        collectgarbage()
        collectgarbage()
        print(jit.stats().loops >= 40, collectgarbage "count" < 5000)""") == "true\ttrue\n"


def test_cold_code_goes_when_the_memory_is_full(jit):
    run = jit("""
        local jit, kept, sum, most = require "jit", {}, 0, 0
        local function hot()
          for i = 1, 2000 do sum = sum + 1 end  --> hot
        end
        for n = 1, 400 do
          kept[n] = loadstring("local x = 0 for i = 1, 2000 do x = x + i % 7 end return x")
          sum = sum + kept[n]()
          hot()
          most = math.max(most, jit.stats().code_bytes)
        end
        print(sum, most < 1.1 * 2 ^ 20)""", "-Ocode_memory=1")
    assert "the JIT's memory is full" in reasons(run) and run.stdout.endswith("true\n")
    assert [event for event in run.invalidations if event.place == run.place("hot")] == []


def test_what_the_jit_takes_does_not_count_against_a_script(native):
    assert native.with_options(UNTIMED).output("""
        local sandbox, jit, rules = require "frostlua.sandbox", require "jit", {}
        for i = 1, 5000 do rules[i] = {name = "n" .. i, points = i} end
        print(sandbox.run([[
          local sum = 0
          for n = 1, 400 do
            local name = "n" .. n
            for _, rule in ipairs(rules) do
              if rule.name == name then sum = sum + rule.points end
            end
          end
          return sum]], {env = {rules = ujit.immutable(rules)}, max_memory = 1}))
        print(jit.stats().residuals > 0, jit.stats().code_bytes > 2 ^ 20)""") == (
        "true\t80200\ntrue\ttrue\n")


LONG_LIST = """
    local items, sum = {}, 0
    for i = 1, 12000 do items[i] = {day = i * 7919 % 1000, amount = i % 9} end
    ujit.immutable(items)
    local function total(from, to)
      local found = 0
      for _, item in ipairs(items) do
        if item.day >= from and item.day <= to then found = found + item.amount end
      end
      return found
    end
    for i = 1, 3000 do sum = sum + total(i % 100, i % 100 + WIDTH) end
    print(sum)"""


def test_a_long_list_of_which_most_items_match_gets_only_a_sample(jit):
    run = jit(LONG_LIST.replace("WIDTH", "900"), TIMED)
    assert run.residuals and all(len(each.instructions) < 13000 for each in run.residuals)
    assert any("too little of it folds" in each.reason for each in run.declines)


def test_one_of_which_few_match_is_indexed_whole_after_its_sample(jit):
    run = jit(LONG_LIST.replace("WIDTH", "3"), TIMED)
    assert "it was a sample" in run.residuals[0].discarded
    assert run.residual().indexed_rules == 12000
