"""Forms for loops. A backward jump that the JIT or `attention` is to see is the general one."""
from typing import List

from rpython.rlib.objectmodel import always_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Int
from interpreter.objects.values import W_Root
from interpreter.process import attention
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame, directly
from interpreter.vm.instructions import iteration
from interpreter.vm.quick.forms import after_other_code, form, in_general, like
from interpreter.vm.tiering import policy
from interpreter.vm.words import Words, a_of, c_of


@always_inline
def _passes_unseen(code):
    # type: (Code) -> bool
    return not attention.is_raised() and not policy.is_warm(code)


@form
def open_while(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    code.loop_site(pc).count_entry()
    return pc + 1


@form
def close_while(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    return c_of(words, pc) if _passes_unseen(code) else in_general(pc)


@form
def open_numeric(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    a = a_of(words, pc)
    w_start, w_limit, w_step = registers[a], registers[a + 1], registers[a + 2]
    if not (isinstance(w_start, W_Int) and isinstance(w_limit, W_Int) and
            isinstance(w_step, W_Int)):
        return in_general(pc)
    if w_start.value > w_limit.value if w_step.value > 0 else w_limit.value > w_start.value:
        return c_of(words, pc)
    code.loop_site(pc).count_entry()
    registers[a + 3] = w_start
    return pc + 1


def _close_numeric(counts_by_one):
    # type: (bool) -> int
    def close_numeric(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        a = a_of(words, pc)
        w_counter, w_limit = registers[a], registers[a + 1]
        w_step = W_Int(1) if counts_by_one else registers[a + 2]
        if not (isinstance(w_counter, W_Int) and isinstance(w_limit, W_Int) and
                isinstance(w_step, W_Int)):
            return in_general(pc)
        counter = w_counter.value + w_step.value
        if counter > w_limit.value if w_step.value > 0 else counter < w_limit.value:
            return pc + 1
        if not _passes_unseen(code):
            return in_general(pc)
        registers[a] = registers[a + 3] = W_Int(counter)
        return c_of(words, pc)
    return form(close_numeric)


@form
def open_generic(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    code.loop_site(pc).count_entry()
    return after_other_code(
        code, iteration.open_loop(directly(frame), code, pc, code.instructions[pc]))


@form
def close_generic(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    if not _passes_unseen(code):
        return in_general(pc)
    goes_on = iteration.advance(directly(frame), code, pc, code.instructions[pc])
    return after_other_code(code, c_of(words, pc) if goes_on else pc + 1)


OPCODES = range(op.WHILE, op.EACHLOOP + 1)
_FORMS = [open_while, close_while, open_numeric, _close_numeric(False), open_generic, close_generic]
_COUNT_BY_ONE = _close_numeric(True)


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    opcode = op.opcode_of(instruction)
    by_one = opcode == op.FORLOOP and instruction & op.FLAG_B
    return like(_COUNT_BY_ONE if by_one else _FORMS[opcode - op.WHILE], instruction)
