"""Declares forms. Each returns the next pc, RETURNED, or what `in_general` gives."""
from typing import Callable, List

from rpython.rlib.objectmodel import always_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root
from interpreter.process import attention
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.words import B_LIMIT, C_LIMIT, FORM_LIMIT, Words, b_of, c_of, pack

Form = Callable[[Frame, Code, List[W_Root], Words, int], int]
Operand = Callable[[Code, List[W_Root], Words, int], W_Root]

# These change the frame, as UNSEEN changes the word, so the loop runs them itself.
CALL, TAIL_CALL = 1, 2
FORMS = [None] * 3  # type: List[Form]


def form(function):
    # type: (Form) -> int
    """Declares one, and gives its number. It takes the frame, code, registers, words and pc."""
    assert len(FORMS) < FORM_LIMIT
    FORMS.append(always_inline(function))
    return len(FORMS) - 1


@always_inline
def in_general(pc):
    # type: (int) -> int
    """The step that leaves the instruction to `dispatch.py`. It is its own inverse."""
    return -2 - pc


@always_inline
def after_other_code(code, pc):
    # type: (Code, int) -> int
    """The step to `pc` after a call, which may have set a hook, left a finalizer to run, or changed
    what a residual relies on."""
    return in_general(pc) if attention.is_raised() or code.validity.is_broken else pc


@form
def general(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    return in_general(pc)


def encode(number, a=0, b=0, c=0):
    # type: (int, int, int, int) -> int
    return pack(number, a, b, c) if 0 <= b < B_LIMIT and 0 <= c < C_LIMIT else general


# Operands

@always_inline
def register_b(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return registers[b_of(words, pc)]


@always_inline
def constant_b(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return code.constants[b_of(words, pc)]


@always_inline
def register_c(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return registers[c_of(words, pc)]


@always_inline
def constant_c(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return code.constants[c_of(words, pc)]


# A family of forms has one for each of these, in the order of `has_flag`.
OPERANDS_B = [register_b, constant_b]  # type: List[Operand]
OPERANDS_C = [register_c, constant_c]  # type: List[Operand]


def has_flag(instruction, flag):
    # type: (int, int) -> int
    return int(bool(instruction & flag))


def like(number, instruction):
    # type: (int, int) -> int
    """A word with the operands of the instruction."""
    return encode(number, op.a_of(instruction), op.b_of(instruction), op.c_of(instruction))
