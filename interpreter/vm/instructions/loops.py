"""`while`, `repeat` and numeric `for`. Each function returns a step (see `steps.py`)."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.coercion import to_number
from interpreter.objects.errors import Fault
from interpreter.objects.numbers import W_Float, W_Int, W_Number, floor_to_int, in_int_range
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm import safepoint
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.steps import BACKWARD
from jit.drivers import UNROLLED
from jit.paths import cursors
from jit.paths.unrolling import LoopSite, forgotten
from jit.specializing import frozen
from jit.specializing.sites import WALK


@try_inline
def jump_back(frame, code, pc, instruction, first_dead):
    # type: (Frame, Code, int, int, int) -> int
    if jit.we_are_jitted():
        # Stale values would be carried round the loop, and keep its versions from matching.
        frame.clear(first_dead, code.register_count)
        safepoint.in_trace(code)
    else:
        code.loop_site(pc).count_jump()
    return op.c_of(instruction) | BACKWARD


@try_inline
def open_while(frame, code, pc):
    # type: (Frame, Code, int) -> int
    if not jit.we_are_jitted():
        if code.assumptions.reads_frozen:
            _speculate_on_link(frame, code, code.loop_site(pc))
    elif code.loop_site(pc).may_walk_frozen():
        site = code.loop_site(pc)
        _speculate_on_link(frame, code, site)
        site.begin_walk()
        if _has_constant_cursor(frame, code, site) and site.unrolls_step():
            return (pc + 1) | UNROLLED
    return pc + 1


@jit.unroll_safe
def _speculate_on_link(frame, code, site):
    # type: (Frame, Code, LoopSite) -> None
    """The loads in a walk along links see many tables, but the walk may always start at one."""
    for register in cursors.links(code, site).numbers:
        w_link = frame.get(register)
        if isinstance(w_link, W_Table):
            frame.set(register, site.speculate(w_link, WALK))
            return


@try_inline
def close_while(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    if jit.we_are_jitted():
        site = code.loop_site(pc)
        if site.may_walk_frozen() and _has_constant_cursor(frame, code, site) and (
                site.unrolls_step()):
            if site.may_go_in_circles():
                safepoint.in_trace(code)
            return op.c_of(instruction) | UNROLLED
    return jump_back(frame, code, pc, instruction, op.a_of(instruction))


def is_constant_position(w_index):
    # type: (W_Root) -> bool
    return jit.isconstant(w_index) or (
        jit.isvirtual(w_index) and isinstance(w_index, W_Int) and jit.isconstant(w_index.value))


@jit.unroll_safe
def _has_constant_cursor(frame, code, site):
    # type: (Frame, Code, LoopSite) -> bool
    for register in cursors.indexes(code, site).numbers:
        if is_constant_position(frame.get(register)):
            return True
    for register in cursors.links(code, site).numbers:
        w_link = frame.get(register)
        if jit.isconstant(w_link) and isinstance(w_link, W_Table) and frozen.folds(w_link):
            return True
        if jit.isconstant(w_link) and w_link is None and cursors.ends_at_nil(code, site, register):
            return True
    return False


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


def open_numeric(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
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
            unrolls = _unrolls(frame, code, pc, start, limit, step)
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
def _unrolls(frame, code, pc, counter, limit, step):
    # type: (Frame, Code, int, int, int, int) -> bool
    if (jit.we_are_jitted() and jit.isconstant(counter) and jit.isconstant(limit) and
            jit.isconstant(step) and step != 0):
        site = code.loop_site(pc)
        trips = (limit - counter) // step + 1
        if site.may_walk_frozen() and cursors.counts_through_frozen(code, site):
            is_first = op.opcode_of(code.instructions[pc]) == op.FORPREP
            if site.unrolls_frozen(trips, is_first):
                return True
            if is_first:
                a = op.a_of(code.instructions[pc])
                frame.set(a, forgotten(frame.get(a)))
                frame.set(a + 3, frame.get(a))
            return False
        return site.unrolls_plain(trips)
    return False


@try_inline
def close_numeric(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    a = op.a_of(instruction)
    w_counter, w_limit = frame.get(a), frame.get(a + 1)
    if not isinstance(w_counter, W_Int) or not isinstance(w_limit, W_Int):
        return _close_float_loop(frame, code, pc, instruction)
    if instruction & op.FLAG_B:
        step = 1
        if w_counter.value >= w_limit.value:
            return pc + 1
    else:
        w_step = frame.get(a + 2)
        if not isinstance(w_step, W_Int):
            return _close_float_loop(frame, code, pc, instruction)
        step = w_step.value
        beyond = w_counter.value + step - w_limit.value
        if beyond > 0 if step > 0 else beyond < 0:
            return pc + 1
    w_next = W_Int(w_counter.value + step)
    frame.set(a, w_next)
    frame.set(a + 3, w_next)
    if _unrolls(frame, code, pc, w_next.value, w_limit.value, step):
        return op.c_of(instruction) | UNROLLED
    if not jit.we_are_jitted() and w_next.value == w_limit.value:
        # A trace that began with the last iteration would leave the loop instead of closing it.
        code.loop_site(pc).count_jump()
        return op.c_of(instruction)
    return jump_back(frame, code, pc, instruction, a + 4)


def _close_float_loop(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> int
    """`debug.setlocal` can put anything in the control registers, so they are checked again."""
    a = op.a_of(instruction)
    step = _control_value(frame.get(a + 2), "step").as_float()
    limit = _control_value(frame.get(a + 1), "limit").as_float()
    counter = _control_value(frame.get(a), "initial value").as_float() + step
    if not (counter <= limit if step > 0.0 else limit <= counter):
        return pc + 1
    w_next = W_Float(counter)
    frame.set(a, w_next)
    frame.set(a + 3, w_next)
    return jump_back(frame, code, pc, instruction, a + 4)
