"""`string.dump`. A dump holds source text, so no bytecode needs verifying and dumps outlive
changes to the compiler. docs/command-line.md gives the layout.
"""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode.prototype import Prototype
from interpreter.compiler.chunk import compile_chunk
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.excerpts import Excerpt, excerpt_of
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.stdlib.support.arguments import Function
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("string")

MARK = "\x1b"
SIGNATURE = MARK + "Frost"
VERSION = 2
WORD_SIZE = 4
WORD_MASK = 0xffffffff
MAX_LINE = (1 << 31) - 1


class BadDump(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


def _checksum(data, size):
    # type: (str, int) -> int
    """32-bit FNV-1a, which notices every change to one byte."""
    value = 0x811c9dc5
    for i in range(size):
        value = ((value ^ ord(data[i])) * 0x01000193) & WORD_MASK
    return value


def _encode_word(value):
    # type: (int) -> str
    return "".join([chr((value >> (8 * i)) & 0xff) for i in range(WORD_SIZE)])


def _encode(excerpt):
    # type: (Excerpt) -> str
    """None if a text is too long for the format."""
    texts = [excerpt.chunk_name, " ".join(excerpt.upvalue_names), excerpt.text]
    words = [excerpt.first_line, excerpt.text_line, int(excerpt.is_method)]
    words += [len(text) for text in texts]
    for word in words:
        if word > WORD_MASK:
            return None
    body = "".join([SIGNATURE, chr(VERSION)] + [_encode_word(word) for word in words] + texts)
    return body + _encode_word(_checksum(body, len(body)))


class _Reader(object):
    def __init__(self, data):
        # type: (str) -> None
        self.data = data
        self.position = len(SIGNATURE)

    def take(self, size):
        # type: (int) -> str
        start = self.position
        end = self.position = start + size
        if end > len(self.data):
            raise BadDump("unexpected end")
        assert 0 <= start <= end
        return self.data[start:end]

    def word(self):
        # type: () -> int
        encoded = self.take(WORD_SIZE)
        value = 0
        for i in range(WORD_SIZE):
            value |= ord(encoded[i]) << (8 * i)
        return value

    def texts(self, count):
        # type: (int) -> List[str]
        """Their lengths come first, and the checksum follows. What comes after it is ignored."""
        sizes = [self.word() for _ in range(count)]
        texts = [self.take(size) for size in sizes]
        size = self.position
        if self.word() != _checksum(self.data, size):
            raise BadDump("bad checksum")
        return texts


def compile_dump(data, dialect):
    # type: (str, Dialect) -> Prototype
    """Raises BadDump or CompileError."""
    if not data.startswith(SIGNATURE):
        raise BadDump("unexpected end" if SIGNATURE.startswith(data) else "bad header")
    reader = _Reader(data)
    version = ord(reader.take(1)[0])
    if version == 1:
        ordinal = reader.word()
        chunk_name, text = reader.texts(2)
        return _find_prototype(compile_chunk(text, chunk_name, dialect), ordinal)
    if version != VERSION:
        raise BadDump("unknown version %d" % version)
    first_line, text_line, is_method = reader.word(), reader.word(), reader.word()
    chunk_name, names, text = reader.texts(3)
    if is_method > 1 or not first_line <= text_line <= MAX_LINE - len(text) or text_line == 0:
        raise BadDump("bad header")
    excerpt = Excerpt(text, chunk_name, first_line, text_line, is_method == 1,
                      names.split(" ") if names else [])
    return excerpt.compile(dialect)


def _find_prototype(chunk, ordinal):
    # type: (Prototype, int) -> Prototype
    pending = [chunk]
    while pending:
        prototype = pending.pop()
        if prototype.extent.ordinal == ordinal:
            return prototype
        for child in prototype.children:
            pending.append(child)
    raise BadDump("bad function number")


@library.function("dump", args=[Function])
@jit.dont_look_inside
def string_dump(w_function):
    # type: (W_Function) -> W_Root
    if isinstance(w_function, W_LuaFunction):
        data = _encode(excerpt_of(w_function.code.prototype))
        if data is not None:
            return wrap_string(data)
    raise LibraryError("unable to dump given function")


def open_library(runtime):
    # type: (Runtime) -> None
    """The string library must be open already."""
    w_string = runtime.w_loaded.get_string(intern(library.name))
    assert isinstance(w_string, W_Table)
    library.fill(w_string)
