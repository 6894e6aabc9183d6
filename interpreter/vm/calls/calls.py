"""Calls of Lua functions, built-ins and callable values."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, try_inline

from interpreter.objects.cdata import W_Cdata, operations
from interpreter.objects.errors import FIRST_OPERAND, UNNAMED_OPERAND, LuaError, OperandError
from interpreter.objects.functions import FRAMED, LEAF, W_Builtin, W_Function, W_LuaFunction
from interpreter.objects.values import W_Root, W_Values, first, prepend, values_from
from interpreter.vm import metatables
from interpreter.vm.calls import borrowing, depth, stack, unwinding
from interpreter.vm.code import Code
from interpreter.vm.debugging import hooks
from interpreter.vm.feedback.call_sites import CallSite
from interpreter.vm.frame import (
    NESTED_TAIL_CALL, REPLACED, TRAMPOLINED, WANTS_ALL, WANTS_ONE, BuiltinFrame, Frame,
    InspectedCall, Yield)
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation.guessing import guess_callee
from interpreter.vm.tiering import policy

# This many tail calls in a row are ordinary calls, which a trace can inline. A loop makes the rest.
MAX_NESTED_TAIL_CALLS = 3


def call(runtime, w_callee, arguments):
    # type: (Runtime, W_Root, List[W_Root]) -> W_Root
    """Returns all results: one value or a W_Values."""
    return call_value(runtime, w_callee, arguments, WANTS_ALL)


def call_one(runtime, w_callee, arguments):
    # type: (Runtime, W_Root, List[W_Root]) -> W_Root
    return call_value(runtime, w_callee, arguments, WANTS_ONE)


def call_value(runtime, w_callee, arguments, wants, site=None):
    # type: (Runtime, W_Root, List[W_Root], int, CallSite) -> W_Root
    if not isinstance(w_callee, W_Function):
        arguments = prepend(w_callee, arguments)
        w_callee = call_handler(runtime, w_callee)
    w_callee = borrowing.callee_in(runtime, w_callee)
    if isinstance(w_callee, W_LuaFunction):
        return call_lua(w_callee, arguments, wants, 0, site)
    assert isinstance(w_callee, W_Builtin)
    w_results = call_builtin(runtime, w_callee, arguments)
    return w_results if wants == WANTS_ALL else first(w_results)


def call_metamethod(runtime, w_handler, w_left, w_right):
    # type: (Runtime, W_Root, W_Root, W_Root) -> W_Root
    if not isinstance(w_handler, W_Function):
        w_function = call_handler(runtime, w_handler, UNNAMED_OPERAND)
        return call_one(runtime, w_function, [w_handler, w_left, w_right])
    return call_one(runtime, w_handler, [w_left, w_right])


def call_handler(runtime, w_callee, operand=FIRST_OPERAND):
    # type: (Runtime, W_Root, int) -> W_Function
    if isinstance(w_callee, W_Cdata):
        return operations().call_handler(runtime, w_callee)
    w_handler = metatables.metamethod(runtime, w_callee, metatables.CALL)
    if not isinstance(w_handler, W_Function):
        raise OperandError("call", w_callee, operand)
    return w_handler


# Built-ins

def call_builtin(runtime, w_builtin, arguments):
    # type: (Runtime, W_Builtin, List[W_Root]) -> W_Root
    if not jit.we_are_jitted() and runtime.is_hooked:
        return _call_hooked_builtin(runtime, w_builtin, arguments)
    return call_unhooked_builtin(runtime, w_builtin, arguments)


def call_unhooked_builtin(runtime, w_builtin, arguments):
    # type: (Runtime, W_Builtin, List[W_Root]) -> W_Root
    stack_use = w_builtin.stack_use
    try:
        if stack_use == LEAF:
            return w_builtin.invoke(runtime, arguments)
        return _invoke_in_frame(runtime, w_builtin, arguments, int(stack_use == FRAMED))
    except LuaError as error:
        unwinding.pass_builtin(runtime, w_builtin, error)
        raise error


def _invoke_in_frame(runtime, w_builtin, arguments, barriers):
    # type: (Runtime, W_Builtin, List[W_Root], int) -> W_Root
    frame = BuiltinFrame(w_builtin)
    thread = runtime.thread
    frame.push(runtime)
    thread.barriers += barriers
    top = frame.back
    try:
        return w_builtin.invoke(runtime, arguments)
    except Yield as suspension:
        suspension.suspend(frame)
        raise
    finally:
        thread.barriers -= barriers
        runtime.top = top


def _call_hooked_builtin(runtime, w_builtin, arguments):
    # type: (Runtime, W_Builtin, List[W_Root]) -> W_Root
    fire_builtin_hook(runtime, w_builtin, hooks.CALL, arguments)
    w_results = call_unhooked_builtin(runtime, w_builtin, arguments)
    fire_builtin_hook(runtime, w_builtin, hooks.RETURN, arguments)
    return w_results


def fire_builtin_hook(runtime, w_builtin, event, arguments):
    # type: (Runtime, W_Builtin, int, List[W_Root]) -> None
    frame = InspectedCall(w_builtin, arguments)
    frame.push(runtime)
    try:
        hooks.fire(runtime, event)
    finally:
        frame.pop(runtime)


# Lua functions

@try_inline
def call_lua(w_function, arguments, state, tail_calls, site=None):
    # type: (W_LuaFunction, List[W_Root], int, int, CallSite) -> W_Root
    code = guess_callee(site, w_function.code)
    if code is None:
        return call_unknown(w_function, arguments, state, tail_calls, site)
    if jit.we_are_jitted() and site is not None and site.callee_count() > 1:
        policy.note_dispatch(site.callee_count(), w_function, arguments)
    return enter(w_function, code, arguments, state, tail_calls)


@jit.dont_look_inside
def call_unknown(w_function, arguments, state, tail_calls, site=None):
    # type: (W_LuaFunction, List[W_Root], int, int, CallSite) -> W_Root
    if site is not None:
        site.note_unguessed(w_function.code.tag)
    policy.note_compiled_caller(w_function.code)
    return enter(w_function, w_function.code, arguments, state, tail_calls)


@jit.unroll_safe
@always_inline
def new_frame(w_function, code, arguments, state, tail_calls):
    # type: (W_LuaFunction, Code, List[W_Root], int, int) -> Frame
    code.complete()
    frame = Frame(w_function, code, state, tail_calls)
    fresh = jit.hint(frame, access_directly=True)
    for i in range(code.parameter_count):
        if i < len(arguments):
            fresh.set(i, arguments[i])
    if code.is_vararg:
        extra = values_from(arguments, code.parameter_count)
        if len(extra) > stack.MANY_VARARGS:
            stack.check_room_for_varargs(code.runtime, len(extra))
        fresh.set(code.parameter_count, W_Values(extra))
        if code.prototype.fills_arg:
            fresh.set(code.parameter_count + 1, code.runtime.new_arg_table(extra))
    return frame


@jit.unroll_safe
def enter(w_function, code, arguments, state, tail_calls):
    # type: (W_LuaFunction, Code, List[W_Root], int, int) -> W_Root
    frame = new_frame(w_function, code, arguments, state, tail_calls)
    if jit.we_are_jitted() and policy.calls_itself(code, arguments) and (
            code.call_count <= 1 and state <= WANTS_ALL):
        return _run_chain(frame, code)
    return run(frame, code, 0)


def _run_chain(frame, code):
    # type: (Frame, Code) -> W_Root
    """Many inlined levels share one C frame, so the C stack alone would allow millions of them."""
    runtime = code.runtime
    outer = runtime.depth
    if depth.has_room(runtime):
        runtime.depth = outer + 1
    try:
        return run(frame, code, 0)
    finally:
        runtime.depth = outer


@try_inline
def run(frame, code, position):
    # type: (Frame, Code, int) -> W_Root
    """Puts a frame on the stack and runs it from `position`."""
    runtime = code.runtime
    frame.back = back = runtime.top
    runtime.top = reference = jit.virtual_ref(frame)
    try:
        return policy.run(frame, code, position)
    except Yield as suspension:
        if not frame.state & REPLACED:
            suspension.suspend(frame)
        raise
    finally:
        runtime.top = back
        jit.virtual_ref_finish(reference, frame)


class W_TailCall(W_Root):
    """The result of a TRAMPOLINED frame that ends in a tail call."""
    _immutable_fields_ = ["w_function", "arguments"]

    def __init__(self, w_function, arguments):
        # type: (W_LuaFunction, List[W_Root]) -> None
        self.w_function = w_function
        self.arguments = arguments


@try_inline
def tail_call(w_function, arguments, state, tail_calls, site):
    # type: (W_LuaFunction, List[W_Root], int, int, CallSite) -> W_Root
    """`state` and `tail_calls` are those of the frame that is replaced."""
    state = jit.promote(state)
    if state & TRAMPOLINED:
        return W_TailCall(w_function, arguments)
    if state < MAX_NESTED_TAIL_CALLS * NESTED_TAIL_CALL:
        return call_lua(w_function, arguments, state + NESTED_TAIL_CALL, tail_calls + 1, site)
    return _trampoline(
        W_TailCall(w_function, arguments), state & WANTS_ALL | TRAMPOLINED, tail_calls + 1)


def _trampoline(w_call, state, tail_calls):
    # type: (W_TailCall, int, int) -> W_Root
    runtime = w_call.w_function.code.runtime
    top = runtime.top
    try:
        return policy.run_tail_calls(w_call, state, tail_calls)
    except MemoryError:
        runtime.top = top  # see `unwinding.repair_thread`
        raise
