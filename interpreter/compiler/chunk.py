"""The way into the compiler: source text in, a prototype out."""
from interpreter.bytecode.prototype import Prototype, Source
from interpreter.compiler.chunk_names import short_name
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.errors import CompileError
from interpreter.compiler.parser import Parser

UTF8_MARK = "\xef\xbb\xbf"
BINARY_MARK = "\x1b"


def compile_chunk(text, chunk_name, dialect):
    # type: (str, str, Dialect) -> Prototype
    """Raises CompileError."""
    source = Source(text, chunk_name, short_name(chunk_name), dialect.follows_luajit,
                    literals=dialect.literals)
    if _is_utf16(text):
        name = "binary string" if chunk_name == text else source.short_name
        raise CompileError("%s: source is encoded as UTF-16; save it as UTF-8" % name)
    return Parser(source, dialect.may_pack_data).chunk()


def prepare_file_text(text):
    # type: (str) -> str
    """Drops a UTF-8 byte-order mark and a `#` first line. Line numbers stay as they were."""
    if _is_utf16(text):
        return text
    start = len(UTF8_MARK) if text.startswith(UTF8_MARK) else 0
    if start < len(text) and text[start] == "#":
        while start < len(text) and text[start] not in "\n\r":
            start += 1
        # A binary chunk is known by its first byte, and has no lines to keep.
        next_line = start + (2 if text[start:start + 2] == "\r\n" else 1)
        if next_line < len(text) and text[next_line] == BINARY_MARK:
            start = next_line
    return text[start:] if start > 0 else text


def _is_utf16(text):
    # type: (str) -> bool
    if text.startswith("\xff\xfe") or text.startswith("\xfe\xff"):
        return True
    if len(text) < 4:
        return False
    # Without a mark, it shows as ASCII with a zero in every other byte.
    is_little_endian = text[1] == "\0" and text[3] == "\0"
    is_big_endian = text[0] == "\0" and text[2] == "\0"
    return is_little_endian != is_big_endian
