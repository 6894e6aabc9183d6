"""What the VM's instructions do with cdata. Importing this installs it."""
from typing import List

from interpreter.ffi.calls import calling
from interpreter.ffi.data import boxes, creation, members, metatypes, operators, printing, reading
from interpreter.ffi.data.mismatches import describe
from interpreter.ffi.data.values import W_Integral, W_Located, W_Type, W_Typed
from interpreter.ffi.types.model import function_of
from interpreter.ffi.types.primitives import INT64, UINT64
from interpreter.objects import cdata
from interpreter.objects.errors import Fault
from interpreter.objects.functions import W_Builtin, W_Function
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.runtime import Runtime

NEW = intern("__new")


def _typed(w_cdata):
    # type: (W_Root) -> W_Typed
    assert isinstance(w_cdata, W_Typed)
    return w_cdata


def _call_metamethod_of(runtime, w_callee):
    # type: (Runtime, W_Typed) -> W_Root
    w_name = NEW if isinstance(w_callee, W_Type) else metatables.CALL
    return metatypes.metamethod(runtime, w_callee.known_type(), w_name)


class _W_Caller(W_Builtin):
    """The `__call` of all cdata."""

    def is_hidden(self):
        # type: () -> bool
        return True

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_callee = reading.dereferenced(arguments[0] if arguments else None)
        if isinstance(w_callee, W_Located):
            function = function_of(w_callee.value_type())
            if function is not None:
                return calling.call(runtime, w_callee, function, arguments)
        if isinstance(w_callee, W_Typed):
            w_handler = _call_metamethod_of(runtime, w_callee)
            if w_handler is not None:
                return calls.call(runtime, w_handler, arguments)
            if isinstance(w_callee, W_Type):
                return creation.new(runtime, w_callee.known_type(), arguments)
        raise Fault("'%s' is not callable" % describe(w_callee))


_w_caller = _W_Caller()


class _Operations(cdata.Operations):
    def index(self, runtime, w_cdata, w_key):
        # type: (Runtime, W_Root, W_Root) -> W_Root
        return members.get(runtime, w_cdata, w_key)

    def set_index(self, runtime, w_cdata, w_key, w_value):
        # type: (Runtime, W_Root, W_Root, W_Root) -> None
        members.put(runtime, w_cdata, w_key, w_value)

    def calculate(self, runtime, w_name, w_left, w_right):
        # type: (Runtime, W_String, W_Root, W_Root) -> W_Root
        return operators.calculate(runtime, w_name, w_left, w_right)

    def are_equal(self, runtime, w_left, w_right):
        # type: (Runtime, W_Root, W_Root) -> bool
        return operators.are_equal(runtime, w_left, w_right)

    def is_less(self, runtime, w_left, w_right, or_equal):
        # type: (Runtime, W_Root, W_Root, bool) -> bool
        return operators.is_less(runtime, w_left, w_right, or_equal)

    def call_handler(self, runtime, w_cdata):
        # type: (Runtime, W_Root) -> W_Function
        w_callee = _typed(w_cdata)
        if function_of(w_callee.value_type()) is None:
            w_handler = _call_metamethod_of(runtime, w_callee)
            if isinstance(w_handler, W_Function):
                return w_handler
        return _w_caller

    def metatable(self, runtime, w_cdata):
        # type: (Runtime, W_Root) -> W_Table
        if isinstance(w_cdata, W_Type):
            return None
        return metatypes.metatable_of(runtime, _typed(w_cdata).known_type())

    def number(self, w_cdata):
        # type: (W_Root) -> W_Number
        return reading.number_in(w_cdata)

    def text(self, w_cdata):
        # type: (W_Root) -> str
        return printing.text_of(_typed(w_cdata))

    def address(self, w_cdata):
        # type: (W_Root) -> int
        return boxes.address_of(_typed(w_cdata))

    def integer_literal(self, word, is_signed):
        # type: (int, bool) -> W_Root
        return W_Integral(INT64 if is_signed else UINT64, word)

    def imaginary_literal(self, value):
        # type: (float) -> W_Root
        return creation.imaginary(value)


cdata.install(_Operations())
