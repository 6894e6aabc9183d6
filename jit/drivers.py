"""The JIT drivers, and the positions that make up their green keys."""
from typing import TYPE_CHECKING, Any

from rpython.rlib import jit

from interpreter.bytecode import opcodes
from jit.parameters import policy
from jit.paths.current_trace import recorder
from jit.reporting.locations import location_of

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# A position is a pc and these marks. A marked position never is the header of a compiled loop, so
# the tracer runs through it.
PC_MASK = opcodes.MAX_OPERAND
UNROLLED = 1 << 24  # the start of an iteration that is being unrolled
RESUMED = 1 << 25   # between a coroutine's resumption and its first backward jump


def _location(position, code):
    # type: (int, Code) -> str
    return location_of(code, position & PC_MASK)


def _never_inline(position, code):
    # type: (int, Code) -> bool
    return not recorder.trace.inlines_call


def _may_compile(code):
    # type: (Code) -> bool
    """RPython also counts the calls of a function that has a driver, and traces a hot one."""
    return policy.enabled and (code is None or code.runs >= 0 and not code.runtime.is_hooked)


def _may_enter(position, code, frame):
    # type: (int, Code, Any) -> bool
    """An inlined frame that has left compiled code comes back without passing `Code.is_warm`."""
    return _may_compile(code)


lua_driver = jit.JitDriver(
    name="lua", greens=["position", "code"], reds=["frame"], virtualizables=["frame"],
    get_printable_location=_location, can_never_inline=_never_inline, is_recursive=True,
    confirm_enter_jit=_may_enter, check_untranslated=False)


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
