"""Where the interpreter passes into compiled code: RPython's drivers, and the loops around them."""
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.objects.values import W_Root
from interpreter.vm import execution, safepoint
from interpreter.vm.calls import calls
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.speculation.guessing import guess_code
from interpreter.vm.steps import BACKWARD, PC_MASK, RESUMED, RETURNED, UNROLLED
from jit.parameters import policy
from jit.profile import warmup
from jit.reporting.locations import location_of
from jit.trace import recording
from jit.trace.calls import inlining
from jit.trace.recording import recorder


def _location(position, code):
    # type: (int, Code) -> str
    return location_of(code, position & PC_MASK)


def _never_inline(position, code):
    # type: (int, Code) -> bool
    return not recorder.trace.decision.inlines


def _may_compile(code):
    # type: (Code) -> bool
    """RPython also counts the calls of a function that has a driver, and traces a hot one."""
    return policy.enabled and (code is None or code.runs >= 0 and not code.runtime.is_hooked)


def _may_enter(position, code, frame):
    # type: (int, Code, Any) -> bool
    """An inlined frame that has left compiled code comes back without passing `warmup.is_warm`."""
    return _may_compile(code)


lua_driver = jit.JitDriver(
    name="lua", greens=["position", "code"], reds=["frame"], virtualizables=["frame"],
    get_printable_location=_location, can_never_inline=_never_inline, is_recursive=True,
    confirm_enter_jit=_may_enter, check_untranslated=False)


@try_inline
def run(frame, code, position):
    # type: (Frame, Code, int) -> W_Root
    if not jit.we_are_jitted():
        return _execute(frame, code, position)
    inlining.before_call(code)
    return _portal(position, code, frame)


def _execute(frame, code, position):
    # type: (Frame, Code, int) -> W_Root
    """For the interpreter."""
    if code.is_trivial or not warmup.is_warm(code):
        # Passing through the portal costs a hash lookup.
        direct = jit.hint(frame, access_directly=True)
        step = execution.run(direct, code, position & PC_MASK)
        if step == RETURNED:
            return direct.get(0)
        position = step & PC_MASK
    return _portal(position, code, frame)


def _portal(position, code, frame):
    # type: (int, Code, Frame) -> W_Root
    frame = jit.hint(frame, access_directly=True)
    while True:
        lua_driver.jit_merge_point(position=position, code=code, frame=frame)
        if jit.we_are_jitted():
            _before_traced_instruction(frame, code, position)
        step = execution.run(frame, code, position & PC_MASK)
        if step == RETURNED:
            return frame.get(0)
        if not step & BACKWARD:
            position = step | position & RESUMED
        elif position & RESUMED:
            # The next yield often comes before the next backward jump. Then the whole step of the
            # coroutine is inlined in the loop that resumes it.
            position = step & PC_MASK | UNROLLED
        else:
            position = step & PC_MASK
            lua_driver.can_enter_jit(position=position, code=code, frame=frame)


@try_inline
def _before_traced_instruction(frame, code, position):
    # type: (Frame, Code, int) -> None
    safepoint.count_instruction(code.runtime)
    if position == 0 and recording.is_at_entry():
        # They are nil already. Knowing it saves loading them, and keeping them for each guard.
        frame.clear(code.parameter_count + 2 * int(code.is_vararg), code.register_count)


def _may_compile_tail_calls(state, code, tail_calls, w_call):
    # type: (int, Code, int, Any) -> bool
    return _may_compile(code)


def _tail_call_location(state, code):
    # type: (int, Code) -> str
    if code is None:
        return "tail calls"
    prototype = code.prototype
    return "%s:%d tail calls" % (prototype.source.short_name, prototype.first_line)


tail_call_driver = jit.JitDriver(
    name="tail calls", greens=["state", "code"], reds=["tail_calls", "w_call"],
    get_printable_location=_tail_call_location, confirm_enter_jit=_may_compile_tail_calls,
    is_recursive=True, check_untranslated=False)


def run_tail_calls(w_call, state, tail_calls):
    # type: (calls.W_TailCall, int, int) -> W_Root
    """Once a trace has run out of guesses, it stays in the loop for any function."""
    code = w_call.w_function.code
    while True:
        tail_call_driver.jit_merge_point(
            state=state, code=code, tail_calls=tail_calls, w_call=w_call)
        if code is None:
            w_result = calls.call_unknown(w_call.w_function, w_call.arguments, state, tail_calls)
        else:
            w_result = calls.enter(w_call.w_function, code, w_call.arguments, state, tail_calls)
        if not isinstance(w_result, calls.W_TailCall):
            return w_result
        w_call = w_result
        if code is not None or not jit.we_are_jitted():
            code = guess_code(w_call.w_function.code)
        tail_calls += 1
        if jit.we_are_jitted() or warmup.is_warm(code):
            tail_call_driver.can_enter_jit(
                state=state, code=code, tail_calls=tail_calls, w_call=w_call)


def _may_compile_sort(going_up, code, up, down, low, high, sorter, w_pivot):
    # type: (bool, Code, int, int, int, int, Any, Any) -> bool
    return _may_compile(code)


def _sort_location(going_up, code):
    # type: (bool, Code) -> str
    if code is None:
        return "table.sort"
    return "%s:%d table.sort" % (code.prototype.source.short_name, code.prototype.first_line)


sort_driver = jit.JitDriver(
    name="sort", greens=["going_up", "code"],
    reds=["up", "down", "low", "high", "sorter", "w_pivot"],
    get_printable_location=_sort_location, confirm_enter_jit=_may_compile_sort,
    is_recursive=True, check_untranslated=False)
