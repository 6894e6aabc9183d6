"""The `..` operator, over any number of operands."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rstring import StringBuilder

from interpreter.bytecode import opcodes as op
from interpreter.objects.errors import OperandError
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings import joined_names
from interpreter.objects.strings.string import (
    MIN_BUFFERED_LENGTH, W_FlatString, W_String, joined, wrap_string)
from interpreter.objects.values import W_Root, first
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.frame import Frame, StackEntry, Yield
from interpreter.vm.instructions.call_instructions import collect
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation.guessing import constant_while_tracing

# What to reserve for a number whose text is not known yet.
NUMBER_LENGTH = 12


def _has_text(w_value):
    # type: (W_Root) -> bool
    return isinstance(w_value, W_String) or isinstance(w_value, W_Number)


@try_inline
def _are_names(w_left, w_right):
    # type: (W_Root, W_Root) -> bool
    return (isinstance(w_left, W_FlatString) and isinstance(w_right, W_FlatString) and
            joined_names.may_recur(w_left, w_right))


_traced_names = constant_while_tracing(_are_names, False)


def concatenate_registers(frame, runtime, instruction):
    # type: (Frame, Runtime, int) -> W_Root
    start = op.b_of(instruction)
    count = op.c_of(instruction) - start + 1
    if count == 2 and _has_text(frame.get(start)) and _has_text(frame.get(start + 1)):
        w_left, w_right = frame.get(start), frame.get(start + 1)
        if _traced_names(w_left, w_right) if jit.we_are_jitted() else _are_names(w_left, w_right):
            if isinstance(w_left, W_FlatString) and isinstance(w_right, W_FlatString):
                return joined_names.join(w_left, w_right)
        return _append(runtime, w_left, runtime.text_of(w_right))
    operands = collect(frame, start, count, False)
    return concatenate(runtime, operands, count - 1, operands[count - 1])


@jit.unroll_safe
def concatenate(runtime, operands, count, w_right):
    # type: (Runtime, List[W_Root], int, W_Root) -> W_Root
    """operands[0] .. ... .. operands[count - 1] .. w_right, from the right."""
    while count > 0:
        w_left = operands[count - 1]
        if _has_text(w_left) and _has_text(w_right):
            start = count - 1
            while start > 0 and _has_text(operands[start - 1]):
                start -= 1
            w_right = _join(runtime, operands, start, count, w_right)
            count = start
            continue
        w_handler = metatables.binary_metamethod(runtime, w_left, w_right, metatables.CONCAT)
        if w_handler is None:
            if _has_text(w_left):
                raise OperandError("concatenate", w_right, count)
            raise OperandError("concatenate", w_left, count - 1)
        count -= 1
        try:
            w_right = calls.call_metamethod(runtime, w_handler, w_left, w_right)
        except Yield as suspension:
            suspension.suspend(_RestOfConcatenation(operands, count))
            raise
    return w_right


class _RestOfConcatenation(StackEntry):
    def __init__(self, operands, count):
        # type: (List[W_Root], int) -> None
        self.operands = operands
        self.count = count

    @jit.dont_look_inside
    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        return concatenate(runtime, self.operands, self.count, first(w_results))


def _append(runtime, w_left, suffix):
    # type: (Runtime, W_Root, str) -> W_String
    if isinstance(w_left, W_String):
        return w_left.followed_by(suffix)
    return wrap_string(joined(runtime.text_of(w_left), suffix))


@jit.unroll_safe
def _join(runtime, operands, start, stop, w_last):
    # type: (Runtime, List[W_Root], int, int, W_Root) -> W_String
    w_first = operands[start]
    if stop - start == 1:
        return _append(runtime, w_first, runtime.text_of(w_last))
    if isinstance(w_first, W_String) and w_first.length() >= MIN_BUFFERED_LENGTH:
        return w_first.followed_by(_join_texts(runtime, operands, start + 1, stop, w_last))
    return wrap_string(_join_texts(runtime, operands, start, stop, w_last))


@jit.unroll_safe
def _join_texts(runtime, operands, start, stop, w_last):
    # type: (Runtime, List[W_Root], int, int, W_Root) -> str
    text = runtime.text_of(w_last)
    if jit.we_are_jitted():
        # The optimizer turns a chain of additions into one allocation.
        for i in range(stop - 1, start - 1, -1):
            text = joined(runtime.text_of(operands[i]), text)
        return text
    length = len(text)
    for i in range(start, stop):
        w_operand = operands[i]
        length += w_operand.length() if isinstance(w_operand, W_String) else NUMBER_LENGTH
    builder = StringBuilder(length)
    for i in range(start, stop):
        builder.append(runtime.text_of(operands[i]))
    builder.append(text)
    return builder.build()
