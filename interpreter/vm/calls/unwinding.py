"""Gives an error its position as it passes the frames, and runs the message handler."""
from rpython.rlib import jit, rstackovf

from interpreter.bytecode import naming, opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.objects.errors import (
    FIRST_OPERAND, NO_POSITION, UNNAMED_OPERAND, BadArgument, Fault, LuaError, OperandError,
    OutOfMemory)
from interpreter.objects.functions import W_Builtin, W_Function
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.values import W_Root, first
from interpreter.process import c_stack
from interpreter.vm.calls import reentry, stack
from interpreter.vm.code import Code
from interpreter.vm.frame import BuiltinFrame, Frame
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import DEAD, KEEP_STACK, W_Thread

# A handler that fails is called for its own error, this many times.
MAX_HANDLER_CALLS = 200
# What `as_error` takes.
FAILURES = (LuaError, MemoryError, rstackovf.StackOverflow)


def as_error(failure):
    # type: (Exception) -> LuaError
    if isinstance(failure, LuaError):
        return failure
    return OutOfMemory() if isinstance(failure, MemoryError) else stack_overflow()


def stack_overflow():
    # type: () -> LuaError
    rstackovf.check_stack_overflow()
    return Fault("stack overflow")


def repair_thread(runtime, thread, w_handler, barriers, recursion):
    # type: (Runtime, W_Thread, W_Root, int, int) -> None
    """Memory that runs out in machine code skips the `finally` blocks that were inlined there."""
    if runtime.thread is not thread:
        runtime.thread.status = DEAD
        runtime.thread.innermost = None
        runtime.thread = thread
    thread.w_handler = w_handler
    thread.barriers = barriers
    runtime.depth = recursion


def pass_lua_frame(code, pc, tail_calls, error):
    # type: (Code, int, int, LuaError) -> None
    """While the frame is still on the stack."""
    if not error.handled:
        if code.runtime.thread.w_handler is not None:
            _handle(code.runtime, error)
        elif not code.runtime.follows_luajit:
            _count_level(error, code.prototype, pc, tail_calls)
        elif not error.has_left_builtin or op.opcode_of(code.instructions[pc]) != op.TAILCALL:
            _count_level(error, code.prototype, pc, 0)
        error.has_left_builtin = False


def pass_builtin(runtime, w_builtin, error):
    # type: (Runtime, W_Builtin, LuaError) -> None
    """When the built-in has no frame on the stack, or no longer."""
    if not error.handled and not w_builtin.is_hidden():
        if runtime.thread.w_handler is not None:
            frame = BuiltinFrame(w_builtin)
            frame.push(runtime)
            try:
                _handle(runtime, error)
            finally:
                frame.pop(runtime)
        else:
            _count_level(error, None, 0, 0)
            error.has_left_builtin = True


def finish(runtime, error):
    # type: (Runtime, LuaError) -> None
    """For the catcher, which must be on top of the stack, if it has a frame."""
    if error.handled:
        return
    if runtime.thread.w_handler is not None:
        _handle(runtime, error)
    elif error.level != NO_POSITION:
        _locate_on_stack(runtime, error)


def _count_level(error, prototype, pc, tail_calls):
    # type: (LuaError, Prototype, int, int) -> None
    if error.level == 0:
        _locate(error, prototype, pc)
    elif error.level > tail_calls:
        error.level -= 1 + tail_calls
    elif error.level != NO_POSITION:
        _locate(error, None, 0)


def locate_at_builtin(error):
    # type: (LuaError) -> None
    """A short cut for a catcher that is a built-in."""
    if error.level == 0:
        _locate(error, None, 0)


@jit.dont_look_inside
def _locate_on_stack(runtime, error):
    # type: (Runtime, LuaError) -> None
    entry = stack.entry_at(runtime, runtime.thread, error.level)
    if isinstance(entry, Frame):
        _locate(error, entry.w_function.code.prototype, entry.pc)
    else:
        _locate(error, None, 0)


def _locate(error, prototype, pc):
    # type: (LuaError, Prototype, int) -> None
    """`prototype` is None for a level that is not a Lua function."""
    if isinstance(error, OperandError):
        message = _operand_message(prototype, pc, error.action, error.operand_type, error.operand)
    elif isinstance(error, BadArgument):
        message = _argument_message(prototype, pc, error.position, error.reason)
    else:
        w_message = error.w_value
        assert isinstance(w_message, W_String)
        message = w_message.text()
    error.w_value = wrap_string(position_prefix(prototype, pc) + message)
    error.level = NO_POSITION


@jit.elidable
def position_prefix(prototype, pc):
    # type: (Prototype, int) -> str
    if prototype is None:
        return ""
    return "%s:%d: " % (prototype.source.short_name, prototype.lines[pc])


@jit.elidable
def _operand_message(prototype, pc, action, operand_type, operand):
    # type: (Prototype, int, str, str, int) -> str
    if prototype is not None and operand != UNNAMED_OPERAND:
        register = _operand_register(prototype.instructions[pc], operand)
        if register >= 0:
            kind, name = naming.describe_register(prototype, pc, register)
            if kind:
                return "attempt to %s %s '%s' (a %s value)" % (action, kind, name, operand_type)
    return "attempt to %s a %s value" % (action, operand_type)


def _operand_register(instruction, operand):
    # type: (int, int) -> int
    """-1 for an operand that is not in a register."""
    opcode = op.opcode_of(instruction)
    if op.ADD <= opcode <= op.POW:
        if operand == FIRST_OPERAND:
            return -1 if instruction & op.FLAG_B else op.b_of(instruction)
        return -1 if instruction & op.FLAG_C else op.c_of(instruction)
    if opcode == op.CONCAT:
        return op.b_of(instruction) + operand
    if opcode in (op.GETFIELD, op.GETINDEX, op.METHOD, op.NEGATE, op.LENGTH):
        return op.b_of(instruction)
    if opcode in (op.SETFIELD, op.DEFINE, op.SETINDEX, op.CALL, op.TAILCALL):
        return op.a_of(instruction)
    return -1


@jit.elidable
def _argument_message(prototype, pc, position, reason):
    # type: (Prototype, int, int, str) -> str
    kind, name = "", ""
    if prototype is not None:
        kind, name = naming.describe_callee(prototype, pc)
    if kind == "method":
        if position == 1:
            return "calling '%s' on bad self (%s)" % (name, reason)
        position -= 1
    return "bad argument #%d to '%s' (%s)" % (position, name if kind else "?", reason)


@jit.dont_look_inside
def _handle(runtime, error):
    # type: (Runtime, LuaError) -> None
    thread = runtime.thread
    w_handler = thread.w_handler
    c_stack.enter_handler()
    try:
        if error.level != NO_POSITION:
            _locate_on_stack(runtime, error)
        if w_handler is KEEP_STACK:
            stack.keep_for_traceback(runtime)
        else:
            _call_handler(runtime, w_handler, error)
        error.handled = True
    finally:
        c_stack.leave_handler()


def _call_handler(runtime, w_handler, error):
    # type: (Runtime, W_Root, LuaError) -> None
    for _ in range(MAX_HANDLER_CALLS if isinstance(w_handler, W_Function) else 0):
        try:
            error.w_value = first(reentry.call_protected(runtime, w_handler, [error.w_value], None))
            return
        except LuaError as failure:
            error.w_value = failure.w_value
    error.w_value = wrap_string("error in error handling")
    error.handler_failed = True
