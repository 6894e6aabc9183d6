"""What each instruction does. Traces are of this code; the interpreter tries `quick/` first."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects.kinds import kind_of
from interpreter.objects.numbers import W_Int
from interpreter.objects.values import W_Root, is_true, wrap_bool
from interpreter.process import attention
from interpreter.vm import safepoint
from interpreter.vm.code import Code
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import Frame
from interpreter.vm.instructions import (
    arithmetic, call_instructions, closures, comparison, concatenation, constructors, fields,
    indexing, iteration, loops)
from interpreter.vm.residuals import entering, exits, instructions as residual_instructions
from interpreter.vm.speculation import readers
from interpreter.vm.steps import BACKWARD, PC_MASK, RETURNED, branch
from interpreter.vm.tiering import policy


@try_inline
def _operand_b(frame, code, instruction):
    # type: (Frame, Code, int) -> W_Root
    b = op.b_of(instruction)
    return code.constants[b] if instruction & op.FLAG_B else frame.get(b)


@try_inline
def _operand_c(frame, code, instruction):
    # type: (Frame, Code, int) -> W_Root
    c = op.c_of(instruction)
    return code.constants[c] if instruction & op.FLAG_C else frame.get(c)


@jit.unroll_safe
def run_instructions(frame, code, pc):
    # type: (Frame, Code, int) -> int
    """Runs one, and more while `attention` is raised. See `steps.py` for the result."""
    while True:
        assert pc >= 0
        previous_pc = frame.pc
        frame.pc = pc
        instruction = code.instructions[pc]
        opcode = op.opcode_of(instruction)
        if code.origins is not None:
            if not jit.we_are_jitted() and _leaves_residual(frame, code, previous_pc, pc):
                return RETURNED
        else:
            if _needs_attention() and not hooks.passes_unseen(code.runtime, pc, instruction):
                safepoint.attend_in_interpreter(code.runtime, frame, previous_pc)
            if pc == 0 or data_flow.opens_loop(opcode):
                step = _pass_anchor(frame, code, pc)
                if step != pc:
                    return step
        a = op.a_of(instruction)
        step = pc + 1

        if opcode == op.MOVE:
            frame.set(a, _operand_b(frame, code, instruction))
        elif opcode == op.LOADNIL:
            frame.clear(a, a + op.b_of(instruction))
        elif opcode == op.NEWCELL:
            frame.set(a, closures.new_cell(code, op.c_of(instruction), frame.get(a)))
        elif opcode == op.GETCELL:
            w_cell = frame.get(op.b_of(instruction))
            frame.set(a, closures.read_local(code, op.c_of(instruction), w_cell))
        elif opcode == op.SETCELL:
            w_value = _operand_b(frame, code, instruction)
            closures.write_local(code, op.c_of(instruction), frame.get(a), w_value)
        elif opcode == op.GETUPVAL:
            frame.set(a, closures.read_upvalue(frame.w_function, code, op.c_of(instruction)))
        elif opcode == op.SETUPVAL:
            w_value = _operand_b(frame, code, instruction)
            closures.write_upvalue(frame.w_function, code, op.c_of(instruction), w_value)
        elif opcode == op.CLOSURE:
            frame.set(a, None)  # as for NEWTABLE
            frame.set(a, closures.new_closure(frame, code, op.c_of(instruction)))

        elif opcode == op.GETGLOBAL:
            w_globals = closures.environment(frame.w_function, code)
            frame.set(a, fields.get_field(code, pc, w_globals))
        elif opcode == op.SETGLOBAL:
            w_globals = closures.environment(frame.w_function, code)
            fields.set_field(code, pc, w_globals, _operand_b(frame, code, instruction))
        elif opcode == op.GETFIELD:
            frame.set(a, fields.get_field(code, pc, frame.get(op.b_of(instruction))))
        elif opcode == op.SETFIELD:
            fields.set_field(code, pc, frame.get(a), _operand_b(frame, code, instruction))
        elif opcode == op.METHOD:
            w_object = frame.get(op.b_of(instruction))
            frame.set(a + 1, w_object)
            frame.set(a, fields.get_field(code, pc, w_object))
        elif opcode == op.DEFINE:
            fields.define(code, pc, frame.get(a), _operand_b(frame, code, instruction))
        elif opcode == op.GETINDEX:
            w_key = _operand_c(frame, code, instruction)
            frame.set(a, indexing.index_at_site(code, pc, frame.get(op.b_of(instruction)), w_key))
        elif opcode == op.SETINDEX:
            indexing.set_index_inline(
                code, frame.get(a), _operand_c(frame, code, instruction),
                _operand_b(frame, code, instruction))
        elif opcode == op.LENGTH:
            frame.set(a, indexing.length_at_site(code, pc, frame.get(op.b_of(instruction))))

        elif opcode == op.NEWTABLE:
            frame.set(a, None)  # or what it held would survive every collection that starts here
            frame.set(a, constructors.new_table(code, instruction))
        elif opcode == op.NEWRECORD:
            frame.set(a, constructors.new_record(frame, code, pc, instruction))
        elif opcode == op.NEWLIST:
            frame.set(a, constructors.new_list(frame, code, instruction))
        elif opcode == op.SETLIST:
            constructors.set_list(frame, instruction)
        elif opcode == op.SNAPSHOT:
            frame.set(a, constructors.snapshot(frame.get(a)))

        elif opcode == op.ADD:
            frame.set(a, arithmetic.add(
                code, pc, _operand_b(frame, code, instruction),
                _operand_c(frame, code, instruction)))
        elif opcode == op.SUB:
            frame.set(a, arithmetic.subtract(
                code, pc, _operand_b(frame, code, instruction),
                _operand_c(frame, code, instruction)))
        elif opcode == op.MUL:
            w_b, w_c = _operand_b(frame, code, instruction), _operand_c(frame, code, instruction)
            if (jit.we_are_jitted() and isinstance(w_b, W_Int) and isinstance(w_c, W_Int) and
                    readers.ignore_sign_of_zero(frame, code, pc)):
                frame.set(a, arithmetic.multiply_for_sum(code, pc, w_b, w_c))
            else:
                frame.set(a, arithmetic.multiply(code, pc, w_b, w_c))
        elif opcode == op.DIV:
            frame.set(a, arithmetic.divide(
                code, pc, _operand_b(frame, code, instruction),
                _operand_c(frame, code, instruction)))
        elif opcode == op.MOD:
            frame.set(a, arithmetic.modulo(
                code, pc, _operand_b(frame, code, instruction),
                _operand_c(frame, code, instruction)))
        elif opcode == op.POW:
            frame.set(a, arithmetic.power(
                code, pc, _operand_b(frame, code, instruction),
                _operand_c(frame, code, instruction)))
        elif opcode == op.NEGATE:
            frame.set(a, arithmetic.negate(code.runtime, frame.get(op.b_of(instruction))))
        elif opcode == op.NOT:
            frame.set(a, wrap_bool(not is_true(frame.get(op.b_of(instruction)))))
        elif opcode == op.CONCAT:
            frame.set(a, concatenation.concatenate_registers(frame, code.runtime, instruction))

        elif opcode == op.JUMP:
            step = op.c_of(instruction)
        elif opcode == op.TEST:
            step = branch(instruction, pc, is_true(frame.get(a)))
        elif opcode == op.EQ:
            w_b = _operand_b(frame, code, instruction)
            step = branch(instruction, pc, comparison.equals(code.runtime, frame.get(a), w_b))
        elif opcode == op.LT:
            w_b = _operand_b(frame, code, instruction)
            step = branch(instruction, pc, comparison.less_than(code.runtime, frame.get(a), w_b))
        elif opcode == op.LE:
            w_b = _operand_b(frame, code, instruction)
            step = branch(instruction, pc, comparison.less_equal(code.runtime, frame.get(a), w_b))
        elif opcode == op.GT:
            w_b = _operand_b(frame, code, instruction)
            step = branch(instruction, pc, comparison.less_than(code.runtime, w_b, frame.get(a)))
        elif opcode == op.GE:
            w_b = _operand_b(frame, code, instruction)
            step = branch(instruction, pc, comparison.less_equal(code.runtime, w_b, frame.get(a)))
        elif opcode == op.IS:
            step = branch(instruction, pc, kind_of(frame.get(a)) & op.b_of(instruction) != 0)
        elif opcode == op.SAME:
            step = branch(instruction, pc, frame.get(a) is code.constants[op.b_of(instruction)])

        elif opcode == op.CALL:
            call_instructions.call(frame, code, pc, instruction)
        elif opcode == op.TAILCALL:
            if call_instructions.tail_call(frame, code, pc, instruction):
                return RETURNED
        elif opcode == op.RETURN:
            frame.set(0, call_instructions.results(frame, instruction))
            return RETURNED
        elif opcode == op.RETURN1:
            frame.set(0, _operand_b(frame, code, instruction))
            return RETURNED
        elif opcode == op.VARARG:
            call_instructions.store_results(frame, instruction, frame.get(code.parameter_count))

        elif opcode == op.WHILE:
            pass
        elif opcode == op.FORPREP:
            step = _within_frame(loops.open_numeric(frame, pc, instruction))
        elif opcode == op.EACHPREP:
            step = _within_frame(iteration.open_loop(frame, code, pc, instruction))
        elif opcode == op.LOOP:
            step = loops.jump_back(frame, code, pc, instruction, a)
            if step & BACKWARD and _may_leave(code):
                return step
            step = _within_frame(step)
        elif opcode == op.FORLOOP:
            step = loops.close_numeric(frame, code, pc, instruction)
            if step & BACKWARD and _may_leave(code):
                return step
            step = _within_frame(step)
        elif opcode == op.EACHLOOP:
            step = iteration.close_loop(frame, code, pc, instruction)
            if step & BACKWARD and _may_leave(code):
                return step
            step = _within_frame(step)

        elif opcode == op.EXIT:
            frame.set(0, exits.take(frame, code, pc, instruction))
            return RETURNED
        else:
            step = residual_instructions.run(frame, code, pc, instruction)

        if not _needs_attention():
            return step
        pc = step


@try_inline
def _pass_anchor(frame, code, pc):
    # type: (Frame, Code, int) -> int
    """Gives the pc at which the frame goes on."""
    anchor = _anchor_at(code, pc)
    if anchor is None or code.runtime.has_had_hooks and code.runtime.has_hook:
        return pc
    w_exit = anchor.run(frame)
    if not jit.we_are_jitted() and w_exit is None and pc > 0:
        code.loop_site(pc).count_entry()  # as the form does that the anchor has displaced
    return pc if w_exit is None else entering.take_exit(frame, code, w_exit)


@jit.elidable
def _anchor_at(code, pc):
    # type: (Code, int) -> entering.Anchor
    """Any answer is correct."""
    return None if code.anchors is None else code.anchors[pc]


def _leaves_residual(frame, code, previous_pc, pc):
    # type: (Frame, Code, int, int) -> bool
    """Compiled code looks for itself, after each instruction."""
    if not exits.is_due(code):
        if not safepoint.is_wanted_in_residual() or not exits.can_leave_before(code, pc):
            return False
        safepoint.attend_in_frame(code.runtime, frame)
        previous_pc = pc
    return exits.is_due(code) and exits.leaves(frame, code, previous_pc, pc)


@try_inline
def _needs_attention():
    # type: () -> bool
    return not jit.we_are_jitted() and attention.is_raised()


@try_inline
def _may_leave(code):
    # type: (Code) -> bool
    return jit.we_are_jitted() or policy.is_warm(code)


@try_inline
def _within_frame(step):
    # type: (int) -> int
    return step if jit.we_are_jitted() else step & PC_MASK
