"""Completes an instruction whose call has returned by another way than the usual one."""
from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root, first, is_true
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.instructions import call_instructions, iteration
from interpreter.vm.steps import branch


def finish_instruction(frame, code, pc, w_results):
    # type: (Frame, Code, int, W_Root) -> int
    """Gives the next pc."""
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    if opcode == op.CALL or opcode == op.TAILCALL or opcode == op.RELAY:
        call_instructions.store_results(frame, instruction, w_results)
    elif opcode == op.EACHPREP or opcode == op.EACHSTEP:
        if not iteration.accept_results(frame, instruction, w_results):
            return op.c_of(instruction)
    elif opcode == op.EACHLOOP:
        if iteration.accept_results(frame, instruction, w_results):
            return op.c_of(instruction)
    elif op.EQ <= opcode <= op.GE:
        return branch(instruction, pc, is_true(first(w_results)))
    elif opcode not in (op.SETGLOBAL, op.SETFIELD, op.DEFINE, op.SETINDEX, op.SETCELL, op.SETUPVAL):
        frame.set(op.a_of(instruction), first(w_results))
    return pc + 1
