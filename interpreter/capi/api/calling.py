"""Calls from C, and errors."""
from typing import List

from rpython.rlib.objectmodel import specialize
from rpython.rtyper.lltypesystem import rffi

from interpreter.capi import interleaving
from interpreter.capi.c_functions import W_CFunction
from interpreter.capi.c_strings import Characters
from interpreter.capi.entries import entry, take_error
from interpreter.capi.metering import metered
from interpreter.capi.stacks import Stack
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import BadArgument, LibraryError, LuaError, OutOfMemory
from interpreter.objects.light_userdata import wrap_pointer
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import W_Root, w_true
from interpreter.process import allowance
from interpreter.vm import safepoint
from interpreter.vm.calls import calls
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.calls.stack import ThreadBoundary, entry_at
from interpreter.vm.calls.unwinding import position_prefix
from interpreter.vm.collection import weak_tables
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import ACTIVE

OK, YIELDED, RUNTIME_ERROR, SYNTAX_ERROR, MEMORY_ERROR, HANDLER_ERROR = range(6)


def report(stack, error):
    # type: (Stack, LuaError) -> int
    """Pushes the value of a finished error, and returns its status."""
    stack.push(error.w_value)
    if isinstance(error, OutOfMemory):
        return MEMORY_ERROR
    return HANDLER_ERROR if error.handler_failed else RUNTIME_ERROR


def succeed(stack, w_results, result_count):
    # type: (Stack, W_Root, int) -> int
    """Pushes the results and returns the status, which an allocator may still make an error."""
    if not allowance.settle(weak_tables.collect):
        return report(stack, OutOfMemory())
    stack.push_results(w_results, result_count)
    return OK


@specialize.arg(3)
def _call(runtime, w_callee, arguments, protected, w_handler):
    # type: (Runtime, W_Root, List[W_Root], bool, W_Root) -> W_Root
    if protected:
        return call_protected(runtime, w_callee, arguments, w_handler)
    safepoint.catch_up(runtime)
    return calls.call(runtime, w_callee, arguments)


@specialize.arg(3)
def _call_in_thread(stack, w_callee, arguments, protected, w_handler):
    # type: (Stack, W_Root, List[W_Root], bool, W_Root) -> W_Root
    """C may call on any thread, such as the main one from inside a coroutine."""
    runtime, thread = stack.runtime, stack.thread
    if stack.main().c_new_hooks:
        hooks.requests.current.grant(runtime)
    if thread is runtime.thread and thread.status == ACTIVE:
        return _call(runtime, w_callee, arguments, protected, w_handler)
    depth = interleaving.start_afresh(runtime)
    boundary = ThreadBoundary(None, runtime.thread)
    status, w_outer_handler = thread.status, thread.w_handler
    boundary.push(runtime)
    runtime.thread = thread
    thread.status, thread.w_handler = ACTIVE, None
    thread.barriers += 1
    hooks.follow_thread(runtime)
    try:
        return _call(runtime, w_callee, arguments, protected, w_handler)
    finally:
        thread.barriers -= 1
        thread.status, thread.w_handler = status, w_outer_handler
        runtime.thread = boundary.resumer
        boundary.pop(runtime)
        interleaving.finish(runtime, depth)
        hooks.follow_thread(runtime)


@entry("void", ["int", "int"])
@metered
def lua_call(stack, argument_count, result_count):
    # type: (Stack, int, int) -> None
    arguments = stack.pop_list(argument_count)
    stack.push_results(_call_in_thread(stack, stack.pop(), arguments, False, None), result_count)


def _call_for_status(stack, w_callee, arguments, result_count, w_handler):
    # type: (Stack, W_Root, List[W_Root], int, W_Root) -> int
    try:
        w_results = _call_in_thread(stack, w_callee, arguments, True, w_handler)
    except LuaError as error:
        return report(stack, error)
    return succeed(stack, w_results, result_count)


@entry("int", ["int", "int", "int"])
@metered
def lua_pcall(stack, argument_count, result_count, handler_index):
    # type: (Stack, int, int, int) -> int
    w_handler = None  # type: W_Root
    if handler_index != 0:
        w_handler = stack.at(handler_index)
        if w_handler is None:
            w_handler = w_true  # It must fail as any other that is not a function does.
    arguments = stack.pop_list(argument_count)
    return _call_for_status(stack, stack.pop(), arguments, result_count, w_handler)


@entry("int", ["lua_CFunction", "void *"])
@metered
def lua_cpcall(stack, function, context):
    # type: (Stack, int, int) -> int
    w_function = W_CFunction(function, [], stack.environment())
    return _call_for_status(stack, w_function, [wrap_pointer(context)], 0, None)


@entry("int", [])
def lua_error(stack):
    # type: (Stack) -> int
    raise LuaError(stack.pop())


@entry("int", [])
def frostlua_raise_at_caller(stack):
    # type: (Stack) -> int
    """The message gets its position on the way out, which forces no frame out of compiled code."""
    raise LibraryError(to_text(stack.pop()))


@entry("void", [])
def frostlua_forget_error(stack):
    # type: (Stack) -> None
    take_error(stack)


@entry("int", ["int", "const char *"])
def luaL_argerror(stack, position, reason):
    # type: (Stack, int, Characters) -> int
    raise BadArgument(position, rffi.charp2str(reason) if reason else "(null)")


@entry("void", ["int"])
def luaL_where(stack, level):
    # type: (Stack, int) -> None
    frame = entry_at(stack.runtime, stack.thread, level)
    prefix = ""
    if isinstance(frame, Frame) and level >= 0:
        prefix = position_prefix(frame.w_function.code.prototype, frame.pc)
    stack.push(wrap_string(prefix))
