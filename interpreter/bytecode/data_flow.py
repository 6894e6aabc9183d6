"""Which registers an instruction reads and writes, and where it may go next."""
from typing import TYPE_CHECKING, List, Tuple

from interpreter.bytecode import opcodes as op

if TYPE_CHECKING:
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
    return op.TEST <= opcode <= op.SAME


def jumps_forward(opcode):
    # type: (int) -> bool
    return is_test(opcode) or opcode in (op.JUMP, op.FORPREP, op.EACHPREP, op.FORSTEP, op.EACHSTEP)


def falls_through(opcode):
    # type: (int) -> bool
    return opcode not in (op.JUMP, op.LOOP, op.RETURN, op.RETURN1, op.EXIT)


def may_run_code(opcode):
    # type: (int) -> bool
    """By a call or a metamethod. That leaves out the generic `for`."""
    return (op.GETGLOBAL <= opcode <= op.SETINDEX or op.EQ <= opcode <= op.GE or
            op.ADD <= opcode <= op.CONCAT and opcode != op.NOT or
            opcode in (op.CALL, op.TAILCALL, op.RELAY))


def written(instruction):
    # type: (int) -> Tuple[int, int]
    """The range of registers that are always written. That leaves out the variables of `for`."""
    opcode, a = op.opcode_of(instruction), op.a_of(instruction)
    if opcode == op.LOADNIL:
        return a, a + op.b_of(instruction)
    if opcode == op.METHOD:
        return a, a + 2
    if opcode in (op.CALL, op.TAILCALL, op.VARARG, op.SPREAD, op.RELAY):
        return a, a + (1 if instruction & op.FLAG_C else op.c_of(instruction))
    if op.ADD <= opcode <= op.CONCAT or opcode in (
            op.MOVE, op.NEWCELL, op.GETCELL, op.GETUPVAL, op.GETGLOBAL, op.GETFIELD, op.GETINDEX,
            op.NEWTABLE, op.NEWRECORD, op.NEWLIST, op.SNAPSHOT, op.CLOSURE, op.TYPE, op.LOOKUP,
            op.ENCLOSE, op.PROTECT):
        return a, a + 1
    return NONE


def read(prototype, instruction):
    # type: (Prototype, int) -> List[int]
    opcode = op.opcode_of(instruction)
    a, b, c = op.a_of(instruction), op.b_of(instruction), op.c_of(instruction)
    registers = [a + i for i in range(_count_read_from_a(opcode, b))]
    if opcode in (op.GETCELL, op.GETFIELD, op.METHOD, op.GETINDEX, op.NEGATE, op.NOT, op.LENGTH,
                  op.TYPE, op.SPREAD):
        registers.append(b)
    elif not instruction & op.FLAG_B and (
            op.ADD <= opcode <= op.POW or op.EQ <= opcode <= op.GE or opcode in (
                op.MOVE, op.SETCELL, op.SETUPVAL, op.SETGLOBAL, op.SETFIELD, op.DEFINE,
                op.SETINDEX, op.RETURN1, op.PROTECT)):
        registers.append(b)
    if not instruction & op.FLAG_C and (
            op.ADD <= opcode <= op.POW or opcode in (op.GETINDEX, op.SETINDEX, op.LOOKUP)):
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
    if opcode in (op.SETLIST, op.CALL, op.TAILCALL, op.RELAY, op.ENCLOSE):
        return b + 1
    if opcode in (op.FORPREP, op.FORLOOP, op.EACHPREP, op.EACHLOOP, op.FORSTEP, op.EACHSTEP):
        return 3
    return int(is_test(opcode) or opcode in (
        op.NEWCELL, op.SETCELL, op.SETFIELD, op.DEFINE, op.SETINDEX, op.SNAPSHOT))
