"""Makes LuaJIT's calls as luac's are: without a gap after the function, and with METHOD."""
from typing import List

from interpreter.compiler import syntax
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.instructions import Instruction, Slot


def regularize_calls(instructions, gap):
    # type: (List[Instruction], int) -> None
    """It goes backwards. `callees` has the slots of the calls whose arguments it is among."""
    callees = []  # type: List[int]
    for pc in range(len(instructions) - 1, -1, -1):
        instruction = instructions[pc]
        is_method = False
        while callees and _is_before_arguments(instruction, callees[-1]):
            is_method |= _joins_method(instructions, pc, callees.pop(), gap)
        if instruction.kind == kinds.CALL:
            callees.append(_slot_of(instruction.operands[0]))
        if gap and instruction.kind != kinds.CLOSE_LOOP:
            _close_gaps(instruction, callees)
        if is_method:
            instruction.kind = kinds.METHOD
            instruction.results.append(Slot(instruction.results[0].number + 1, instruction.line))


def _slot_of(operand):
    # type: (syntax.Expression) -> int
    return operand.number if isinstance(operand, Slot) else -1


def _is_before_arguments(instruction, callee):
    # type: (Instruction, int) -> bool
    if instruction.kind == kinds.STORE_INDEX or instruction.kind == kinds.STORE_LIST:
        return _slot_of(instruction.operands[0]) <= callee
    if instruction.kind == kinds.CALL:
        return _slot_of(instruction.operands[0]) <= callee
    return len(instruction.results) > 0 and instruction.results[0].number <= callee


def _joins_method(instructions, pc, callee, gap):
    # type: (List[Instruction], int, int, int) -> bool
    """The object is copied first. The name is in a slot if it is one of many constants."""
    lookup, receiver = instructions[pc], callee + 1 + gap
    if lookup.kind != kinds.INDEX or not lookup.writes(callee):
        return False
    key, first = lookup.operands[1], pc - 1
    if _slot_of(key) == receiver + 1 and _is_copy(instructions, first, receiver + 1):
        key, first = instructions[first].operands[0], first - 1
    if not (isinstance(key, syntax.StringLiteral) and _is_copy(instructions, first, receiver) and
            _slot_of(instructions[first].operands[0]) == _slot_of(lookup.operands[0])):
        return False
    lookup.operands[1] = key
    for earlier in range(first, pc):
        instructions[earlier].erase()
    return True


def _is_copy(instructions, pc, result):
    # type: (List[Instruction], int, int) -> bool
    return pc >= 0 and instructions[pc].kind == kinds.COPY and instructions[pc].writes(result)


def _close_gaps(instruction, callees):
    # type: (Instruction, List[int]) -> None
    for operand in instruction.operands:
        if isinstance(operand, Slot):
            operand.number -= _gaps_below(operand.number, callees)
    if instruction.results:
        # A call's own results start below its gap.
        count = _gaps_below(instruction.results[0].number, callees)
        for result in instruction.results:
            result.number -= count


def _gaps_below(number, callees):
    # type: (int, List[int]) -> int
    count = 0
    while count < len(callees) and callees[count] < number:
        count += 1
    return count
