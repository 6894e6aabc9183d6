"""How compiled code notices signals, time limits and the collector."""


def test_a_loop_polls_once_whatever_it_inlines(jit):
    run = jit("""
        local function twice(x) return 2 * x end
        local sum = 0
        for i = 1, N do sum = sum + twice(i) + twice(sum % 3) end
        print(sum)""")
    assert len(run.body.polls) == 1


def test_timeouts_bring_no_bridge_and_discard_no_code(jit):
    run = jit("""
        local function spin() while true do end end
        local stopped = 0
        local run = require("frostlua.sandbox").run
        for _ = 1, 500 do
          local ok = run("spin()", {env = {spin = spin}, max_time = 0.001})
          stopped = stopped + (ok and 0 or 1)
        end
        print(stopped)""")
    assert len(run.log.of_kind("loop")) == 1
    assert run.bridges == run.invalidations == []


def test_code_under_a_count_hook_is_compiled_and_counts_as_the_interpreter_does(jit):
    run = jit("""
        local ticks, sum = 0, 0
        local function step(i) if i % 3 == 0 then return i * 2 end return 1 end
        debug.sethook(function() ticks = ticks + 1 end, "", 1000)
        for i = 1, 10 * N do
          sum = sum + step(i)  --> work
        end
        debug.sethook()
        print(sum, math.floor(ticks / 50))""")
    assert run.loop("work").body.allocations == []


def test_a_loaded_script_gets_hot_and_stays_compiled_beside_one_that_times_out(jit):
    run = jit("""
        local sandbox, sum = require "frostlua.sandbox", 0
        local rule = sandbox.load([[local n = 0 for _, price in ipairs(prices) do
          n = n + price * ... end return n]],
          {name = "rule", env = {prices = ujit.immutable {1, 2}}, max_time = 60, max_memory = 16})
        local endless = sandbox.load("while true do end", {max_time = 0.01})
        for i = 1, 2 * N do
          sum = sum + select(2, rule(i))
          if i % N == 0 then assert(not endless()) end
        end
        print(sum)""")
    assert any(trace.place.file == "rule" for trace in run.log.traces)
    assert run.invalidations == []
