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
