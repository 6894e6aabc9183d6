"""How reports name an instruction. One of a residual is named after the one that it stands for."""
from typing import TYPE_CHECKING, Tuple

from interpreter.bytecode import opcodes
from interpreter.bytecode.prototype import Prototype
from interpreter.objects.functions import W_Builtin

if TYPE_CHECKING:
    from interpreter.vm.code import Code

RESIDUAL_MARK = " residual="


def original_of(code, pc):
    # type: (Code, int) -> Tuple[Prototype, int]
    if code.origins is None:
        return code.prototype, pc
    point = code.origins.state_near(pc).point
    return point.code.prototype, point.pc


def depth_in_residual(code, pc):
    # type: (Code, int) -> int
    """The calls of Lua functions that the residual has inlined around the instruction."""
    depth, call = 0, code.origins.state_near(pc).call
    while call is not None:
        depth += int(not isinstance(call.w_function, W_Builtin))
        call = call.caller.call
    return depth


def line_at(prototype, pc):
    # type: (Prototype, int) -> str
    return "%s:%d" % (prototype.source.short_name, prototype.lines[pc])


def location_of(code, pc):
    # type: (Code, int) -> str
    """No two instructions of a function and its residuals have the same."""
    prototype, original_pc = original_of(code, pc)
    location = "%s #%d %s" % (line_at(prototype, original_pc), original_pc,
                              opcodes.NAMES[opcodes.opcode_of(prototype.instructions[original_pc])])
    if code.origins is None:
        return location
    return "%s%s%d:%d depth=%d" % (
        location, RESIDUAL_MARK, code.origins.number, pc, depth_in_residual(code, pc))
