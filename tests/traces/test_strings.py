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
