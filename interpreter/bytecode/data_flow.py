"""Which registers an instruction reads and writes, and where it may go next."""
from typing import List, Tuple

from interpreter.bytecode import opcodes as op
from interpreter.bytecode.prototype import Prototype

NONE = (0, 0)


def opens_loop(opcode):
    # type: (int) -> bool
    return opcode == op.WHILE or opcode == op.FORPREP or opcode == op.EACHPREP


def closes_loop(opcode):
    # type: (int) -> bool
    return opcode == op.LOOP or opcode == op.FORLOOP or opcode == op.EACHLOOP


def is_test(opcode):
    # type: (int) -> bool
    return op.TEST <= opcode <= op.GE


def jumps_forward(opcode):
    # type: (int) -> bool
    return opcode == op.JUMP or is_test(opcode) or opcode == op.FORPREP or opcode == op.EACHPREP


def falls_through(opcode):
    # type: (int) -> bool
    return opcode not in (op.JUMP, op.LOOP, op.RETURN, op.RETURN1)


def written(instruction):
    # type: (int) -> Tuple[int, int]
    """The range of registers that are always written. That leaves out the variables of `for`."""
    opcode, a = op.opcode_of(instruction), op.a_of(instruction)
    if opcode == op.LOADNIL:
        return a, a + op.b_of(instruction)
    if opcode == op.METHOD:
        return a, a + 2
    if opcode == op.CALL or opcode == op.TAILCALL or opcode == op.VARARG:
        return a, a + (1 if instruction & op.FLAG_C else op.c_of(instruction))
    if op.ADD <= opcode <= op.CONCAT or opcode in (
            op.MOVE, op.NEWCELL, op.GETCELL, op.GETUPVAL, op.GETGLOBAL, op.GETFIELD, op.GETINDEX,
            op.NEWTABLE, op.NEWRECORD, op.NEWLIST, op.SNAPSHOT, op.CLOSURE):
        return a, a + 1
    return NONE


def read(prototype, instruction):
    # type: (Prototype, int) -> List[int]
    opcode = op.opcode_of(instruction)
    a, b, c = op.a_of(instruction), op.b_of(instruction), op.c_of(instruction)
    registers = [a + i for i in range(_count_read_from_a(opcode, b))]
    if opcode in (op.GETCELL, op.GETFIELD, op.METHOD, op.GETINDEX, op.NEGATE, op.NOT, op.LENGTH):
        registers.append(b)
    elif not instruction & op.FLAG_B and (
            op.ADD <= opcode <= op.POW or op.EQ <= opcode <= op.GE or opcode in (
                op.MOVE, op.SETCELL, op.SETUPVAL, op.SETGLOBAL, op.SETFIELD, op.DEFINE,
                op.SETINDEX, op.RETURN1)):
        registers.append(b)
    if not instruction & op.FLAG_C and (
            op.ADD <= opcode <= op.POW or opcode == op.GETINDEX or opcode == op.SETINDEX):
        registers.append(c)
    if opcode == op.CONCAT:
        registers.extend([register for register in range(b, c + 1)])
    elif opcode == op.VARARG:
        registers.append(prototype.parameter_count)
    elif opcode == op.CLOSURE:
        for upvalue in prototype.children[c].upvalues:
            if upvalue.in_register:
                registers.append(upvalue.index)
    return registers


def _count_read_from_a(opcode, b):
    # type: (int, int) -> int
    if opcode in (op.NEWRECORD, op.NEWLIST, op.RETURN):
        return b
    if opcode in (op.SETLIST, op.CALL, op.TAILCALL):
        return b + 1
    if opcode in (op.FORPREP, op.FORLOOP, op.EACHPREP, op.EACHLOOP):
        return 3
    return int(is_test(opcode) or opcode in (
        op.NEWCELL, op.SETCELL, op.SETFIELD, op.DEFINE, op.SETINDEX, op.SNAPSHOT))
