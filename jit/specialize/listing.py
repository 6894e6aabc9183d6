"""A residual's instructions as `-jdump` shows them, under the lines that they came from."""
from typing import Dict, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects import kinds
from interpreter.vm.code import Code
from jit.reporting import locations, source_lines, text
from jit.specialize.outcomes import Load

_SYMBOLS = {op.ADD: "+", op.SUB: "-", op.MUL: "*", op.DIV: "/", op.MOD: "%", op.POW: "^",
            op.EQ: "==", op.LT: "<", op.LE: "<=", op.GT: ">", op.GE: ">="}
_KIND_NAMES = "nil false true number string table tstate function built-in cdata other".split()


def of_residual(code, loads):
    # type: (Code, List[Load]) -> str
    """A line's loads are under its first heading. Lines of which nothing is left come last."""
    unlisted = {}  # type: Dict[str, List[Load]]
    for load in loads:
        place = locations.line_at(load.point.code.prototype, load.point.pc)
        if place not in unlisted:
            unlisted[place] = []
        unlisted[place].append(load)
    lines, last_place, last_depth = [], "", 0  # type: List[str], str, int
    for pc in range(1, len(code.instructions)):
        prototype, original_pc = locations.original_of(code, pc)
        place = locations.line_at(prototype, original_pc)
        depth = locations.depth_in_residual(code, pc)
        if place != last_place or depth != last_depth:
            last_place, last_depth = place, depth
            lines.append(source_lines.heading(depth, text.escaped(place), prototype, original_pc))
            _list_loads(lines, unlisted, place)
        lines.append("      %d %s\n" % (pc, _describe(code, pc)))
    for load in loads:
        prototype = load.point.code.prototype
        place = locations.line_at(prototype, load.point.pc)
        if place in unlisted:
            lines.append(source_lines.heading(0, text.escaped(place), prototype, load.point.pc))
            _list_loads(lines, unlisted, place)
    return "".join(lines)


def _list_loads(lines, unlisted, place):
    # type: (List[str], Dict[str, List[Load]], str) -> None
    if place in unlisted:
        for load in unlisted[place]:
            for line in load.lines():
                lines.append("      %s\n" % line)
        del unlisted[place]


def _operand(code, number, is_constant):
    # type: (Code, int, int) -> str
    return text.describe(code.constants[number]) if is_constant else "r%d" % number


def _registers(first, count):
    # type: (int, int) -> str
    return ", ".join(["r%d" % (first + i) for i in range(count)])


def _condition(code, instruction):
    # type: (Code, int) -> str
    opcode, a, b = op.opcode_of(instruction), op.a_of(instruction), op.b_of(instruction)
    if opcode == op.TEST:
        return "r%d" % a
    if opcode == op.SAME:
        return "r%d is %s" % (a, _operand(code, b, True))
    if opcode == op.IS:
        names = []  # type: List[str]
        for bit in range(len(_KIND_NAMES)):
            if b & kinds.ANY & 1 << bit:
                names.append(_KIND_NAMES[bit])
        return "r%d is %s" % (a, "|".join(names))
    return "r%d %s %s" % (a, _SYMBOLS[opcode], _operand(code, b, instruction & op.FLAG_B))


def _describe(code, pc):
    # type: (Code, int) -> str
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    a, b, c = op.a_of(instruction), op.b_of(instruction), op.c_of(instruction)
    b_is_constant, c_is_constant = instruction & op.FLAG_B, instruction & op.FLAG_C
    if data_flow.is_test(opcode):
        return "%s %s goto %d" % (
            "if" if c_is_constant else "unless", _condition(code, instruction), c)
    if opcode == op.MOVE:
        return "r%d = %s" % (a, _operand(code, b, b_is_constant))
    if op.ADD <= opcode <= op.POW:
        return "r%d = %s %s %s" % (a, _operand(code, b, b_is_constant), _SYMBOLS[opcode],
                                   _operand(code, c, c_is_constant))
    if opcode == op.GETFIELD or opcode == op.GETINDEX:
        return "r%d = r%d[%s]" % (a, b, _operand(code, c, c_is_constant or opcode == op.GETFIELD))
    if opcode == op.LOOKUP:
        return "r%d = %s[r%d]" % (a, _operand(code, b, True), c)
    if opcode in (op.SETFIELD, op.DEFINE, op.SETINDEX):
        return "r%d[%s] = %s" % (a, _operand(code, c, c_is_constant or opcode != op.SETINDEX),
                                 _operand(code, b, b_is_constant))
    if opcode == op.GETUPVAL:
        return "r%d = upvalue %s" % (a, code.prototype.upvalues[c].variable.name)
    if opcode == op.SETUPVAL:
        return "upvalue %s = %s" % (
            code.prototype.upvalues[c].variable.name, _operand(code, b, b_is_constant))
    if opcode == op.CALL or opcode == op.RELAY:
        results = "r%d..." % a if c_is_constant else _registers(a, c)
        return "%s%scall r%d(%s%s)" % (results, " = " if results else "", a, _registers(a + 1, b),
                                       "..." if b_is_constant else "")
    if opcode == op.JUMP or opcode == op.LOOP:
        return "%s %d" % ("goto" if opcode == op.JUMP else "loop", c)
    if opcode == op.SEEK:
        return "seek from rule %d in index %d" % (c + 1, b + 1)
    if opcode == op.PROTECT:
        return "r%d, handler = handler, %s" % (a, _operand(code, b, b_is_constant))
    if opcode in (op.LENGTH, op.NEGATE, op.NOT, op.TYPE):
        return "r%d = %s r%d" % (a, op.NAMES[opcode].lower(), b)
    if opcode == op.CONCAT:
        return "r%d = concat %s" % (a, _registers(b, c - b + 1))
    if opcode in (op.FORPREP, op.FORSTEP, op.EACHPREP, op.EACHSTEP):
        return "%s r%d else goto %d" % (op.NAMES[opcode].lower(), a, c)
    if opcode == op.EXIT:
        return "side exit" if b_is_constant else "exit"
    return "%s %d %d %d" % (op.NAMES[opcode].lower(), a, b, c)
