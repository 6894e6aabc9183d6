"""Which registers of a function may still be read, for traces and for the collector."""
from typing import TYPE_CHECKING, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.liveness import Liveness
from interpreter.bytecode.prototype import Prototype, Variable

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from interpreter.vm.residuals.states import Origins

WORD_BITS = 63


class Flow(object):
    def __init__(self, prototype, origins):
        # type: (Prototype, Origins) -> None
        self.prototype = prototype
        # A residual has no variables, and any register may outlive an iteration.
        self.of_residual = None if origins is None else Liveness(
            prototype, origins.observed_registers(prototype.register_count))
        self._live = None  # type: List[List[int]]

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

    def variables_at(self, pc):
        # type: (int) -> List[Variable]
        return [variable for variable in self.prototype.variables
                if self.of_residual is None and variable.start_pc <= pc < variable.end_pc]


def flow_of(code):
    # type: (Code) -> Flow
    if code.flow is None:
        code.flow = Flow(code.prototype, code.origins)
    return code.flow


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
