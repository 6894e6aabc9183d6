"""The generic `for`. Loops over `next` and `ipairs` do not call their iterator."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction, W_Next, W_NextItem
from interpreter.objects.numbers import W_Int
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Marker, W_Root
from interpreter.vm.calls import calls
from interpreter.vm.code import Code
from interpreter.vm.frame import WANTS_ALL, WANTS_ONE, Frame
from interpreter.vm.instructions.call_instructions import spread
from interpreter.vm.instructions.loops import jump_back
from interpreter.vm.speculation import frozen, loads
from interpreter.vm.steps import UNROLLED
from interpreter.vm.tiering import observer, policy

# Takes the place of `next` in a running loop, whose control value is then a position.
TRAVERSING = W_Marker()


def open_loop(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    a = op.a_of(instruction)
    w_iterator, w_table = frame.get(a), frame.get(a + 1)
    if isinstance(w_iterator, W_Next) or isinstance(w_iterator, W_NextItem):
        if isinstance(w_table, W_Table):
            site = code.sites[pc]
            w_table = site.speculate(w_table)
            frame.set(a + 1, w_table)
            if jit.we_are_jitted() and not frozen.folds(w_table):
                w_table.mode()
                site.observe(w_table)
            if isinstance(w_iterator, W_Next) and frame.get(a + 2) is None:
                frame.set(a, TRAVERSING)
                frame.set(a + 2, W_Int(0))
    elif isinstance(w_iterator, W_LuaFunction) and isinstance(w_table, W_Table):
        frame.set(a + 1, code.sites[pc].speculate(w_table))
    return after_opening(frame, code, pc, instruction, advance(frame, code, pc, instruction))


@try_inline
def close_loop(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    return after_closing(frame, code, pc, instruction, advance(frame, code, pc, instruction))


@try_inline
def after_opening(frame, code, pc, instruction, goes_on):
    # type: (Frame, Code, int, int, bool) -> int
    if not goes_on:
        return op.c_of(instruction)
    if jit.we_are_jitted() and _unrolls(frame, op.a_of(instruction)):
        return (pc + 1) | UNROLLED
    return pc + 1


@try_inline
def after_closing(frame, code, pc, instruction, goes_on):
    # type: (Frame, Code, int, int, bool) -> int
    if not goes_on:
        return pc + 1
    a = op.a_of(instruction)
    if jit.we_are_jitted() and _unrolls(frame, a):
        return op.c_of(instruction) | UNROLLED
    return jump_back(frame, code, pc, instruction, a + 3 + op.b_of(instruction))


def _unrolls(frame, a):
    # type: (Frame, int) -> bool
    w_iterator, w_table, w_control = frame.get(a), frame.get(a + 1), frame.get(a + 2)
    if not jit.isconstant(w_iterator) or not (jit.isconstant(w_table) or jit.isvirtual(w_table)):
        return False
    if w_iterator is not TRAVERSING and not isinstance(w_iterator, W_NextItem):
        return False
    if not isinstance(w_table, W_Table) or not isinstance(w_control, W_Int):
        return False
    if not jit.isconstant(w_control.value):
        return False
    if frozen.folds(w_table):
        return policy.unrolls(frozen.most_pairs(w_table))
    size = w_table.size
    return (w_iterator is not TRAVERSING and jit.isconstant(size) and
            policy.unrolls(1 + size - w_control.value))


def advance(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> bool
    """Sets the loop's variables; False at its end."""
    a = op.a_of(instruction)
    w_iterator, w_table, w_control = frame.get(a), frame.get(a + 1), frame.get(a + 2)
    if isinstance(w_iterator, W_Marker):
        assert isinstance(w_table, W_Table) and isinstance(w_control, W_Int)
        if jit.we_are_jitted():
            observer.note_load(code, pc, w_table, None, jit.isconstant(w_control.value))
        return _advance_traversal(frame, instruction, w_table, w_control.value)
    if (isinstance(w_iterator, W_NextItem) and isinstance(w_table, W_Table) and
            isinstance(w_control, W_Int)):
        w_value = loads.int_item(w_table, w_control.value + 1)
        if jit.we_are_jitted():
            observer.note_load(code, pc, w_table, None, jit.isconstant(w_control.value))
        if w_value is None:
            return False
        w_key = W_Int(w_control.value + 1)
        _set_variables(frame, instruction, w_key, w_key, w_value)
        return True
    wants = WANTS_ONE if op.b_of(instruction) == 1 else WANTS_ALL
    return accept_results(
        frame, instruction, calls.call_value(code.runtime, w_iterator, [w_table, w_control], wants))


def accept_results(frame, instruction, w_results):
    # type: (Frame, int, W_Root) -> bool
    a = op.a_of(instruction)
    spread(frame, a + 3, op.b_of(instruction), w_results)
    frame.set(a + 2, frame.get(a + 3))
    return frame.get(a + 3) is not None


@try_inline
def _advance_traversal(frame, instruction, w_table, position):
    # type: (Frame, int, W_Table, int) -> bool
    if jit.isconstant(position) and frozen.folds(w_table):
        position = frozen.next_position(w_table, position)
        if position == traversal.END:
            return False
        w_key, w_value = frozen.key_at(w_table, position), frozen.value_at(w_table, position)
    else:
        position = traversal.next_position(w_table, position)
        if position == traversal.END:
            return False
        w_key, w_value = traversal.key_at(w_table, position), None
        if op.b_of(instruction) > 1:
            w_value = traversal.value_at(w_table, position)
    _set_variables(frame, instruction, W_Int(position + 1), w_key, w_value)
    return True


@try_inline
def _set_variables(frame, instruction, w_control, w_key, w_value):
    # type: (Frame, int, W_Root, W_Root, W_Root) -> None
    a, count = op.a_of(instruction), op.b_of(instruction)
    frame.set(a + 2, w_control)
    frame.set(a + 3, w_key)
    if count > 1:
        frame.set(a + 4, w_value)
        if count > 2:
            frame.clear(a + 5, a + 3 + count)
