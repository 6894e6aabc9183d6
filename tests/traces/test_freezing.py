"""`ujit.immutable` in a hot loop."""

import pytest


def adding(term):
    return f"""
        local constant, sum = ujit.immutable{{x = 1}}, 0
        for i = 1, N do sum = sum + {term} end
        print(sum)"""


@pytest.mark.parametrize("term, plain_term", [
    ("ujit.immutable(i)", "i"),
    ("#ujit.immutable('text')", "4"),
    ("(ujit.immutable(nil) or 1)", "1"),
    ("ujit.immutable(constant).x", "1"),
])
def test_it_costs_nothing_on_a_non_table_or_a_constant_immutable_table(jit, term, plain_term):
    assert sorted(jit(adding(term)).body.names) == sorted(jit(adding(plain_term)).body.names)


@pytest.mark.parametrize("term", [
    "ujit.immutable{x = i, y = 2}.x",
    "ujit.immutable{i, i + 1}[2]",
    "ujit.immutable{inner = {x = i}}.inner.x",
    "ujit.immutable{shared = constant, x = i}.x",
])
def test_a_fresh_small_table_that_does_not_escape_is_never_allocated(jit, term):
    body = jit(adding(term)).body
    assert body.allocations == body.calls == []


def test_a_fresh_table_that_escapes_is_frozen_without_a_call(jit):
    run = jit("""
        local kept = {{}, {}}
        for i = 1, N do kept[i % 2 + 1] = ujit.immutable{x = i} end
        print(kept[1].x, pcall(rawset, kept[1], "x", 0))""")
    assert run.body.allocations
    assert run.body.calls == []
    assert "attempt to modify an immutable object" in run.stdout
