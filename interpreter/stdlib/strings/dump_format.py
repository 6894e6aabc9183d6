"""The bytes of a dump, in each version. docs/command-line.md gives the layouts."""
from typing import List, Tuple

from rpython.rlib.objectmodel import always_inline
from rpython.rlib.rstring import StringBuilder

from interpreter.compiler.deferring import Outline
from interpreter.compiler.errors import BadDump
from interpreter.compiler.excerpts import Excerpt

MARK = "\x1b"
# Hosts test for LUA_SIGNATURE. After it, luac has its version, such as 0x51.
LUA_SIGNATURE = MARK + "Lua"
SIGNATURE = LUA_SIGNATURE + "Frost"
VERSION = 3
SIGNATURE_BEFORE_3 = MARK + "Frost"

IS_METHOD, FOLLOWS_LUAJIT, HAS_CDATA = 1, 2, 4
ALL_FLAGS = IS_METHOD | FOLLOWS_LUAJIT | HAS_CDATA

WORD_SIZE = 4
WORD_MASK = 0xffffffff
OUTLINE_SIZE = 5 * WORD_SIZE
MAX_LINE = (1 << 31) - 1
# So many bytes cannot make Fletcher's sums overflow.
SUMMED_AT_ONCE = 1 << 16

_NO_NAMES = []  # type: List[str]


@always_inline
def _word_at(data, start):
    # type: (str, int) -> int
    assert start >= 0
    return (ord(data[start]) | ord(data[start + 1]) << 8 | ord(data[start + 2]) << 16 |
            ord(data[start + 3]) << 24)


def _add_word(output, word):
    # type: (StringBuilder, int) -> None
    for i in range(WORD_SIZE):
        output.append(chr(word >> (8 * i) & 0xff))


def _fletcher_64(data, size):
    # type: (str, int) -> Tuple[int, int]
    """Of whole words. It notices every change to one byte, and takes a step for four."""
    low = high = 0
    for first in range(0, size, SUMMED_AT_ONCE):
        for start in range(first, min(first + SUMMED_AT_ONCE, size), WORD_SIZE):
            low += _word_at(data, start)
            high += low
        low, high = low % WORD_MASK, high % WORD_MASK
    return low, high


def _fnv_1a(data, size):
    # type: (str, int) -> int
    value = 0x811c9dc5
    for i in range(size):
        value = ((value ^ ord(data[i])) * 0x01000193) & WORD_MASK
    return value


def encode(excerpt):
    # type: (Excerpt) -> str
    """None if it is too long for the format."""
    flags = (IS_METHOD * int(excerpt.is_method) | FOLLOWS_LUAJIT * int(excerpt.follows_luajit) |
             HAS_CDATA * int(excerpt.has_cdata))
    texts = [excerpt.chunk_name, " ".join(excerpt.upvalue_names), excerpt.text]
    words = [excerpt.first_line, excerpt.text_line, len(excerpt.outlines)]
    words += [len(text) for text in texts]
    for outline in excerpt.outlines:
        names = " ".join(outline.upvalue_names)
        words += [outline.start, outline.end, outline.last_line, outline.inner_count, len(names)]
        texts.append(names)
    output = StringBuilder()
    output.append(SIGNATURE + chr(VERSION) + chr(flags))
    for word in words:
        if word > WORD_MASK:
            return None
        _add_word(output, word)
    for text in texts:
        output.append(text)
    output.append_multiple_char("\0", -output.getlength() % WORD_SIZE)
    low, high = _fletcher_64(output.build(), output.getlength())
    _add_word(output, low)
    _add_word(output, high)
    return output.build()


def _names(text):
    # type: (str) -> List[str]
    return text.split(" ") if text else _NO_NAMES


def _excerpt(texts, first_line, text_line, is_method):
    # type: (List[str], int, int, bool) -> Excerpt
    chunk_name, names, text = texts
    if not first_line <= text_line <= MAX_LINE - len(text) or text_line == 0:
        raise BadDump("bad header")
    return Excerpt(text, chunk_name, first_line, text_line, is_method, _names(names))


class Reader(object):
    """Everything raises BadDump. What comes after the checksum is ignored."""

    def __init__(self, data):
        # type: (str) -> None
        self.data = data
        signature = SIGNATURE if data.startswith(MARK + "L") else SIGNATURE_BEFORE_3
        if not data.startswith(signature):
            raise BadDump("unexpected end" if signature.startswith(data) else "bad header")
        self.position = len(signature)
        self.version = self._byte()
        if not (self.version == VERSION if signature == SIGNATURE else 1 <= self.version <= 2):
            raise BadDump("unknown version %d" % self.version)

    def _pass(self, size):
        # type: (int) -> int
        """Gives the start of what it has passed."""
        start = self.position
        self.position = start + size
        if self.position > len(self.data):
            raise BadDump("unexpected end")
        return start

    def _byte(self):
        # type: () -> int
        return ord(self.data[self._pass(1)])

    def _word(self):
        # type: () -> int
        return _word_at(self.data, self._pass(WORD_SIZE))

    def _text(self, size):
        # type: (int) -> str
        start = self._pass(size)
        assert start >= 0 and size >= 0
        return self.data[start:start + size]

    def _texts_and_hash(self, count):
        # type: (int) -> List[str]
        sizes = [self._word() for _ in range(count)]
        texts = [self._text(size) for size in sizes]
        size = self.position
        if self._word() != _fnv_1a(self.data, size):
            raise BadDump("bad checksum")
        return texts

    def version_1(self):
        # type: () -> Tuple[int, str, str]
        """The function's number, and its chunk's name and text."""
        ordinal = self._word()
        chunk_name, text = self._texts_and_hash(2)
        return ordinal, chunk_name, text

    def version_2(self):
        # type: () -> Excerpt
        first_line, text_line, is_method = self._word(), self._word(), self._word()
        texts = self._texts_and_hash(3)
        if is_method > 1:
            raise BadDump("bad header")
        return _excerpt(texts, first_line, text_line, is_method == 1)

    def version_3(self):
        # type: () -> Excerpt
        flags, first_line, text_line, count = self._byte(), self._word(), self._word(), self._word()
        sizes = [self._word() for _ in range(3)]
        table = self._pass(count * OUTLINE_SIZE)
        texts = [self._text(size) for size in sizes]
        outlines = [self._outline(table + i * OUTLINE_SIZE) for i in range(count)]
        self._pass(-self.position % WORD_SIZE)
        low, high = _fletcher_64(self.data, self.position)
        stored_low, stored_high = self._word(), self._word()
        if stored_low != low or stored_high != high:
            raise BadDump("bad checksum")
        if flags & ~ALL_FLAGS:
            raise BadDump("bad header")
        excerpt = _excerpt(texts, first_line, text_line, bool(flags & IS_METHOD))
        for i in range(count):
            outline = outlines[i]
            if not (outline.start < outline.end <= len(excerpt.text) and
                    i + outline.inner_count < count):
                raise BadDump("bad outline")
        excerpt.outlines = outlines
        excerpt.follows_luajit = bool(flags & FOLLOWS_LUAJIT)
        excerpt.has_cdata = bool(flags & HAS_CDATA)
        return excerpt

    def _outline(self, entry):
        # type: (int) -> Outline
        """Its names come next."""
        data = self.data
        return Outline(_word_at(data, entry), _word_at(data, entry + WORD_SIZE),
                       _word_at(data, entry + 2 * WORD_SIZE), _word_at(data, entry + 3 * WORD_SIZE),
                       _names(self._text(_word_at(data, entry + 4 * WORD_SIZE))))
