"""The code of one function as it grows: instructions, jumps, registers and live variables.

Registers form a stack. The live variables are at the bottom, then come temporaries up to `free`.
"""
from typing import List

from interpreter.bytecode import opcodes
from interpreter.bytecode.prototype import Variable
from interpreter.compiler.constants import ConstantPool
from interpreter.compiler.errors import check_time_limit
from interpreter.compiler.jumps import Label, with_target

# For an instruction that lua5.1 does not have, so that it adds no line event.
LINE_OF_NEXT = -1
NO_VARIABLE = -1
TOO_COMPLEX = "function or expression too complex"


class LimitExceeded(Exception):
    def __init__(self, problem, line):
        # type: (str, int) -> None
        self.problem = problem
        self.line = line


class Emitter(object):
    def __init__(self, max_registers, first_line):
        # type: (int, int) -> None
        self.instructions = []  # type: List[int]
        self.lines = []  # type: List[int]
        self.constants = ConstantPool()
        self.variables = []  # type: List[Variable]
        # For each register at the bottom of the stack, its index in `variables`.
        self.live = []  # type: List[int]
        self.free = 0
        self.register_count = 1
        self.max_registers = max_registers
        self.first_line = first_line
        self.body_start = 0
        # The jumps to the next instruction.
        self.arriving = Label()

    def next_pc(self):
        # type: () -> int
        return len(self.instructions)

    def emit(self, opcode, a, b, c, flags, line):
        # type: (int, int, int, int, int, int) -> None
        check_time_limit()
        if b > opcodes.MAX_OPERAND or c > opcodes.MAX_OPERAND:
            is_constant = max(b, c) < len(self.constants.values)
            raise self._exceeded("constant table overflow" if is_constant else TOO_COMPLEX)
        while self.arriving.has_jumps():
            self.aim_here(self.arriving.pop(self.instructions))
        self.instructions.append(opcodes.encode(opcode, a, b, c, flags))
        self.lines.append(line)

    def move(self, target, source, line):
        # type: (int, int, int) -> None
        if target != source:
            self.emit(opcodes.MOVE, target, source, 0, 0, line)

    def load_nil(self, first, count, line):
        # type: (int, int, int) -> None
        self.touch(first + count)
        if self.next_pc() == self.body_start:
            if first >= len(self.live):
                return
        elif not self.arriving.has_jumps():
            previous = self.instructions[-1]
            start = opcodes.a_of(previous)
            if (opcodes.opcode_of(previous) == opcodes.LOADNIL
                    and start + opcodes.b_of(previous) == first):
                self.instructions[-1] = opcodes.encode(
                    opcodes.LOADNIL, start, first + count - start, 0, 0)
                return
        self.emit(opcodes.LOADNIL, first, count, 0, 0, line)

    def finished_lines(self):
        # type: () -> List[int]
        lines = self.lines[:]
        for pc in range(len(lines) - 2, -1, -1):
            if lines[pc] == LINE_OF_NEXT:
                lines[pc] = lines[pc + 1]
        return lines

    def _exceeded(self, problem):
        # type: (str) -> LimitExceeded
        for pc in range(len(self.lines) - 1, -1, -1):
            if self.lines[pc] != LINE_OF_NEXT:
                return LimitExceeded(problem, self.lines[pc])
        return LimitExceeded(problem, max(self.first_line, 1))

    # Jumps

    def jump_if(self, opcode, a, b, flags, label, line):
        # type: (int, int, int, int, Label, int) -> None
        pc = self._jump_position()
        self.emit(opcode, a, b, 0, flags, line)
        label.add(self.instructions, pc)

    def jump(self, label, line):
        # type: (Label, int) -> None
        label.take_over(self.instructions, self.arriving)
        self.jump_if(opcodes.JUMP, 0, 0, 0, label, line)

    def place(self, label):
        # type: (Label) -> None
        self.arriving.take_over(self.instructions, label)

    def aim_here(self, pc):
        # type: (int) -> None
        self._retarget(pc, self._jump_position())

    def start_loop(self):
        # type: () -> int
        self.emit(opcodes.WHILE, 0, 0, 0, 0, LINE_OF_NEXT)
        return self._jump_position()

    def loop(self, start, live_registers, line):
        # type: (int, int, int) -> None
        """Jumps back. A jump to here gets a LOOP on its own line, so that it visits no other."""
        arriving = self.arriving
        self.arriving = Label()
        self.emit(opcodes.LOOP, live_registers, 0, start, 0, line)
        while arriving.has_jumps():
            pc = arriving.pop(self.instructions)
            if opcodes.opcode_of(self.instructions[pc]) == opcodes.JUMP and pc >= start:
                self.instructions[pc] = self.instructions[-1]
                continue
            if self.lines[pc] != self.lines[-1]:
                self.emit(opcodes.LOOP, live_registers, 0, start, 0, self.lines[pc])
            self._retarget(pc, self._jump_position() - 1)

    def _jump_position(self):
        # type: () -> int
        if self.next_pc() > opcodes.MAX_OPERAND:
            raise self._exceeded("control structure too long")
        return self.next_pc()

    def _retarget(self, pc, target):
        # type: (int, int) -> None
        self.instructions[pc] = with_target(self.instructions[pc], target)

    # Registers and variables

    def touch(self, end):
        # type: (int) -> None
        """Notes that the registers below `end` are used."""
        if end > self.register_count:
            if end > self.max_registers:
                raise self._exceeded(TOO_COMPLEX)
            self.register_count = end

    def reserve(self, count):
        # type: (int) -> int
        first = self.free
        self.free = first + count
        self.touch(self.free)
        return first

    def activate(self, variable):
        # type: (Variable) -> None
        """Starts the life of a variable whose value is in its register."""
        assert variable.register == len(self.live)
        variable.start_pc = self.next_pc()
        self.live.append(len(self.variables))
        self.variables.append(variable)

    def make_cells(self, first_register):
        # type: (int) -> None
        for register in range(first_register, len(self.live)):
            index = self.live[register]
            if index != NO_VARIABLE and self.variables[index].captured:
                self.emit(opcodes.NEWCELL, register, 0, index, 0, LINE_OF_NEXT)
                self.variables[index].start_pc = self.next_pc()

    def index_of(self, variable):
        # type: (Variable) -> int
        return self.live[variable.register]

    def end_variables(self, first_register):
        # type: (int) -> None
        while len(self.live) > first_register:
            index = self.live.pop()
            if index != NO_VARIABLE:
                self.variables[index].end_pc = self.next_pc()
        self.free = first_register
