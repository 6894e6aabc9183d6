"""The error that compiling ends in."""
from interpreter.compiler.chunk_names import name_in_syntax_errors


class CompileError(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


def error_at(chunk_name, line, problem):
    # type: (str, int, str) -> CompileError
    return CompileError("%s:%d: %s" % (name_in_syntax_errors(chunk_name), line, problem))
