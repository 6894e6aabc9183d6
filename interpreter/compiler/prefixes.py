"""Finds syntax errors in the start of a chunk, so that `load` can stop calling its reader."""
from interpreter.bytecode.prototype import Source
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.errors import CompileError
from interpreter.compiler.parser import Parser


def has_final_error(prefix, chunk_name, follows_luajit):
    # type: (str, str, bool) -> bool
    """Whether the text has a syntax error that nothing after it could mend."""
    parser = Parser(Source(prefix, chunk_name, short_name(chunk_name), follows_luajit), True)
    try:
        parser.chunk()
    except CompileError as error:
        # The lexer stays at the start of a string or a long bracket that it cannot finish.
        in_last_token = (parser.lexer.position >= len(prefix) or
                         error.message.endswith("'<eof>'") or prefix.endswith("="))
        return not in_last_token
    return False
