"""What the decoders of both formats share. Until `decode` ends, a target is a foreign pc."""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.errors import check_time_limit
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.instructions import (
    NO_OPERANDS, NO_SLOTS, NO_TARGET, Function, Instruction, Slot, check)

ALL_RESULTS = -1
LOOP_STATE_SIZE = 3


class Decoder(object):
    def __init__(self, function):
        # type: (Function) -> None
        self.function = function
        self.instructions = []  # type: List[Instruction]
        self.pc = self.line = 0
        # For each word, the first instruction that it, or a later one, has become.
        self.starts = []  # type: List[int]
        self.is_inner = [False] * len(function.words)

    def decode(self):
        # type: () -> List[Instruction]
        function = self.function
        while self.pc < len(function.words):
            check_time_limit()
            self.line = function.lines[self.pc] if function.lines else 0
            self.starts.append(len(self.instructions))
            self.pc += 1
            self.decode_word(function.words[self.pc - 1])
        self.starts.append(len(self.instructions))
        for instruction in self.instructions:
            if instruction.target != NO_TARGET:
                check(not self.is_inner[instruction.target])
                instruction.target = self.starts[instruction.target]
        for local in function.locals:
            check(0 <= local.start <= local.end <= len(function.words))
            local.start, local.end = self.starts[local.start], self.starts[local.end]
        return self.instructions

    def decode_word(self, word):
        # type: (int) -> None
        """Adds one instruction at least. `pc` is already that of the next word."""
        raise NotImplementedError

    def next_word(self):
        # type: () -> int
        """One that belongs to the instruction before it."""
        check(self.pc < len(self.function.words))
        self.is_inner[self.pc] = True
        self.starts.append(len(self.instructions))
        self.pc += 1
        return self.function.words[self.pc - 1]

    # Operands

    def slot(self, number):
        # type: (int) -> syntax.Expression
        check(0 <= number <= opcodes.MAX_A)
        return Slot(number, self.line)

    def slots(self, first, count):
        # type: (int, int) -> List[syntax.Expression]
        check(count >= 0)
        return [self.slot(first + i) for i in range(count)]

    def results(self, first, count):
        # type: (int, int) -> List[Slot]
        check(first + count <= opcodes.MAX_A)
        return [Slot(first + i, self.line) for i in range(count)]

    def here(self, node):
        # type: (syntax.Expression) -> syntax.Expression
        node.line = self.line
        return node

    def upvalue(self, index):
        # type: (int) -> syntax.Expression
        check(index < self.function.upvalue_count)
        return self.here(syntax.UpvalueName(index))

    def global_named(self, key):
        # type: (syntax.Expression) -> syntax.Expression
        check(isinstance(key, syntax.StringLiteral))
        assert isinstance(key, syntax.StringLiteral)
        return self.here(syntax.GlobalName(key.text))

    # Instructions

    def add(self, kind, operands):
        # type: (int, List[syntax.Expression]) -> Instruction
        instruction = Instruction(kind, NO_SLOTS, operands, self.line)
        self.instructions.append(instruction)
        return instruction

    def value(self, kind, result, operands, opcode=0):
        # type: (int, int, List[syntax.Expression], int) -> Instruction
        instruction = self.add(kind, operands)
        instruction.results, instruction.opcode = self.results(result, 1), opcode
        return instruction

    def copy(self, result, operand):
        # type: (int, syntax.Expression) -> None
        self.value(kinds.COPY, result, [operand])

    def clear(self, first, last):
        # type: (int, int) -> None
        check(first <= last)
        for number in range(first, last + 1):
            self.copy(number, self.here(syntax.KeywordLiteral(None)))

    def concatenate(self, result, first, last):
        # type: (int, int, int) -> None
        check(first < last)
        self.value(kinds.BINARY, result, self.slots(first, last - first + 1), opcodes.CONCAT)

    def several(self, kind, first, count, operands):
        # type: (int, int, int, List[syntax.Expression]) -> None
        check(kind != kinds.VARARG or self.function.is_vararg)
        instruction = self.add(kind, operands)
        instruction.is_open = count == ALL_RESULTS
        instruction.results = self.results(first, 1 if instruction.is_open else count)

    def tail_call(self, first, operands):
        # type: (int, List[syntax.Expression]) -> None
        self.several(kinds.CALL, first, ALL_RESULTS, operands)
        self.add(kinds.RETURN, self.slots(first, 1))

    def closure(self, result, child, upvalues):
        # type: (int, int, List[syntax.Expression]) -> None
        """One that captures its own slot is a `local function`, whose variable starts as nil."""
        check(not self.function.children[child].has_closure)
        self.function.children[child].has_closure = True
        if [each for each in upvalues if isinstance(each, Slot) and each.number == result]:
            self.clear(result, result)
        self.value(kinds.CLOSURE, result, upvalues).number = child

    def close(self, first):
        # type: (int) -> None
        self.add(kinds.CLOSE, NO_OPERANDS).number = first

    # Control

    def _aim(self, instruction, target):
        # type: (Instruction, int) -> Instruction
        check(0 <= target < len(self.function.words))
        instruction.target = target
        return instruction

    def jump(self, target):
        # type: (int) -> None
        self._aim(self.add(kinds.JUMP, NO_OPERANDS), target)

    def test(self, opcode, operands, truth, target):
        # type: (int, List[syntax.Expression], bool, int) -> None
        instruction = self._aim(self.add(kinds.TEST, operands), target)
        instruction.opcode, instruction.truth = opcode, truth

    def test_and_copy(self, result, source, truth, target):
        # type: (int, int, bool, int) -> None
        self.test(opcodes.TEST, [self.slot(source)], not truth, self.pc)
        self.copy(result, self.slot(source))
        self.jump(target)

    def close_loop(self, opcode, state, count, body):
        # type: (int, int, int, int) -> None
        """The jump before the body becomes the loop's opening."""
        check(0 < body < self.pc and not self.is_inner[body] and count > 0)
        opening = self.instructions[self.starts[body] - 1]
        check(opening.kind == kinds.JUMP and body <= opening.target <= self.pc)
        opening.kind, opening.opcode, opening.number = kinds.OPEN_LOOP, opcode, state
        opening.operands = self.slots(state, LOOP_STATE_SIZE)
        opening.results = self.results(state + LOOP_STATE_SIZE, count)
        if opcode == opcodes.EACHPREP:
            opening.line = self.line
        self._aim(opening, self.pc)
        closing = self._aim(self.add(kinds.CLOSE_LOOP, NO_OPERANDS), body)
        closing.opcode, closing.number, closing.results = opcode, state, opening.results
