"""Which registers may still be read, before each instruction of a function."""
from typing import List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.prototype import Prototype

WORD_BITS = 63


class Liveness(object):
    def __init__(self, prototype, observed=None):
        # type: (Prototype, List[List[int]]) -> None
        """For each pc, `observed` has registers that more than the instruction may read."""
        self.words = [_find_live(prototype, first, observed)
                      for first in range(0, prototype.register_count, WORD_BITS)]

    def is_live(self, pc, register):
        # type: (int, int) -> bool
        return bool(self.words[register // WORD_BITS][pc] >> register % WORD_BITS & 1)


def named_registers(prototype):
    # type: (Prototype) -> List[List[int]]
    """For each pc, those that `debug.getlocal` can read."""
    named = [[prototype.parameter_count] if prototype.is_vararg else []
             for _ in prototype.instructions]
    for variable in prototype.variables:
        for pc in range(variable.start_pc, min(variable.end_pc, len(named))):
            named[pc].append(variable.register)
    return named


def _find_live(prototype, first, observed):
    # type: (Prototype, int, List[List[int]]) -> List[int]
    """For each pc, one bit for each register from `first` on."""
    instructions = prototype.instructions
    live = [0] * (len(instructions) + 1)
    for pc in range(len(instructions)):
        for register in data_flow.read(prototype, instructions[pc]):
            live[pc] |= _bits(register, register + 1, first)
        if observed is not None:
            for register in observed[pc]:
                live[pc] |= _bits(register, register + 1, first)
    has_grown = True
    while has_grown:
        has_grown = False
        for pc in range(len(instructions) - 1, -1, -1):
            bits = live[pc] | _live_through(prototype, live, pc, first)
            has_grown |= bits != live[pc]
            live[pc] = bits
    return live


def _live_through(prototype, live, pc, first):
    # type: (Prototype, List[int], int, int) -> int
    instruction = prototype.instructions[pc]
    opcode = op.opcode_of(instruction)
    bits = live[pc + 1] if data_flow.falls_through(opcode) else 0
    if data_flow.jumps_forward(opcode) or data_flow.closes_loop(opcode):
        bits |= live[op.c_of(instruction)]
    start, stop = data_flow.written(instruction)
    if op.FORPREP <= opcode <= op.EACHLOOP:
        start, stop = op.a_of(instruction) + 3, prototype.register_count
    return bits & ~_bits(start, stop, first)


def _bits(start, stop, first):
    # type: (int, int, int) -> int
    bits = 0
    for register in range(max(start, first), min(stop, first + WORD_BITS)):
        bits |= 1 << (register - first)
    return bits
