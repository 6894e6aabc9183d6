"""What a program calls the values in its registers, for error messages and the debug library.

All is worked out from the bytecode on demand. `pc` is the index of the running instruction.
"""
from typing import Tuple

from interpreter.bytecode import opcodes
from interpreter.bytecode.opcodes import a_of, b_of, c_of, opcode_of
from interpreter.bytecode.prototype import Prototype, Variable
from interpreter.objects.strings.string import W_String

NO_NAME = ("", "")

_EVENTS = {getattr(opcodes, opcode): "__" + event for event, names in [
    ("index", "GETGLOBAL GETFIELD GETINDEX METHOD"),
    ("newindex", "SETGLOBAL SETFIELD SETINDEX DEFINE"),
    ("add", "ADD"), ("sub", "SUB"), ("mul", "MUL"), ("div", "DIV"), ("mod", "MOD"), ("pow", "POW"),
    ("unm", "NEGATE"), ("len", "LENGTH"), ("concat", "CONCAT"),
    ("eq", "EQ"), ("lt", "LT GT"), ("le", "LE GE")] for opcode in names.split()}
UNKNOWN = -1

_FORWARD_JUMPS = (opcodes.JUMP, opcodes.TEST, opcodes.EQ, opcodes.LT, opcodes.LE, opcodes.GT,
                  opcodes.GE)
_STORES = (opcodes.SETCELL, opcodes.SETUPVAL, opcodes.SETGLOBAL, opcodes.SETFIELD, opcodes.DEFINE,
           opcodes.SETINDEX, opcodes.SETLIST)
_CONTROL = (opcodes.RETURN, opcodes.RETURN1, opcodes.WHILE, opcodes.LOOP)
_IS_FORWARD_JUMP = [opcode in _FORWARD_JUMPS for opcode in range(len(opcodes.NAMES))]
_WRITES_A = [opcode not in _FORWARD_JUMPS + _STORES + _CONTROL
             for opcode in range(len(opcodes.NAMES))]


def describe_register(prototype, pc, register):
    # type: (Prototype, int, int) -> Tuple[str, str]
    """The kind ("local", "global", "field", "upvalue", "method" or "") and the name."""
    for variable in prototype.variables:
        if variable.is_named and variable.is_at(register, pc):
            return "local", variable.name
    origin = _origin(prototype, pc, register)
    if origin == UNKNOWN:
        return NO_NAME
    instruction = prototype.instructions[origin]
    opcode = opcode_of(instruction)
    c = c_of(instruction)
    if opcode == opcodes.GETGLOBAL:
        return "global", _constant_text(prototype, c)
    if opcode == opcodes.GETFIELD:
        return "field", _constant_text(prototype, c)
    if opcode == opcodes.GETINDEX:
        return "field", "?"
    if opcode == opcodes.METHOD:
        return "method", _constant_text(prototype, c)
    if opcode == opcodes.GETUPVAL:
        return "upvalue", prototype.upvalues[c].variable.name
    if opcode == opcodes.GETCELL and prototype.variables[c].is_named:
        return "local", prototype.variables[c].name
    if opcode == opcodes.MOVE and not instruction & opcodes.FLAG_B and b_of(instruction) < register:
        return describe_register(prototype, origin, b_of(instruction))
    return NO_NAME


def describe_callee(prototype, pc):
    # type: (Prototype, int) -> Tuple[str, str]
    """As describe_register, for the function being called. A metamethod has no name."""
    if not 0 <= pc < len(prototype.instructions):
        return NO_NAME
    instruction = prototype.instructions[pc]
    opcode = opcode_of(instruction)
    if (opcode == opcodes.CALL or opcode == opcodes.TAILCALL
            or opcode == opcodes.EACHPREP or opcode == opcodes.EACHLOOP):
        return describe_register(prototype, pc, a_of(instruction))
    return NO_NAME


def describe_event(prototype, pc):
    # type: (Prototype, int) -> Tuple[str, str]
    """The metamethod that the instruction may call, as LuaJIT names it."""
    name = _EVENTS.get(opcode_of(prototype.instructions[pc]), None)
    return NO_NAME if name is None else ("metamethod", name)


def active_variable(prototype, pc, n):
    # type: (Prototype, int, int) -> Variable
    """The n-th active local, counting from 1, or None.

    A hook can run just before a NEWCELL. Its variable is then given as one that is not captured.
    """
    cells_end = max(pc, 0)
    while (cells_end < len(prototype.instructions)
           and opcode_of(prototype.instructions[cells_end]) == opcodes.NEWCELL):
        cells_end += 1
    for variable in prototype.variables:
        awaits_cell = variable.captured and pc < variable.start_pc <= cells_end
        if variable.is_named and (awaits_cell or variable.start_pc <= pc < variable.end_pc):
            n -= 1
            if n == 0:
                return _without_cell(variable) if awaits_cell else variable
    return None


def _without_cell(variable):
    # type: (Variable) -> Variable
    plain = Variable(variable.name)
    plain.register = variable.register
    return plain


def _constant_text(prototype, index):
    # type: (Prototype, int) -> str
    w_name = prototype.constants[index]
    assert isinstance(w_name, W_String)
    return w_name.text()


def _origin(prototype, pc, register):
    # type: (Prototype, int, int) -> int
    """The one instruction that can have set a temporary, or UNKNOWN."""
    instructions = prototype.instructions
    origin = min(pc, len(instructions)) - 1
    while origin >= 0 and not _writes(instructions[origin], register):
        origin -= 1
    if origin < 0:
        return UNKNOWN
    for earlier in range(origin):
        instruction = instructions[earlier]
        if _IS_FORWARD_JUMP[opcode_of(instruction)] and origin < c_of(instruction) <= pc:
            return UNKNOWN
    return origin


def _writes(instruction, register):
    # type: (int, int) -> bool
    opcode = opcode_of(instruction)
    a = a_of(instruction)
    if opcode == opcodes.LOADNIL:
        return a <= register < a + b_of(instruction)
    if opcode == opcodes.METHOD:
        return a <= register <= a + 1
    if opcode == opcodes.VARARG:
        return a <= register < a + max(c_of(instruction), 1)
    if opcode == opcodes.CALL or opcode == opcodes.TAILCALL:
        return a <= register
    return _WRITES_A[opcode] and a == register
