"""What each register of a frame means to a join, as one character for each.

Which constants a label keeps decides how the code grows. Those that say where the program stands
make a label of their own. Those that the path has computed must not.
"""
from typing import TYPE_CHECKING, List

from interpreter.bytecode import opcodes as op
from interpreter.vm.flow import flow_of
from jit.code_state import control_flow_of

if TYPE_CHECKING:
    from interpreter.vm.code import Code

DEAD = "-"      # cleared
CONTROL = "c"   # steers a loop: any constant is part of the join point
FIXED = "f"     # assigned once: a frozen table may be part of the join point
OUTER = "o"     # the same, and older than a loop around the join: a new table is allocated
CHANGED = "a"   # assigned again: numbers and booleans are forgotten, the rest until paths disagree
CARRIED = "v"   # changed by a loop around the join: every constant is forgotten


def of_registers(code, pc, is_innermost, restarts_loop):
    # type: (Code, int, bool, bool) -> str
    """An outer frame is in the middle of its instruction. `restarts_loop`: the pc is the head of a
    loop that is not unrolled."""
    known, key = control_flow_of(code).roles, 4 * pc + 2 * int(is_innermost) + int(restarts_loop)
    if key not in known:
        known[key] = _find(code, pc, is_innermost, restarts_loop)
    return known[key]


def _find(code, pc, is_innermost, restarts_loop):
    # type: (Code, int, bool, bool) -> str
    flow, control = flow_of(code), control_flow_of(code)
    instruction = code.instructions[pc]
    roles = [DEAD] * code.register_count
    in_use = code.register_count
    if not is_innermost and op.opcode_of(instruction) in (op.CALL, op.TAILCALL):
        in_use = op.a_of(instruction)
    for register in range(in_use):
        if flow.is_live(pc, register) or (not is_innermost and flow.is_live(pc + 1, register)):
            roles[register] = FIXED
    if code.is_vararg:
        roles[code.parameter_count] = FIXED
    loops = control.loops_around(pc)
    if code.origins is not None:
        return "".join([DEAD if roles[register] == DEAD else _in_residual(code, register, loops)
                        for register in range(code.register_count)])
    for variable in flow.variables_at(pc):
        register = variable.register
        is_written = control.is_written(register, variable.start_pc, variable.end_pc)
        role = CHANGED if is_written else FIXED
        for closing_pc in loops:
            head = op.c_of(code.instructions[closing_pc])
            if register < op.a_of(code.instructions[closing_pc]):
                if control.is_written(register, head, closing_pc):
                    role = CARRIED
                elif role == FIXED:
                    role = OUTER
        roles[register] = role
    for i in range(len(loops) - 1, -1, -1):
        restarts = restarts_loop and op.c_of(code.instructions[loops[i]]) == pc
        _mark_controls(code, loops[i], restarts, roles)
    return "".join(roles)


def _in_residual(code, register, loops):
    # type: (Code, int, List[int]) -> str
    """It has no constants that say where it stands, since its pc does."""
    control = control_flow_of(code)
    for closing_pc in loops:
        if control.is_written(register, op.c_of(code.instructions[closing_pc]), closing_pc):
            return CARRIED
    if loops:
        return OUTER
    return CHANGED if control.is_written(register, 0, len(code.instructions)) else FIXED


def _mark_controls(code, closing_pc, restarts, roles):
    # type: (Code, int, bool, List[str]) -> None
    closing = code.instructions[closing_pc]
    opcode, a = op.opcode_of(closing), op.a_of(closing)
    if opcode == op.LOOP:
        return
    index = a if opcode == op.FORLOOP else a + 2
    roles[index] = CARRIED if restarts else CONTROL
    if restarts and opcode == op.FORLOOP:
        roles[a + 1] = roles[a + 2] = roles[a + 3] = CARRIED
    elif restarts:
        for register in range(a + 3, a + 3 + op.b_of(closing)):
            roles[register] = CARRIED
