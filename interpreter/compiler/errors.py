"""The errors that compiling ends in."""
from interpreter.compiler.chunk_names import name_in_syntax_errors
from interpreter.objects.errors import OutOfTime
from interpreter.process import attention


class CompileError(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


class BadDump(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


def error_at(chunk_name, line, problem):
    # type: (str, int, str) -> CompileError
    return CompileError("%s:%d: %s" % (name_in_syntax_errors(chunk_name), line, problem))


def check_time_limit():
    # type: () -> None
    """Other interrupts wait for the next instruction, where Lua code can catch them."""
    if attention.is_timed_out():
        raise OutOfTime()
