"""The code that has been read, but not yet generated, since it may be part of an expression.

Its pieces are in the order of evaluation. So an instruction may take operands only from the end,
and it is always right to generate pieces from the start, as statements.
"""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.compiler import syntax
from interpreter.compiler.translation import instructions as kinds
from interpreter.compiler.translation.generating import Generator
from interpreter.compiler.translation.instructions import Instruction, Slot
from interpreter.compiler.translation.nodes import (
    Arrival, Branch, Choice, Detour, MethodName, Piece, Receiver, Value)
from interpreter.compiler.translation.tables import NewTable

NO_SLOT = opcodes.MAX_A + 2
# A deeper tree is cut, since generating code recurses. Source stays below it.
MAX_DEPTH = 450
TAKING_DETOURS = (kinds.INDEX, kinds.BINARY, kinds.TEST, kinds.STORE_INDEX)


class Operands(object):
    """With the first instruction of the trees that are among them, and their greatest depth."""

    def __init__(self, instruction, nodes):
        # type: (Instruction, List[syntax.Expression]) -> None
        self.instruction = self.start = instruction
        self.nodes = nodes
        self.depth = 0
        self.are_swapped = False


class Pending(object):
    def __init__(self, generator):
        # type: (Generator) -> None
        self.generator = generator
        self.pieces = []  # type: List[Piece]
        # For each piece, the lowest slot that it or an earlier one gives a value.
        self.lowest = []  # type: List[int]

    def push(self, piece):
        # type: (Piece) -> None
        if isinstance(piece, Value) and self._ends_in_detour():
            self._join_detours(piece)
        lowest = self._lowest_slot()
        self.pieces.append(piece)
        self.lowest.append(lowest if piece.slot is None else min(lowest, piece.slot.number))
        if piece.depth > MAX_DEPTH:
            self.flush()

    def _ends_in_detour(self):
        # type: () -> bool
        return len(self.pieces) > 0 and isinstance(self.pieces[-1], Detour)

    def _join_detours(self, value):
        # type: (Value) -> None
        """Or they would part it from the operands before it. An open value follows no operator."""
        if value.node is None or not value.node.is_open():
            detours = self._cut_detours()
            value.start = detours[0].start
            value.depth = max(value.depth + 1, _depth_around(detours))
            value.put_after(detours)

    def _cut_detours(self):
        # type: () -> List[Piece]
        first = len(self.pieces)
        while first > 0 and isinstance(self.pieces[first - 1], Detour):
            first -= 1
        return self._cut(first)

    def pop(self):
        # type: () -> Piece
        self.lowest.pop()
        return self.pieces.pop()

    def _lowest_slot(self):
        # type: () -> int
        return self.lowest[-1] if self.lowest else NO_SLOT

    def value_at(self, distance, number):
        # type: (int, int) -> Value
        """The piece that far from the end, if it is a value for that slot."""
        if not 0 <= distance < len(self.pieces):
            return None
        piece = self.pieces[len(self.pieces) - 1 - distance]
        return piece if isinstance(piece, Value) and piece.slot.number == number else None

    def flush(self):
        # type: () -> None
        if self.pieces:
            self._generate(len(self.pieces))

    def _generate(self, count):
        # type: (int) -> None
        pieces, self.pieces, self.lowest = self.pieces, [], []
        for i in range(len(pieces)):
            if i < count:
                self.generator.piece(pieces[i])
            else:
                self.push(pieces[i])

    def settle(self, number):
        # type: (int) -> None
        """Generates as much as it takes for the slots up to this one to have their values."""
        if number >= self._lowest_slot():
            count = len(self.pieces)
            while self.pieces[count - 1].slot is None or (
                    self.pieces[count - 1].slot.number > number):
                count -= 1
            self._generate(count)

    # Operands

    def take(self, instruction, first=0):
        # type: (Instruction, int) -> Operands
        """Those from `first` on. A value is taken only at its last use."""
        assert first >= 0
        operands = Operands(instruction, instruction.operands[first:])
        if self._ends_in_detour() and len(operands.nodes) > 1:
            self._take_detours(operands)
        while True:
            count, lowest = 0, NO_SLOT
            for node in operands.nodes:
                if self._is_pending(node):
                    assert isinstance(node, Slot)
                    count, lowest = count + 1, min(lowest, node.number)
            if count == 0:
                return operands
            if lowest >= instruction.kept and self._are_at_end(operands, count, lowest):
                self._replace(operands, count, lowest)
                return operands
            self.settle(lowest)

    def _take_detours(self, operands):
        # type: (Operands) -> None
        """They came with the operand that was evaluated last, which has needed no slot."""
        instruction, nodes = operands.instruction, operands.nodes
        is_swapped = self._is_pending(nodes[-1]) and _may_swap(instruction)
        index = 0 if is_swapped else len(nodes) - 1
        if instruction.kind in TAKING_DETOURS and not self._is_pending(nodes[index]):
            detours = self._cut_detours()
            nodes[index] = Choice.of(detours, nodes[index])
            operands.start, operands.depth = detours[0].start, _depth_around(detours)
            operands.are_swapped = is_swapped

    def _is_pending(self, node):
        # type: (syntax.Expression) -> bool
        return isinstance(node, Slot) and node.number >= self._lowest_slot()

    def _value_of(self, node, count, lowest):
        # type: (syntax.Expression, int, int) -> Value
        assert isinstance(node, Slot)
        return self.value_at(lowest + count - 1 - node.number, node.number)

    def _are_at_end(self, operands, count, lowest):
        # type: (Operands, int, int) -> bool
        """Whether they are the last pieces, each once, and would be evaluated in the same order."""
        instruction, nodes = operands.instruction, operands.nodes
        seen, latest = [False] * count, -1
        is_swapped = False
        for i in range(len(nodes)):
            if not self._is_pending(nodes[i]):
                continue
            value = self._value_of(nodes[i], count, lowest)
            if value is None or seen[value.slot.number - lowest]:
                return False
            seen[value.slot.number - lowest] = True
            if isinstance(value.node, MethodName):
                if instruction.kind != kinds.CALL or i != 0:
                    return False
            elif isinstance(value.node, Receiver):
                if instruction.kind != kinds.CALL or i != 1 or not self._is_pending(nodes[0]):
                    return False
            if not isinstance(value.node, syntax.Literal):
                is_swapped |= value.slot.number < latest
                latest = value.slot.number
        if is_swapped and not _may_swap(instruction):
            return False
        operands.are_swapped |= is_swapped
        return True

    def _replace(self, operands, count, lowest):
        # type: (Operands, int, int) -> None
        instruction, nodes = operands.instruction, operands.nodes
        for i in range(len(nodes)):
            if self._is_pending(nodes[i]):
                value = self._value_of(nodes[i], count, lowest)
                nodes[i] = value.finished(False)
                is_chained = i == 0 and isinstance(nodes[i], syntax.Link) and (
                    instruction.kind in (kinds.INDEX, kinds.BINARY, kinds.CALL, kinds.METHOD))
                operands.depth = max(operands.depth, value.depth - int(is_chained))
        for _ in range(count):
            operands.start = self.pop().start

    # Choices

    def arrive(self, instruction, pc, falls_in):
        # type: (Instruction, int, bool) -> None
        """If all the ways here start in the last pieces, those may become one."""
        first = self._start_of_ways(instruction, pc, False, False)
        if first >= 0:
            pieces = self._cut(first) + [Arrival(instruction, pc)]
            if [piece for piece in pieces if _may_have_effect(piece)]:
                self._add_detour(Detour(pieces, _depth_around(pieces)))
            return
        first = self._start_of_ways(instruction, pc, falls_in, True)
        if first >= 0:
            pieces = self._cut(first)
            choice = Choice(pieces, pc)
            choice.line = pieces[-1].start.line
            slots = [piece.slot for piece in pieces if piece.slot is not None]
            self.push(Value(pieces[0].start, choice, _depth_around(pieces), slots[0]))
        else:
            self.push(Arrival(instruction, pc))

    def _add_detour(self, detour):
        # type: (Detour) -> None
        table = self.pieces[-1] if self.pieces else None
        if isinstance(table, NewTable) and table.takes_fields():
            table.add_detour(detour)
            self.push(self.pop())
        else:
            self.push(detour)

    def _start_of_ways(self, instruction, end, wants_value, gives_value):
        # type: (Instruction, int, bool, bool) -> int
        """The first of those pieces, or -1. Each way gives one slot a value, or none does."""
        missing = instruction.arrivals
        slot = None  # type: Slot
        first = len(self.pieces)
        while missing > 0 or wants_value:
            first -= 1
            if first < 0:
                return -1
            piece = self.pieces[first]
            if not (_fits_choice(piece, end, wants_value, slot) if gives_value else
                    _fits_detour(piece, end)):
                return -1
            slot = slot if piece.slot is None else piece.slot
            wants_value = False
            if isinstance(piece, Branch):
                missing -= 1
                wants_value = gives_value and piece.jump.target == end and piece.slot is None
            elif isinstance(piece, Arrival):
                missing += piece.start.arrivals
        return first

    def _cut(self, first):
        # type: (int) -> List[Piece]
        assert first >= 0
        pieces = self.pieces[first:]
        for _ in pieces:
            self.pop()
        return pieces


