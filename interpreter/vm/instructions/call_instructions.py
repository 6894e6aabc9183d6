"""The instructions that call and return, and move lists of values in and out of registers."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Function, W_LuaFunction, W_Next
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import (
    NO_VALUES, W_Root, W_Values, copy_values, first, known_length, new_values, prepend, unpack)
from interpreter.vm.calls import borrowing, calls
from interpreter.vm.code import Code
from interpreter.vm.feedback.profiles import MAX_PROFILED_ARGUMENTS
from interpreter.vm.feedback.sites import Site
from interpreter.vm.frame import REPLACED, WANTS_ALL, WANTS_ONE, Frame
from interpreter.vm.speculation import frozen
from interpreter.vm.tiering import policy


@jit.unroll_safe
def collect(frame, start, count, last_is_open):
    # type: (Frame, int, int, bool) -> List[W_Root]
    """The values of `count` registers, as a list that must not be changed."""
    extra = NO_VALUES.items
    if last_is_open:
        count -= 1
        extra = unpack(frame.get(start + count))
        if count == 0:
            return extra
    extra_count = known_length(extra)
    values = new_values(count + extra_count)
    for i in range(count):
        values[i] = frame.get(start + i)
    if extra_count > 0:
        copy_values(extra, 0, values, count, extra_count)
    return values


@try_inline
def arguments_of(frame, instruction):
    # type: (Frame, int) -> List[W_Root]
    return collect(
        frame, op.a_of(instruction) + 1, op.b_of(instruction), bool(instruction & op.FLAG_B))


@jit.unroll_safe
def spread(frame, start, count, w_results):
    # type: (Frame, int, int, W_Root) -> None
    if isinstance(w_results, W_Values):
        items = w_results.items
        for i in range(count):
            frame.set(start + i, items[i] if i < len(items) else None)
    elif count > 0:
        frame.set(start, w_results)
        frame.clear(start + 1, start + count)


@try_inline
def store_results(frame, instruction, w_results):
    # type: (Frame, int, W_Root) -> None
    if instruction & op.FLAG_C:
        frame.set(op.a_of(instruction), w_results)
    else:
        spread(frame, op.a_of(instruction), op.c_of(instruction), w_results)


@try_inline
def speculate_on_arguments(frame, code, pc, w_callee):
    # type: (Frame, Code, int, W_Root) -> None
    """A callee that walks frozen data sees many tables, but each caller may pass just one."""
    if not isinstance(w_callee, W_LuaFunction):
        if jit.we_are_jitted() and isinstance(w_callee, W_Next):
            _speculate_on_traversal(frame, code.sites[pc], code.instructions[pc])
        return
    site = code.sites[pc]
    if jit.we_are_jitted():
        if site.passes_frozen():
            _profile_arguments(frame, site, code.instructions[pc])
    elif w_callee.code.assumptions.reads_frozen:
        _profile_arguments(frame, site, code.instructions[pc])


def _speculate_on_traversal(frame, site, instruction):
    # type: (Frame, Site, int) -> None
    register = op.a_of(instruction) + 1
    w_table = frame.get(register) if op.b_of(instruction) > 0 else None
    if isinstance(w_table, W_Table):
        w_table = site.speculate(w_table)
        frame.set(register, w_table)
        if frozen.folds(w_table):
            site.note_fold()


@jit.unroll_safe
def _profile_arguments(frame, site, instruction):
    # type: (Frame, Site, int) -> None
    for i in range(min(op.b_of(instruction), MAX_PROFILED_ARGUMENTS)):
        register = op.a_of(instruction) + 1 + i
        if not jit.we_are_jitted() or site.has_passed_frozen(i):
            w_argument = frame.get(register)
            if isinstance(w_argument, W_Table):
                frame.set(register, site.speculate_on_argument(i, w_argument))


@try_inline
def call(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> None
    a = op.a_of(instruction)
    w_callee = borrowing.callee_in(code.runtime, frame.get(a))
    speculate_on_arguments(frame, code, pc, w_callee)
    wants = WANTS_ALL if instruction & op.FLAG_C or op.c_of(instruction) > 1 else WANTS_ONE
    if jit.we_are_jitted():
        policy.note_caller(code)
    w_results = calls.call_value(
        code.runtime, w_callee, arguments_of(frame, instruction), wants, code.call_site(pc))
    if wants == WANTS_ONE:
        frame.set(a, w_results)
    else:
        store_results(frame, instruction, w_results)


def tail_call(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> bool
    """True if the frame has returned. A built-in is called in the ordinary way."""
    runtime = code.runtime
    w_callee = frame.get(op.a_of(instruction))
    speculate_on_arguments(frame, code, pc, w_callee)
    arguments = arguments_of(frame, instruction)
    if not isinstance(w_callee, W_Function):
        arguments = prepend(w_callee, arguments)
        w_callee = calls.call_handler(runtime, w_callee)
    w_callee = borrowing.callee_in(runtime, w_callee)
    if not isinstance(w_callee, W_LuaFunction):
        frame.set(op.a_of(instruction), calls.call(runtime, w_callee, arguments))
        return False
    if jit.we_are_jitted():
        policy.note_caller(code)
    state = frame.state
    frame.state = state | REPLACED
    frame.clear(0, code.register_count)
    runtime.top = frame.back
    frame.set(0, calls.tail_call(w_callee, arguments, state, frame.tail_calls, code.call_site(pc)))
    return True


def results(frame, instruction):
    # type: (Frame, int) -> W_Root
    """What RETURN gives to the frame's caller."""
    a = op.a_of(instruction)
    count = op.b_of(instruction)
    is_open = bool(instruction & op.FLAG_B)
    if count == 1 and not is_open:
        return frame.get(a)
    if not frame.state & WANTS_ALL:
        if count == 0:
            return None
        return first(frame.get(a)) if count == 1 else frame.get(a)
    if count <= 1:
        return NO_VALUES if count == 0 else frame.get(a)
    return W_Values(collect(frame, a, count, is_open))
