"""Comparing strings in compiled code."""


def test_a_parsed_string_is_compared_with_a_constant_on_two_paths(jit):
    run = jit("""
        local words, count = {}, 0
        for word in ("red green blue "):rep(700):gmatch("%a+") do words[#words + 1] = word end
        for i = 1, N do
          local word = words[i % #words + 1]
          if word == "green" then count = count + 1 end  --> compare
        end
        print(count)""")
    assert run.line("compare").starting("call", "strlen", "strgetitem") == []
    assert len(run.loop("compare").family) == 2


def test_a_key_that_is_joined_from_frozen_names_folds(jit):
    run = jit("""
        local event = table.freeze{name = "open"}
        local points, sum = table.freeze{on_open = 2, on_close = 3}, 0
        for i = 1, N do
          sum = sum + points["on_" .. event.name]  --> add
        end
        print(sum)""")
    assert set(run.outcomes("add").values()) == {"folded"}
    assert run.body.calls == run.body.allocations == []


def test_names_that_recur_are_joined_without_an_allocation(jit):
    run = jit("""
        local names, points, sum = {"open", "close", "idle"}, {on_open = 2, on_close = 3}, 0
        for i = 1, N do
          sum = sum + (points["on_" .. names[i % 3 + 1]] or 0)  --> add
        end
        print(sum)""")
    assert run.line("add").allocations == []