def _may_swap(instruction):
    # type: (Instruction) -> bool
    """Both compilers turn `a > b` into `b < a`."""
    return instruction.kind == kinds.TEST and (
        instruction.opcode == opcodes.LT or instruction.opcode == opcodes.LE)


def _depth_around(pieces):
    # type: (List[Piece]) -> int
    depth = 0
    for piece in pieces:
        depth = max(depth, piece.depth)
    return depth + 1


def _may_have_effect(piece):
    # type: (Piece) -> bool
    if isinstance(piece, Branch):
        return not isinstance(piece.node, syntax.Literal)
    return isinstance(piece, Detour)


def _fits_detour(piece, end):
    # type: (Piece, int) -> bool
    return piece.slot is None and not (isinstance(piece, Branch) and piece.jump.target > end)


def _fits_choice(piece, end, wants_value, slot):
    # type: (Piece, int, bool, Slot) -> bool
    if slot is not None and piece.slot is not None and piece.slot.variable is not slot.variable:
        return False
    if isinstance(piece, Value):
        return wants_value and is_whole(piece)
    if wants_value:
        return False
    if not isinstance(piece, Branch):
        return True
    if piece.jump.target == end:
        return piece.slot is not None or piece.jump.kind == kinds.JUMP
    return piece.jump.target < end and piece.slot is None


def is_whole(value):
    # type: (Value) -> bool
    return not isinstance(value.node, MethodName) and not isinstance(value.node, Receiver)
