"""Lua errors on their way up the stack.

An error gets its position late, from the frame that it passes (see `vm/calls/unwinding.py`), so
that raising one never has to look at the stack.
"""
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import W_Root, type_name

NO_POSITION = -1

# Which operand of the failing instruction an OperandError is about.
FIRST_OPERAND = 0
SECOND_OPERAND = 1
UNNAMED_OPERAND = -1


class LuaError(Exception):
    """`level` counts the frames still to pass before the one whose position the message gets."""

    def __init__(self, w_value, level=NO_POSITION):
        # type: (W_Root, int) -> None
        self.w_value = w_value
        self.level = level
        self.has_left_builtin = False  # and no Lua function since
        self.handled = False
        self.handler_failed = False


class RaisedMessage(LuaError):
    """Of `error`, with a string that is to get a position."""

    def __init__(self, w_message, level):
        # type: (W_Root, int) -> None
        LuaError.__init__(self, w_message, level)
        self.w_message = w_message


class Fault(LuaError):
    """A failed operation. It has a position if the function that is running is a Lua function."""

    def __init__(self, message):
        # type: (str) -> None
        LuaError.__init__(self, wrap_string(message), 0)


class OperandError(LuaError):
    """`attempt to ACTION local 'x' (a nil value)`. For CONCAT, `operand` counts from R[b]."""

    def __init__(self, action, w_operand, operand):
        # type: (str, W_Root, int) -> None
        LuaError.__init__(self, None, 0)
        self.action = action
        self.operand_type = type_name(w_operand)
        self.operand = operand


class LibraryError(LuaError):
    """An error of a built-in function, with the position of its caller."""

    def __init__(self, message):
        # type: (str) -> None
        LuaError.__init__(self, wrap_string(message), 1)


class BadArgument(LuaError):
    """`bad argument #1 to 'name' (REASON)`, with the name by which the function was called."""

    def __init__(self, position, reason):
        # type: (int, str) -> None
        LuaError.__init__(self, None, 1)
        self.position = position
        self.reason = reason


class OutOfMemory(LuaError):
    """As in the reference, no message handler runs for it."""

    def __init__(self):
        # type: () -> None
        LuaError.__init__(self, _w_not_enough_memory)
        self.handled = True


class OutOfTime(LuaError):
    """No message handler runs for it, since that would have no time either."""

    def __init__(self):
        # type: () -> None
        LuaError.__init__(self, _w_time_limit_exceeded)
        self.handled = True


_w_not_enough_memory = wrap_string("not enough memory")
_w_time_limit_exceeded = wrap_string("time limit exceeded")
