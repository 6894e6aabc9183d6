"""What the bytecode of one function says about its paths: where they meet, and what is live."""
from typing import TYPE_CHECKING, Dict, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.liveness import Liveness
from interpreter.bytecode.prototype import Prototype, Variable

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.residuals.states import Origins

# The bits of `Flow.places`.
MEETING = 1       # paths of the program meet here
LOOP_HEAD = 2
MEETING_HEAD = 4  # of a `for` whose body has paths that meet
HAS_LABEL = 8     # some trace has a label here
ARRIVAL = 16      # and upwards: the bridges that have begun just before it

WORD_BITS = 63
NO_FLAG = -1
MAX_STEPS_TO_FLAG = 8


class Flow(object):
    def __init__(self, prototype, origins):
        # type: (Prototype, Origins) -> None
        self.prototype = prototype
        # A residual has no variables, and any register may outlive an iteration.
        self.of_residual = None if origins is None else Liveness(
            prototype, origins.observed_registers(prototype.register_count))
        self.places = _find_places(prototype)
        self.closing_pcs = [
            pc for pc in range(len(prototype.instructions))
            if data_flow.closes_loop(op.opcode_of(prototype.instructions[pc]))]
        self.roles = {}  # type: Dict[int, str]
        self._live = None  # type: List[List[int]]
        self._writes = None  # type: List[List[int]]

    def is_live(self, pc, register):
        # type: (int, int) -> bool
        """Whether the value may be read without another backward jump.

        That is exact for temporaries, which never outlive an iteration.
        """
        if self.of_residual is not None:
            return self.of_residual.is_live(pc, register)
        if self._live is None:
            self._live = [_find_live(self.prototype, first)
                          for first in range(0, self.prototype.register_count, WORD_BITS)]
        return bool(self._live[register // WORD_BITS][pc] >> register % WORD_BITS & 1)

    def is_written(self, register, start_pc, end_pc):
        # type: (int, int, int) -> bool
        if self._writes is None:
            self._writes = _find_writes(self.prototype)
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
                instruction = self.prototype.instructions[pc]
                if data_flow.falls_through(op.opcode_of(instruction)):
                    pending.append(pc + 1)
                if data_flow.jumps_forward(op.opcode_of(instruction)):
                    pending.append(op.c_of(instruction))
        return False

    def next_flag(self, pc):
        # type: (int) -> int
        """The register whose present truth decides the next branch, if that comes soon."""
        instructions = self.prototype.instructions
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

    def variables_at(self, pc):
        # type: (int) -> List[Variable]
        return [variable for variable in self.prototype.variables
                if self.of_residual is None and variable.start_pc <= pc < variable.end_pc]

    def loops_around(self, pc):
        # type: (int) -> List[int]
        """The pcs of their closing instructions, innermost first."""
        return [closing for closing in self.closing_pcs
                if op.c_of(self.prototype.instructions[closing]) <= pc <= closing]


def flow_of(code):
    # type: (Code) -> Flow
    if code.flow is None:
        code.flow = Flow(code.prototype, code.origins)
    return code.flow


def _find_places(prototype):
    # type: (Prototype) -> List[int]
    instructions = prototype.instructions
    ways_in = [0] * (len(instructions) + 1)
    places = [0] * len(instructions)
    last_meeting = -1
    for pc in range(len(instructions)):
        opcode, target = op.opcode_of(instructions[pc]), op.c_of(instructions[pc])
        # A callee's paths meet where it returns, unless the result sends them apart at once.
        follows_call = pc > 0 and op.opcode_of(instructions[pc - 1]) == op.CALL
        if ways_in[pc] > 1 or (follows_call and not data_flow.is_test(opcode)):
            last_meeting = pc
            if data_flow.falls_through(opcode) and not data_flow.closes_loop(opcode):
                places[pc] |= MEETING
        if opcode == op.JUMP:
            ways_in[target] += max(ways_in[pc], 1)
        elif data_flow.jumps_forward(opcode):
            ways_in[target] += 1
        elif data_flow.closes_loop(opcode):
            places[target] |= LOOP_HEAD
            if opcode != op.LOOP and last_meeting > target:
                places[target] |= MEETING_HEAD
        if data_flow.falls_through(opcode):
            ways_in[pc + 1] += 1
    return places


def _find_live(prototype, first):
    # type: (Prototype, int) -> List[int]
    """For each pc, one bit for each register from `first` on."""
    instructions = prototype.instructions
    live = [0] * (len(instructions) + 1)
    for variable in prototype.variables:
        if variable.start_pc < variable.end_pc:
            live[variable.start_pc] |= _bit(variable.register, first)
    for pc in range(len(instructions) - 1, -1, -1):
        instruction = instructions[pc]
        opcode = op.opcode_of(instruction)
        bits = live[pc + 1] if data_flow.falls_through(opcode) else 0
        if opcode == op.FORPREP or opcode == op.EACHPREP:
            for register in range(op.a_of(instruction) + 3, prototype.register_count):
                bits &= ~_bit(register, first)
        if data_flow.jumps_forward(opcode):
            bits |= live[op.c_of(instruction)]
        start, stop = data_flow.written(instruction)
        for register in range(start, stop):
            bits &= ~_bit(register, first)
        for register in data_flow.read(prototype, instruction):
            bits |= _bit(register, first)
        live[pc] |= bits
    return live


def _bit(register, first):
    # type: (int, int) -> int
    return 1 << (register - first) if first <= register < first + WORD_BITS else 0


def _find_writes(prototype):
    # type: (Prototype) -> List[List[int]]
    """For each register, the pcs in ascending order."""
    writes = [[] for _ in range(prototype.register_count)]  # type: List[List[int]]
    for pc in range(len(prototype.instructions)):
        instruction = prototype.instructions[pc]
        start, stop = data_flow.written(instruction)
        if op.opcode_of(instruction) in (op.FORSTEP, op.EACHSTEP):
            start = op.a_of(instruction)
            stop = start + 3 + max(op.b_of(instruction), 1)
        for register in range(start, min(stop, prototype.register_count)):
            writes[register].append(pc)
    return writes
