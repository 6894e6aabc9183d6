"""Code with countless paths stops compiling them, and leaves the rare ones to the interpreter."""

BRANCHES = "\n".join(f"if seed % {100 + i} < 50 then sum = sum + {i} end" for i in range(24))


def detours_and_bridges(run):
    detours = [bridge for bridge in run.bridges if "detour" in bridge.reason]
    return detours, [bridge for bridge in run.bridges if bridge not in detours]


def test_independent_branches_get_a_bounded_number_of_bridges(jit):
    run = jit(f"""
        local seed, sum = 1, 0
        for _ = 1, 200000 do
          seed = seed * 16807 % 2147483647
          {BRANCHES}
        end
        print(sum)""")
    detours, bridges = detours_and_bridges(run)
    assert len(bridges) < 150 and 0 < len(detours) < 600
    assert max(len(detour.operations.guards) for detour in detours) <= 3


def test_a_detour_that_is_much_used_becomes_a_bridge(jit):
    run = jit("""
        local sum = 0
        for i = 1, N do
          if i % 3 == 0 then sum = sum + 1 else sum = sum + 2 end
        end
        print(sum)""", "-Oeager_bridges=0")
    detours, bridges = detours_and_bridges(run)
    assert detours and [bridge.exit for bridge in bridges] == [
        detour.operations.guards[-1].link for detour in detours]
    assert all(bridge.operations.starting("jump") for bridge in bridges)


def test_a_compiled_caller_does_not_notice_a_detour_in_its_callee(jit):
    run = jit("""
        local function classify(n)
          if n % 3 == 0 then return 1 end
          return 2
        end
        local sum = 0
        for i = 1, N do sum = sum + classify(i) end
        print(sum)""", "-Oeager_bridges=0,eager_total=0,tiny_function=0,short_trace=0,"
              "inline_length=0")
    assert run.loop().body.starting("call_assembler") and detours_and_bridges(run)[0]
    assert not any("exception" in bridge.reason for bridge in run.bridges)


def test_few_paths_get_no_detour(jit):
    run = jit("""
        local sum = 0
        for i = 1, N do
          if i % 3 == 0 then sum = sum + 1 elseif i % 5 == 0 then sum = sum + 2 end
        end
        print(sum)""")
    assert run.bridges and detours_and_bridges(run)[0] == []
