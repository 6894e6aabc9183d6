"""A sandbox's limits hold in residuals, and while they are made."""

SCRIPT = """
    local sandbox, jit = require "frostlua.sandbox", require "jit"
    local rules = {}
    for i = 1, %d do rules[i] = {name = "n" .. i, points = i} end
    local script = assert(sandbox.load([[
      local function score(name, hoard)
        local sum = 0
        for _, rule in ipairs(rules) do
          if rule.name == name then
            sum = sum + rule.points
            while hoard do hoard[#hoard + hoard.step] = name end
          end
        end
        return sum
      end
      local total = 0
      for i = 1, 60 do total = total + score("n" .. i) end
      return total + score("n1", ...)
    ]], {env = {rules = ujit.immutable(rules)}, %s}))
"""


def test_a_script_is_specialized(lua):
    assert lua.with_options("-jon").output(SCRIPT % (20, "") + """
        print(script())
        print(jit.stats().residuals > 0)""") == "true\t211\ntrue\n"


def test_time_runs_out_in_a_residual(native):
    assert native.output(SCRIPT % (100, "max_time = 0.3") + """
        for _ = 1, 30 do assert(not script(setmetatable({step = 0}, {__newindex = error}))) end
        print(script{step = 0})
        print(script())""") == "false\ttime limit exceeded\ntrue\t1831\n"


def test_memory_runs_out_in_a_residual(native):
    assert native.output(SCRIPT % (100, "max_memory = 8") + """
        print(script())
        print(script{step = 1})
        print(script())""") == "true\t1831\nfalse\tnot enough memory\ntrue\t1831\n"


def test_a_residual_that_would_not_fit_costs_a_script_nothing(native):
    assert native.output(SCRIPT % (50000, "max_memory = 2") + """
        for _ = 1, 3 do print(script()) end""") == "true\t1831\n" * 3
