"""Finds the scopes again: which slots are in use at each instruction.

Both compilers use slots as a stack, so one number says it. For each instruction:

- `floor` counts the slots that are known to be in scope: named, captured, or a loop's state.
- `kept` counts those that outlive it. If it `declares`, its results are new values above these.
  Otherwise they are assignments to some of them.
- `top` counts those in use before it. A slot below one that is written counts, although it may
  never be read again: a local that anchors a buffer must not be dropped.

So on every path, each slot below `top` has been given a value since it was last out of use.
"""
from typing import List

from interpreter.compiler.errors import check_time_limit
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.control import is_jump, named_count
from interpreter.compiler.translation.decoding import LOOP_STATE_SIZE
from interpreter.compiler.translation.instructions import (
    NO_TARGET, Function, Instruction, Local, Slot, check)


def nest_locals(function, instructions):
    # type: (Function, List[Instruction]) -> None
    """Gives each named local its slot, and each instruction the innermost of them."""
    scope = None  # type: Local
    index = 0
    for pc in range(len(instructions)):
        while scope is not None and scope.end <= pc:
            scope = scope.outer
        while index < len(function.locals) and function.locals[index].start <= pc:
            local = function.locals[index]
            index += 1
            check(local.start == pc)
            if local.end > pc:
                check(scope is None or local.end <= scope.end)
                local.outer, local.slot = scope, 0 if scope is None else scope.slot + 1
                local.variable.register = function.register_of(local.slot)
                scope = local
        instructions[pc].scope = scope


def measure(function, instructions):
    # type: (Function, List[Instruction]) -> None
    """The floors must count the captured slots already."""
    parameter_count = function.parameter_count + int(function.has_arg)
    for instruction in instructions:
        instruction.floor = max(instruction.floor, max(named_count(instruction), parameter_count))
        if instruction.loop is not None:
            instruction.floor = max(instruction.floor, instruction.loop.number + LOOP_STATE_SIZE)
    has_grown = True
    while has_grown:
        check_time_limit()
        has_grown = False
        for pc in range(len(instructions) - 1, -1, -1):
            instruction = instructions[pc]
            if instruction.is_reached:
                former = instruction.top
                _measure(instruction, _top_after(instructions, pc))
                has_grown |= instruction.is_loop_head and instruction.top > former
    for pc in range(len(instructions)):
        if instructions[pc].is_reached:
            _check_loops(instructions, pc)


def _top_after(instructions, pc):
    # type: (List[Instruction], int) -> int
    instruction = instructions[pc]
    top = instructions[pc + 1].top if instruction.falls_through() else 0
    if instruction.target != NO_TARGET and instruction.kind != kinds.CLOSE_LOOP:
        top = max(top, instructions[instruction.target].top)
    return top


def _measure(instruction, after):
    # type: (Instruction, int) -> None
    kept = max(after, instruction.floor)
    if instruction.results:
        first = instruction.results[0].number
        end = first + len(instruction.results)
        instruction.declares = after <= end and first >= instruction.floor
        kept = first if instruction.declares else max(kept, end)
    instruction.kept = instruction.top = kept
    for operand in instruction.operands:
        if isinstance(operand, Slot):
            instruction.top = max(instruction.top, operand.number + 1)


def _check_loops(instructions, pc):
    # type: (List[Instruction], int) -> None
    """The state of a `for` is the VM's own, and nothing above it survives a step."""
    instruction = instructions[pc]
    if instruction.kind == kinds.OPEN_LOOP or instruction.kind == kinds.CLOSE_LOOP:
        check(instruction.declares and instruction.top == instruction.number + LOOP_STATE_SIZE)
        if instruction.kind == kinds.CLOSE_LOOP:
            check(instructions[pc + 1].top <= instruction.number)
    loop = instruction.loop
    is_leaving = is_jump(instruction)
    while loop is not None:
        for number in range(loop.number, loop.number + LOOP_STATE_SIZE):
            check(not instruction.writes(number))
        for operand in instruction.operands:
            check(not (isinstance(operand, Slot) and
                       0 <= operand.number - loop.number < LOOP_STATE_SIZE))
        is_leaving = is_leaving and instructions[instruction.target].loop is not loop
        if is_leaving:
            check(instructions[instruction.target].top <= loop.number)
        loop = loop.loop
