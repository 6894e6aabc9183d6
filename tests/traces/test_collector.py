"""What finalizers, weak tables and the sandbox leave in the traces of code that has none."""

SANDBOXED = """
    print(require("frostlua.sandbox").run([[
        local sum = 0
        for i = 1, N do sum = sum + ujit.immutable{x = ("a"):len(), y = i}.y + math.abs(i) end
        return sum]], {env = {N = N}, %s}))"""


def test_setmetatable_makes_no_call(jit):
    run = jit("""
        local Point, sum = {}, 0
        Point.__index = Point
        for i = 1, N do sum = sum + setmetatable({x = i}, Point).x end
        print(sum)""")
    assert run.body.calls == run.body.allocations == []


def test_sandboxed_code_is_compiled_and_its_limits_leave_no_operation(jit):
    free = jit(SANDBOXED % "").body
    assert free.calls == free.allocations == free.reads == []
    assert jit(SANDBOXED % "max_time = 100, max_memory = 100").body.names == free.names


def test_a_program_that_collects_every_frame_ends_up_compiled(jit):
    run = jit("""
        local cache, sum = setmetatable({}, {__mode = "v"}), 0
        local function frame() for i = 1, N do sum = sum + i end end
        for _ = 1, 300 do
          frame()
          collectgarbage()
        end
        print(sum, next(cache))""")
    assert 0 < len(run.log.of_kind("loop")) < 30


def test_a_loop_that_may_wait_for_a_finalizer_counts_once_whatever_it_inlines(jit):
    run = jit("""
        local kept, sum = setmetatable({}, {__gc = function() end}), 0
        local function twice(x) return 2 * x end
        for i = 1, N do sum = sum + twice(i) + twice(i % 7) end
        print(sum, kept ~= nil)""")
    assert len(run.body.writes) == 1
