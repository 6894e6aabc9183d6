"""The jumps of a function: it checks them, and undoes what would hide a loop's structure."""
from typing import Dict, List

from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.instructions import NO_TARGET, Instruction, check


def is_jump(instruction):
    # type: (Instruction) -> bool
    return instruction.kind == kinds.JUMP or instruction.kind == kinds.TEST


def named_count(instruction):
    # type: (Instruction) -> int
    return 0 if instruction.scope is None else instruction.scope.slot + 1


def arrange(instructions):
    # type: (List[Instruction]) -> None
    check(len(instructions) > 0)
    _nest_loops(instructions)
    _unthread(instructions)
    _mark_reached(instructions)
    for pc in range(len(instructions)):
        instruction = instructions[pc]
        if not instruction.is_reached or (
                instruction.kind == kinds.JUMP and instruction.target == pc + 1):
            instruction.erase()
        elif is_jump(instruction):
            target = instructions[instruction.target]
            if target.loop is not None:
                check(_is_within(instruction, target.loop))
            if instruction.target > pc:
                target.arrivals += 1
            else:
                target.is_loop_head = True


def _nest_loops(instructions):
    # type: (List[Instruction]) -> None
    """A CLOSE_LOOP is inside its loop, and an OPEN_LOOP is not."""
    loop = None  # type: Instruction
    for pc in range(len(instructions)):
        instruction = instructions[pc]
        instruction.loop = loop
        if instruction.kind == kinds.OPEN_LOOP:
            check(loop is None or loop.number < instruction.number)
            loop = instruction
        elif instruction.kind == kinds.CLOSE_LOOP:
            opening = instructions[instruction.target - 1]
            check(opening is loop and opening.target == pc + 1)
            loop = opening.loop


def _is_within(instruction, loop):
    # type: (Instruction, Instruction) -> bool
    outer = instruction.loop
    while outer is not None and outer is not loop:
        outer = outer.loop
    return outer is loop


def _unthread(instructions):
    # type: (List[Instruction]) -> None
    """Compilers aim a jump to a jump at the target of that. Then an inner loop seems to close the
    outer one, and the opening of a generic `for` seems to be passed by."""
    last_jumps = {}  # type: Dict[int, int]  # back to each head
    for pc in range(len(instructions) - 1, -1, -1):
        instruction = instructions[pc]
        if not is_jump(instruction):
            continue
        target = instructions[instruction.target]
        if target.kind == kinds.CLOSE_LOOP and pc < target.target:
            instruction.target = target.target - 1
        elif instruction.target <= pc:
            last = last_jumps.setdefault(instruction.target, pc)
            closing = instructions[last]
            if (last > pc and closing.kind == kinds.JUMP and closing.loop is target.loop and
                    named_count(closing) <= named_count(instruction)):
                instruction.target = last


def _mark_reached(instructions):
    # type: (List[Instruction]) -> None
    """A `for` keeps its CLOSE_LOOP even if its body never gets there."""
    pending = [0]
    while pending:
        pc = pending.pop()
        check(pc < len(instructions))
        instruction = instructions[pc]
        if not instruction.is_reached:
            instruction.is_reached = True
            if instruction.target != NO_TARGET:
                pending.append(instruction.target - int(instruction.kind == kinds.OPEN_LOOP))
            if instruction.falls_through():
                pending.append(pc + 1)
