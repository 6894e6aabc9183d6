"""The interpreter's loop. It looks at `attention` only after calls and at backward jumps."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import dont_inline, we_are_translated
from rpython.rlib.unroll import unrolling_iterable

from interpreter.bytecode import opcodes as op
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import W_LuaFunction
from interpreter.vm.calls import unwinding
from interpreter.vm.code import Code
from interpreter.vm.collection import dead_registers
from interpreter.vm.dispatch import run_instructions
from interpreter.vm.frame import REPLACED, Frame, Yield, directly
from interpreter.vm.quick import arithmetic, branches, calls, fields, items, loops, moves, residuals
from interpreter.vm.quick.forms import CALL, FORMS, TAIL_CALL, after_other_code, general, in_general
from interpreter.vm.steps import BACKWARD, PC_MASK, RETURNED
from interpreter.vm.words import UNSEEN, a_of, form_of, store

_CHOOSERS = {opcode: module.choose  # type: ignore
             for module in (arithmetic, branches, calls, fields, items, loops, moves, residuals)
             for opcode in module.OPCODES}  # type: ignore
_NUMBERED_FORMS = unrolling_iterable([pair for pair in enumerate(FORMS) if pair[1] is not None])


def _innermost(outermost):
    # type: (Frame) -> Frame
    if outermost.state & REPLACED:
        return outermost
    frame = outermost.w_function.code.runtime.top()
    assert isinstance(frame, Frame)
    return frame


@jit.dont_look_inside
def suspend_nested(outermost, suspension):
    # type: (Frame, Yield) -> None
    """For a yield from `run_words`, as `fail_nested` is for an error."""
    frame = _innermost(outermost)
    while frame is not outermost:
        code = frame.w_function.code
        dead_registers.clear(frame, code)
        caller = calls.leave(frame, code)
        suspension.suspend(frame)
        frame = caller


@jit.dont_look_inside
def fail_nested(outermost, error):
    # type: (Frame, LuaError) -> None
    frame = _innermost(outermost)
    while frame is not outermost:
        code = frame.w_function.code
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
        frame = calls.leave(frame, code)


@dont_inline
def _choose(code, pc):
    # type: (Code, int) -> int
    """Gives the next step."""
    instruction = code.instructions[pc]
    if code.origins is not None and code.origins.counter.counts(pc, instruction):
        return in_general(pc)
    choose = _CHOOSERS.get(op.opcode_of(instruction), None)
    if code.has_anchor(pc):
        choose = None
    store(code.words, pc, general if choose is None else choose(code, pc, instruction))
    return pc


@jit.dont_look_inside
def run_words(frame, code, pc):
    # type: (Frame, Code, int) -> int
    """See `steps.py` for the result. An exception leaves nested frames on the stack."""
    outermost = code.runtime.depth
    registers, words = directly(frame).registers, code.words
    step = after_other_code(code, pc)
    while True:
        while step >= 0:
            pc = step
            directly(frame).pc = pc
            number = form_of(words, pc)
            if number == UNSEEN:
                step = _choose(code, pc)
            elif number == CALL:
                w_callee = registers[a_of(words, pc)]
                if not isinstance(w_callee, W_LuaFunction):
                    step = calls.call_other(frame, code, registers, words, pc)
                elif calls.nests(code, w_callee):
                    frame = calls.enter(frame, code, registers, words, pc, w_callee)
                    code = frame.w_function.code
                    registers, words = directly(frame).registers, code.words
                    step = after_other_code(code, 0)
                else:
                    step = calls.call_apart(frame, code, registers, words, pc, w_callee)
            elif number == TAIL_CALL:
                w_callee = registers[a_of(words, pc)]
                if not isinstance(w_callee, W_LuaFunction):
                    step = calls.call_other(frame, code, registers, words, pc)
                elif code.runtime.depth != outermost and calls.nests(code, w_callee):
                    frame = calls.replace(frame, code, registers, words, pc, w_callee)
                    code = frame.w_function.code
                    registers, words = directly(frame).registers, code.words
                    step = after_other_code(code, 0)
                else:
                    step = in_general(pc)
            elif not we_are_translated():
                step = FORMS[number](frame, code, registers, words, pc)
            else:
                for candidate, run_form in _NUMBERED_FORMS:
                    if number == candidate:
                        step = run_form(frame, code, registers, words, pc)
                        break

        if step != RETURNED:
            step = run_instructions(directly(frame), code, in_general(step))
            if step != RETURNED and not step & BACKWARD:
                step = after_other_code(code, step)
                continue
        if code.runtime.depth == outermost:
            return step
        callee, frame = frame, calls.leave(frame, code)
        w_results = registers[0] if step == RETURNED else calls.run_apart(callee, step & PC_MASK)
        code = frame.w_function.code
        registers, words = directly(frame).registers, code.words
        pc = directly(frame).pc
        assert pc >= 0
        step = calls.accept(frame, code, registers, words, pc, w_results)


run_words._is_instruction_loop_ = True  # type: ignore
