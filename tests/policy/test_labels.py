"""Where a trace gets labels, for paths through small functions."""

from interpreter.bytecode import opcodes as op
from jit.trace.joins.control_flow import LOOP_HEAD, MEETING, ControlFlow
from jit.trace.joins.planner import MAX_TESTS, Planner

TEST_GUARDS = 12
WORK = op.encode(op.MOVE, 0, 1, 0, 0)
RETURN = op.encode(op.RETURN1, 0, 0, 0, 0)


def unless(target):
    return op.encode(op.TEST, 0, 0, target, 0)


def labels(instructions, path, guards):
    """The pcs of the labels, if each of the instructions in `guards` records so many."""
    flow, planner, found, last = ControlFlow(instructions, 2), Planner(), [], None
    for pc in path:
        planner.advance(flow, pc, 0, guards.get(last, 0), TEST_GUARDS)
        if planner.calls_for_label(TEST_GUARDS):
            planner.note_label()
            found.append(pc)
        last = pc
    return found


CONDITIONAL = [unless(2), WORK, WORK, RETURN]


def test_both_ways_of_a_test_get_a_label_where_they_meet():
    assert ControlFlow(CONDITIONAL, 2).marks == [0, 0, MEETING, 0]
    assert labels(CONDITIONAL, [0, 1, 2, 3], {0: 1}) == [2]
    assert labels(CONDITIONAL, [0, 2, 3], {0: 1}) == [2]


def test_a_test_that_has_folded_calls_for_none():
    assert labels(CONDITIONAL, [0, 1, 2, 3], {}) == []


def test_many_other_guards_count_as_a_test():
    assert labels(CONDITIONAL, [0, 1, 2, 3], {1: TEST_GUARDS - 1}) == []
    assert labels(CONDITIONAL, [0, 1, 2, 3], {1: TEST_GUARDS}) == [2]


def test_no_label_stands_in_a_branch_that_the_other_way_skips():
    nested = [unless(4), unless(3), WORK, WORK, WORK, RETURN]
    assert labels(nested, range(6), {0: 1}) == [4]
    assert labels(nested, range(6), {0: 1, 1: 1}) == [3, 4]


def test_a_trace_whose_paths_never_meet_gets_one_in_the_end():
    count = MAX_TESTS + 2
    exits = [unless(count + 1)] * count + [RETURN, RETURN]
    assert labels(exits, range(count + 1), dict.fromkeys(range(count), 1)) == [MAX_TESTS]


def test_a_backward_jump_marks_the_head_of_its_loop():
    loop = [WORK, WORK, op.encode(op.LOOP, 0, 0, 1, 0), RETURN]
    assert ControlFlow(loop, 2).marks[1] == LOOP_HEAD
