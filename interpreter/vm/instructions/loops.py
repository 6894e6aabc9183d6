"""`while`, `repeat` and numeric `for`. Each function returns a step (see `steps.py`)."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, try_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.coercion import to_number
from interpreter.objects.errors import Fault
from interpreter.objects.numbers import W_Float, W_Int, W_Number, floor_to_int, in_int_range
from interpreter.objects.values import W_Root
from interpreter.vm import safepoint
from interpreter.vm.code import Code
from interpreter.vm.collection import dead_registers
from interpreter.vm.frame import Frame
from interpreter.vm.steps import BACKWARD, UNROLLED
from interpreter.vm.tiering import policy


@try_inline
def jump_back(frame, code, pc, instruction, first_dead):
    # type: (Frame, Code, int, int, int) -> int
    if jit.we_are_jitted():
        # Stale values would be carried round the loop, and keep its versions from matching.
        dead_registers.clear_at_jump(frame, code, pc, first_dead)
        safepoint.in_trace(code)
    else:
        code.loop_site(pc).count_jump()
    return op.c_of(instruction) | BACKWARD


def _control_value(w_value, what):
    # type: (W_Root, str) -> W_Number
    w_number = to_number(w_value)
    if w_number is None:
        raise Fault("'for' %s must be a number" % what)
    return w_number


def _as_int(w_number):
    # type: (W_Number) -> W_Number
    """A W_Int if that is exact. Zero stays as it is, since it may be -0."""
    if isinstance(w_number, W_Float) and in_int_range(w_number.value):
        whole = int(w_number.value)
        if float(whole) == w_number.value and whole != 0:
            return W_Int(whole)
    return w_number


def _int_limit(w_limit, step):
    # type: (W_Number, int) -> W_Int
    """None unless the loop can count in integers up to this limit."""
    if isinstance(w_limit, W_Int):
        return w_limit
    limit = w_limit.as_float()
    if in_int_range(limit):
        return W_Int(floor_to_int(limit) if step > 0 else -floor_to_int(-limit))
    return None


def open_numeric(frame, pc, instruction):
    # type: (Frame, int, int) -> int
    a = op.a_of(instruction)
    w_start = _as_int(_control_value(frame.get(a), "initial value"))
    w_limit = _control_value(frame.get(a + 1), "limit")
    w_step = _as_int(_control_value(frame.get(a + 2), "step"))
    if isinstance(w_start, W_Int) and isinstance(w_step, W_Int):
        w_int_limit = _int_limit(w_limit, w_step.value)
        if w_int_limit is not None:
            start, limit, step = w_start.value, w_int_limit.value, w_step.value
            if not (start <= limit if step > 0 else limit <= start):
                return op.c_of(instruction)
            _set_controls(frame, a, w_start, w_int_limit, w_step)
            unrolls = _unrolls(start, limit, step)
            return (pc + 1) | UNROLLED if unrolls else pc + 1
    # The reference subtracts the step and adds it again, which can round.
    float_step = w_step.as_float()
    float_start = w_start.as_float() - float_step + float_step
    float_limit = w_limit.as_float()
    if not (float_start <= float_limit if float_step > 0.0 else float_limit <= float_start):
        return op.c_of(instruction)
    _set_controls(frame, a, W_Float(float_start), W_Float(float_limit), W_Float(float_step))
    return pc + 1


@try_inline
def _set_controls(frame, a, w_start, w_limit, w_step):
    # type: (Frame, int, W_Number, W_Number, W_Number) -> None
    frame.set(a, w_start)
    frame.set(a + 1, w_limit)
    frame.set(a + 2, w_step)
    frame.set(a + 3, w_start)


@try_inline
def _unrolls(counter, limit, step):
    # type: (int, int, int) -> bool
    return (jit.we_are_jitted() and jit.isconstant(counter) and jit.isconstant(limit) and
            jit.isconstant(step) and step != 0 and
            policy.unrolls((limit - counter) // step + 1))


@try_inline
def close_numeric(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    if not advance(frame, instruction):
        return pc + 1
    a = op.a_of(instruction)
    w_next, w_limit = frame.get(a), frame.get(a + 1)
    if isinstance(w_next, W_Int) and isinstance(w_limit, W_Int):
        w_step = W_Int(1) if instruction & op.FLAG_B else frame.get(a + 2)
        assert isinstance(w_step, W_Int)
        if _unrolls(w_next.value, w_limit.value, w_step.value):
            return op.c_of(instruction) | UNROLLED
        if not jit.we_are_jitted() and w_next.value == w_limit.value:
            # A trace that began with the last iteration would leave the loop instead of closing it.
            code.loop_site(pc).count_jump()
            return op.c_of(instruction)
    return jump_back(frame, code, pc, instruction, a + 4)


@always_inline
def advance(frame, instruction):
    # type: (Frame, int) -> bool
    """Sets the variable of a numeric `for`; False at its end."""
    a = op.a_of(instruction)
    w_counter, w_limit = frame.get(a), frame.get(a + 1)
    if not isinstance(w_counter, W_Int) or not isinstance(w_limit, W_Int):
        return _advance_by_float(frame, a)
    if instruction & op.FLAG_B:
        step = 1
        if w_counter.value >= w_limit.value:
            return False
    else:
        w_step = frame.get(a + 2)
        if not isinstance(w_step, W_Int):
            return _advance_by_float(frame, a)
        step = w_step.value
        beyond = w_counter.value + step - w_limit.value
        if beyond > 0 if step > 0 else beyond < 0:
            return False
    w_next = W_Int(w_counter.value + step)
    frame.set(a, w_next)
    frame.set(a + 3, w_next)
    return True


def _advance_by_float(frame, a):
    # type: (Frame, int) -> bool
    """`debug.setlocal` can put anything in the control registers, so they are checked again."""
    step = _control_value(frame.get(a + 2), "step").as_float()
    limit = _control_value(frame.get(a + 1), "limit").as_float()
    counter = _control_value(frame.get(a), "initial value").as_float() + step
    if not (counter <= limit if step > 0.0 else limit <= counter):
        return False
    w_next = W_Float(counter)
    frame.set(a, w_next)
    frame.set(a + 3, w_next)
    return True
