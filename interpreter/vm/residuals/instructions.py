"""The instructions that only residual code has, but for its tests and its exits."""
from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.cells import W_Cell
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.calls import borrowing, calls
from interpreter.vm.code import Code
from interpreter.vm.frame import WANTS_ALL, Frame
from interpreter.vm.instructions import call_instructions, closures, iteration, loops
from interpreter.vm.speculation import loads


def run(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    """Gives the next pc."""
    opcode = op.opcode_of(instruction)
    a, b, c = op.a_of(instruction), op.b_of(instruction), op.c_of(instruction)
    if opcode == op.FORSTEP:
        return pc + 1 if loops.advance(frame, instruction) else c
    if opcode == op.EACHSTEP:
        return pc + 1 if iteration.advance(frame, code, pc, instruction) else c
    if opcode == op.SEEK:
        return _seek(frame, code, pc, instruction)
    if opcode == op.TYPE:
        frame.set(a, kinds.type_of(frame.get(b)))
    elif opcode == op.LOOKUP:
        frame.set(a, _look_up(code, pc, code.constants[b], frame.get(c)))
    elif opcode == op.SPREAD:
        call_instructions.spread(frame, a, c, frame.get(b))
    elif opcode == op.PROTECT:
        thread, w_handler = code.runtime.thread, code.runtime.thread.w_handler
        thread.w_handler = code.constants[b] if instruction & op.FLAG_B else frame.get(b)
        frame.set(a, w_handler)
    elif opcode == op.ENCLOSE:
        frame.set(a, _new_closure(frame, code.children[c], a, b))
    else:
        assert opcode == op.RELAY
        w_callee = borrowing.callee_in(code.runtime, frame.get(a))
        assert isinstance(w_callee, W_LuaFunction)
        arguments = call_instructions.arguments_of(frame, instruction)
        frame.set(a, calls.call_lua(w_callee, arguments, WANTS_ALL, c))
    return pc + 1


@jit.dont_look_inside
def _seek(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    """Code with an index is never traced, so this is seldom the way."""
    if not code.origins.counter.is_full():
        return pc + 1
    registers = [frame.get(register) for register in range(code.register_count)][:]
    pc = code.origins.indexes[op.b_of(instruction)].seek(registers, instruction)
    frame.set(op.a_of(instruction), registers[op.a_of(instruction)])
    return pc


def _look_up(code, pc, w_table, w_key):
    # type: (Code, int, W_Root, W_Root) -> W_Root
    assert isinstance(w_table, W_Table)
    if jit.we_are_jitted():
        return loads.item_at_site(code.sites[pc], w_table, w_key)
    return w_table.get(w_key)


@jit.unroll_safe
def _new_closure(frame, child, a, count):
    # type: (Frame, Code, int, int) -> W_LuaFunction
    cells = closures.NO_CELLS
    if count > 0:
        cells = [None] * count
        for i in range(count):
            w_cell = frame.get(a + 1 + i)
            assert isinstance(w_cell, W_Cell)
            cells[i] = w_cell
    w_environment = frame.get(a)
    assert isinstance(w_environment, W_Table)
    return W_LuaFunction(child, cells, w_environment)
