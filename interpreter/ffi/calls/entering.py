"""Runs a callback. Its error leaves the C function that has called it, if the FFI called that."""
import os

from rpython.rlib import jit, rstack
from rpython.rlib.objectmodel import dont_inline, we_are_translated
from rpython.rtyper.annlowlevel import llhelper
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.ffi.calls import by_value, native
from interpreter.ffi.calls.callbacks import Callback, machine
from interpreter.ffi.data import raw
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.types.model import WORD, Scalar, Void
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import Fault, LuaError
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import W_Root, new_values, type_name
from interpreter.process import attention
from interpreter.vm.calls import unwinding
from interpreter.vm.calls.protection import call_protected_for_one

STANDARD_ERROR = 2
# In place of a callback's number: how a call has ended, from `enum ending`.
THREW_EXCEPTION, HAD_NO_STACK = -2, -3


def _handle(number, result, arguments, may_fail):
    # type: (int, int, int, int) -> None
    try:
        if number < 0:
            machine.error = Fault("stack overflow" if number == HAD_NO_STACK else "C++ exception")
        else:
            _run(machine.callbacks[number], result, arguments)
    except unwinding.FAILURES as failure:
        error = unwinding.as_error(failure)
        if number < 0 or may_fail and native.fail_callback():
            machine.error = error
        else:
            _report(error)


@dont_inline
def _run(callback, result, arguments):
    # type: (Callback, int, int) -> None
    # RPython cannot see a recursion that passes through C.
    rstack.stack_check()
    runtime, function, w_function = callback.runtime, callback.function, callback.w_function
    if runtime is None:
        raise Fault("bad callback")
    values = new_values(len(function.parameters))
    for i in range(len(values)):
        w_place = by_value.view(raw.load_word(WORD, False, arguments, i))
        values[i] = by_value.take(function.parameters[i].plain, w_place)
    plain = function.result.plain
    if isinstance(plain, Void):
        call_protected_for_one(runtime, w_function, values)
        return
    raw.fill(result, 0, WORD if isinstance(plain, Scalar) else plain.size())
    w_result = call_protected_for_one(runtime, w_function, values)
    try:
        by_value.put(runtime, plain, by_value.view(result), 0, w_result)
    except Mismatch as error:
        raise LuaError(wrap_string(_end_of(w_function) + error.reason))


def _end_of(w_function):
    # type: (W_Root) -> str
    if not isinstance(w_function, W_LuaFunction):
        return ""
    prototype = w_function.code.prototype
    return "%s:%d: " % (prototype.source.short_name, prototype.last_line)


def _report(error):
    # type: (LuaError) -> None
    try:
        text = to_text(error.w_value) or "a %s value" % type_name(error.w_value)
        os.write(STANDARD_ERROR, "frostlua: error in a callback: %s\n" % text)
    except (OSError, MemoryError):
        pass


@jit.dont_look_inside
def start():
    # type: () -> None
    """Before the first call of a C function."""
    handler = rffi.cast(lltype.Signed, llhelper(native.HANDLER, _handle))
    # A C function may use another state, and that one runs here if this machine is shared.
    if native.start(attention.address() if we_are_translated() else 0, handler):
        machine.expect_entries()
