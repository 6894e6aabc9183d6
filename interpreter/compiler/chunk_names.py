"""How messages show the name of a chunk: `=name`, `@file`, or the source text itself."""
from interpreter.objects.strings.text_search import before_zero_byte

# The sizes of the buffers that lua5.1 fits a name into, and what it sets aside of them.
RUNTIME_WIDTH = 60
SYNTAX_ERROR_WIDTH = 80
FILE_MARGIN = 8
STRING_MARGIN = 17


def short_name(chunk_name):
    # type: (str) -> str
    """The name in run-time errors and tracebacks."""
    return _abbreviate(chunk_name, RUNTIME_WIDTH)


def name_in_syntax_errors(chunk_name):
    # type: (str) -> str
    return _abbreviate(chunk_name, SYNTAX_ERROR_WIDTH)


def _abbreviate(name, width):
    # type: (str, int) -> str
    if name.startswith("="):
        end = min(len(name), width)
        assert end >= 1
        return before_zero_byte(name[1:end])
    if name.startswith("@"):
        path = before_zero_byte(name[1:])
        excess = len(path) - (width - FILE_MARGIN)
        return "..." + path[excess:] if excess > 0 else path
    end = 0
    while end < len(name) and end < width - STRING_MARGIN and name[end] not in "\n\r\0":
        end += 1
    is_whole = end == len(name) or name[end] == "\0"
    return '[string "%s%s"]' % (name[:end], "" if is_whole else "...")
