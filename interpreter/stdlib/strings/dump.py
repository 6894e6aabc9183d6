"""`string.dump`. A dump holds source text, so no bytecode needs verifying and dumps outlive
changes to the compiler. docs/command-line.md gives the layout.
"""
from rpython.rlib import jit

from interpreter.bytecode.prototype import Prototype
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
VERSION = 1
WORD_SIZE = 4
WORD_MASK = 0xffffffff
FIELDS_START = len(SIGNATURE) + 1
HEADER_SIZE = FIELDS_START + 3 * WORD_SIZE


class BadDump(Exception):
    def __init__(self, reason):
        # type: (str) -> None
        self.reason = reason


class Dump(object):
    def __init__(self, text, chunk_name, ordinal):
        # type: (str, str, int) -> None
        self.text = text
        self.chunk_name = chunk_name
        self.ordinal = ordinal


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


def _word_at(data, start):
    # type: (str, int) -> int
    value = 0
    for i in range(WORD_SIZE):
        value |= ord(data[start + i]) << (8 * i)
    return value


def encode(dump):
    # type: (Dump) -> str
    body = "".join([
        SIGNATURE, chr(VERSION), _encode_word(dump.ordinal), _encode_word(len(dump.chunk_name)),
        _encode_word(len(dump.text)), dump.chunk_name, dump.text])
    return body + _encode_word(_checksum(body, len(body)))


def decode(data):
    # type: (str) -> Dump
    """Bytes after the dump are ignored, as in the reference."""
    if not data.startswith(SIGNATURE):
        raise BadDump("unexpected end" if SIGNATURE.startswith(data) else "bad header")
    if len(data) < HEADER_SIZE:
        raise BadDump("unexpected end")
    version = ord(data[len(SIGNATURE)])
    if version != VERSION:
        raise BadDump("unknown version %d" % version)
    name_end = HEADER_SIZE + _word_at(data, FIELDS_START + WORD_SIZE)
    text_end = name_end + _word_at(data, FIELDS_START + 2 * WORD_SIZE)
    if len(data) < text_end + WORD_SIZE:
        raise BadDump("unexpected end")
    if _word_at(data, text_end) != _checksum(data, text_end):
        raise BadDump("bad checksum")
    assert name_end >= 0 and text_end >= 0
    return Dump(data[name_end:text_end], data[HEADER_SIZE:name_end], _word_at(data, FIELDS_START))


def find_prototype(chunk, ordinal):
    # type: (Prototype, int) -> Prototype
    pending = [chunk]
    while pending:
        prototype = pending.pop()
        if prototype.ordinal == ordinal:
            return prototype
        for child in prototype.children:
            pending.append(child)
    raise BadDump("bad function number")


@library.function("dump", args=[Function])
@jit.dont_look_inside
def string_dump(w_function):
    # type: (W_Function) -> W_Root
    if isinstance(w_function, W_LuaFunction):
        prototype = w_function.code.prototype
        source = prototype.source
        if len(source.text) <= WORD_MASK and len(source.name) <= WORD_MASK:
            return wrap_string(encode(Dump(source.text, source.name, prototype.ordinal)))
    raise LibraryError("unable to dump given function")


def open_library(runtime):
    # type: (Runtime) -> None
    """The string library must be open already."""
    w_string = runtime.w_loaded.get_string(intern(library.name))
    assert isinstance(w_string, W_Table)
    library.fill(w_string)
