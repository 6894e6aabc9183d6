"""Where the paths of one function meet, and where it writes its registers."""
from typing import Dict, List

from interpreter.bytecode import data_flow, opcodes as op

# The bits of `ControlFlow.marks`.
MEETING = 1       # paths of the program meet here
LOOP_HEAD = 2
MEETING_HEAD = 4  # of a `for` whose body has paths that meet
HAS_LABEL = 8     # some trace has a label here
ARRIVAL = 16      # and upwards: the bridges that have begun just before it

NO_FLAG = -1
MAX_STEPS_TO_FLAG = 8


class ControlFlow(object):
    def __init__(self, instructions, register_count):
        # type: (List[int], int) -> None
        self.instructions = instructions
        self.register_count = register_count
        self.marks = _find_marks(instructions)
        self.closing_pcs = [pc for pc in range(len(instructions))
                            if data_flow.closes_loop(op.opcode_of(instructions[pc]))]
        self.roles = {}  # type: Dict[int, str]
        self._writes = None  # type: List[List[int]]

    def is_written(self, register, start_pc, end_pc):
        # type: (int, int, int) -> bool
        if self._writes is None:
            self._writes = _find_writes(self.instructions, self.register_count)
        writes = self._writes[register]
        low, high = 0, len(writes)
        while low < high:
            middle = (low + high) // 2
            if writes[middle] < start_pc:
                low = middle + 1
            else:
                high = middle
        return low < len(writes) and writes[low] < end_pc

    def leads_to(self, start_pc, end_pc):
        # type: (int, int) -> bool
        """Without a backward jump."""
        pending, seen = [start_pc], {}  # type: List[int], Dict[int, None]
        while pending:
            pc = pending.pop()
            if pc == end_pc:
                return True
            if pc < end_pc and pc not in seen:
                seen[pc] = None
                instruction = self.instructions[pc]
                if data_flow.falls_through(op.opcode_of(instruction)):
                    pending.append(pc + 1)
                if data_flow.jumps_forward(op.opcode_of(instruction)):
                    pending.append(op.c_of(instruction))
        return False

    def next_flag(self, pc):
        # type: (int) -> int
        """The register whose present truth decides the next branch, if that comes soon."""
        instructions = self.instructions
        sources = {}  # type: Dict[int, int]  # of the registers that are written on the way
        for _ in range(MAX_STEPS_TO_FLAG):
            instruction = instructions[pc]
            opcode, a, b = op.opcode_of(instruction), op.a_of(instruction), op.b_of(instruction)
            if opcode == op.TEST:
                return sources.get(a, a)
            if opcode == op.JUMP or opcode == op.LOOP:
                pc = op.c_of(instruction)
                continue
            if opcode > op.JUMP:
                break
            copies = opcode == op.NOT or (opcode == op.MOVE and not instruction & op.FLAG_B)
            source = sources.get(b, b) if copies else NO_FLAG
            first, stop = data_flow.written(instruction)
            for register in range(first, stop):
                sources[register] = source
            pc += 1
        return NO_FLAG

    def loops_around(self, pc):
        # type: (int) -> List[int]
        """The pcs of their closing instructions, innermost first."""
        return [closing for closing in self.closing_pcs
                if op.c_of(self.instructions[closing]) <= pc <= closing]


def _find_marks(instructions):
    # type: (List[int]) -> List[int]
    ways_in = [0] * (len(instructions) + 1)
    marks = [0] * len(instructions)
    last_meeting = -1
    for pc in range(len(instructions)):
        opcode, target = op.opcode_of(instructions[pc]), op.c_of(instructions[pc])
        # A callee's paths meet where it returns, unless the result sends them apart at once.
        follows_call = pc > 0 and op.opcode_of(instructions[pc - 1]) == op.CALL
        if ways_in[pc] > 1 or (follows_call and not data_flow.is_test(opcode)):
            last_meeting = pc
            if data_flow.falls_through(opcode) and not data_flow.closes_loop(opcode):
                marks[pc] |= MEETING
        if opcode == op.JUMP:
            ways_in[target] += max(ways_in[pc], 1)
        elif data_flow.jumps_forward(opcode):
            ways_in[target] += 1
        elif data_flow.closes_loop(opcode):
            marks[target] |= LOOP_HEAD
            if opcode != op.LOOP and last_meeting > target:
                marks[target] |= MEETING_HEAD
        if data_flow.falls_through(opcode):
            ways_in[pc + 1] += 1
    return marks


def _find_writes(instructions, register_count):
    # type: (List[int], int) -> List[List[int]]
    """For each register, the pcs in ascending order."""
    writes = [[] for _ in range(register_count)]  # type: List[List[int]]
    for pc in range(len(instructions)):
        instruction = instructions[pc]
        start, stop = data_flow.written(instruction)
        if op.opcode_of(instruction) in (op.FORSTEP, op.EACHSTEP):
            start = op.a_of(instruction)
            stop = start + 3 + max(op.b_of(instruction), 1)
        for register in range(start, min(stop, register_count)):
            writes[register].append(pc)
    return writes
