"""Calls and returns.

A call of a function that stays interpreted is *nested*: the loop goes on in the new frame, and
takes no C stack. A call's word has the instruction's c and flags in c, below the tag of its last
callee.
"""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, dont_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Builtin, W_LuaFunction
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, first
from interpreter.vm.calls import calls, depth
from interpreter.vm.code import Code
from interpreter.vm.frame import WANTS_ALL, WANTS_ONE, Frame, directly
from interpreter.vm.instructions import call_instructions
from interpreter.vm.quick.forms import (
    CALL, OPERANDS_B, TAIL_CALL, Operand, after_other_code, encode, form, has_flag, in_general)
from interpreter.vm.steps import RETURNED
from interpreter.vm.tiering import policy
from interpreter.vm.words import Words, a_of, b_of, c_of, set_c

# The bits of c, above WANTS_ALL.
LAST_IS_OPEN = 2
RESULTS_ARE_OPEN = 4
TAG_SHIFT = 3


@always_inline
def nests(code, w_callee):
    # type: (Code, W_LuaFunction) -> bool
    """It counts as a run of the callee."""
    callee = w_callee.code
    return callee.runtime is code.runtime and depth.has_room(code.runtime) and (
        callee.is_trivial or not policy.is_warm(callee) or
        callee.is_short_leaf and not callee.assumptions.reads_frozen)


@always_inline
def _passes_many(registers, words, pc):
    # type: (List[W_Root], Words, int) -> bool
    return bool(c_of(words, pc) & LAST_IS_OPEN) and isinstance(
        registers[a_of(words, pc) + b_of(words, pc)], W_Values)


@always_inline
def _new_frame(frame, code, registers, words, pc, w_callee, state, tail_calls):
    # type: (Frame, Code, List[W_Root], Words, int, W_LuaFunction, int, int) -> Frame
    if c_of(words, pc) >> TAG_SHIFT != w_callee.code.tag:
        _note_other_callee(code, pc, w_callee.code.tag)
    call_instructions.speculate_on_arguments(directly(frame), code, pc, w_callee)
    if w_callee.code.is_vararg or _passes_many(registers, words, pc):
        return _frame_from_list(frame, code.instructions[pc], w_callee, state, tail_calls)
    callee = Frame(w_callee, w_callee.code, state, tail_calls)
    parameters = directly(callee).registers
    start = a_of(words, pc) + 1
    for i in range(min(b_of(words, pc), w_callee.code.parameter_count)):
        parameters[i] = registers[start + i]
    return callee


@dont_inline
def _note_other_callee(code, pc, tag):
    # type: (Code, int, int) -> None
    set_c(code.words, pc, c_of(code.words, pc) & (1 << TAG_SHIFT) - 1 | tag << TAG_SHIFT)
    code.call_site(pc).note_other_callee(tag)


@dont_inline
def _frame_from_list(frame, instruction, w_callee, state, tail_calls):
    # type: (Frame, int, W_LuaFunction, int, int) -> Frame
    arguments = call_instructions.arguments_of(directly(frame), instruction)
    return calls.new_frame(w_callee, w_callee.code, arguments, state, tail_calls)


@always_inline
def enter(frame, code, registers, words, pc, w_callee):
    # type: (Frame, Code, List[W_Root], Words, int, W_LuaFunction) -> Frame
    callee = _new_frame(frame, code, registers, words, pc, w_callee, c_of(words, pc) & WANTS_ALL, 0)
    callee.back = jit.non_virtual_ref(frame)
    code.runtime.top = jit.non_virtual_ref(callee)
    code.runtime.depth += 1
    return callee


@always_inline
def replace(frame, code, registers, words, pc, w_callee):
    # type: (Frame, Code, List[W_Root], Words, int, W_LuaFunction) -> Frame
    """A tail call from a nested frame."""
    callee = _new_frame(
        frame, code, registers, words, pc, w_callee, frame.state, frame.tail_calls + 1)
    callee.back = frame.back
    code.runtime.top = jit.non_virtual_ref(callee)
    return callee


@always_inline
def leave(frame, code):
    # type: (Frame, Code) -> Frame
    """Takes a nested frame off the stack, and gives its caller."""
    caller = frame.back()
    assert isinstance(caller, Frame)
    code.runtime.top = frame.back
    code.runtime.depth -= 1
    return caller


@always_inline
def accept(frame, code, registers, words, pc, w_results):
    # type: (Frame, Code, List[W_Root], Words, int, W_Root) -> int
    """Finishes a call. A frame that WANTS_ONE has given just one."""
    if c_of(words, pc) & (WANTS_ALL | RESULTS_ARE_OPEN) == WANTS_ALL:
        call_instructions.store_results(directly(frame), code.instructions[pc], w_results)
    else:
        registers[a_of(words, pc)] = w_results
    return after_other_code(code, pc + 1)


@always_inline
def call_apart(frame, code, registers, words, pc, w_callee):
    # type: (Frame, Code, List[W_Root], Words, int, W_LuaFunction) -> int
    """For a function that does not nest."""
    if w_callee.code.runtime is not code.runtime:
        return in_general(pc)
    callee = _new_frame(frame, code, registers, words, pc, w_callee, c_of(words, pc) & WANTS_ALL, 0)
    return accept(frame, code, registers, words, pc, run_apart(callee, 0))


@always_inline
def run_apart(frame, position):
    # type: (Frame, int) -> W_Root
    return calls.run(frame, frame.w_function.code, position)


@always_inline
def call_other(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    """For anything but a Lua function, also in a tail call."""
    a, count = a_of(words, pc), b_of(words, pc)
    w_callee = registers[a]
    if not isinstance(w_callee, W_Builtin):
        return in_general(pc)
    if count == 0 or count > 3 or _passes_many(registers, words, pc):
        arguments = call_instructions.arguments_of(directly(frame), code.instructions[pc])
    elif count == 1:
        arguments = [registers[a + 1]]
    elif count == 2:
        arguments = [registers[a + 1], registers[a + 2]]
    else:
        arguments = [registers[a + 1], registers[a + 2], registers[a + 3]]
    w_results = calls.call_unhooked_builtin(code.runtime, w_callee, arguments)
    if not c_of(words, pc) & WANTS_ALL:
        w_results = first(w_results)
    return accept(frame, code, registers, words, pc, w_results)


def _return_one(operand):
    # type: (Operand) -> int
    def return_one(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        registers[0] = operand(code, registers, words, pc)
        return RETURNED
    return form(return_one)


@form
def return_nothing(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[0] = NO_VALUES if frame.state & WANTS_ALL else None
    return RETURNED


@form
def return_any(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    registers[0] = call_instructions.results(directly(frame), code.instructions[pc])
    return RETURNED


OPCODES = range(op.CALL, op.RETURN1 + 1)
_RETURN_ONE = [_return_one(operand) for operand in OPERANDS_B]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    opcode, b = op.opcode_of(instruction), op.b_of(instruction)
    if opcode == op.RETURN1:
        return encode(_RETURN_ONE[has_flag(instruction, op.FLAG_B)], 0, b)
    if opcode == op.RETURN:
        return encode(return_nothing if b == 0 else return_any)
    if instruction & op.FLAG_C:
        c = WANTS_ALL | RESULTS_ARE_OPEN
    else:
        c = WANTS_ALL if op.c_of(instruction) > 1 else WANTS_ONE
    if instruction & op.FLAG_B:
        c |= LAST_IS_OPEN
    return encode(CALL if opcode == op.CALL else TAIL_CALL, op.a_of(instruction), b, c)
