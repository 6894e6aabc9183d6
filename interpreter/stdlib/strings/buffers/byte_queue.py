"""Bytes that are added at one end and taken from the other, in memory that the collector owns."""
from typing import Any

from rpython.rlib import jit, rgc
from rpython.rlib.objectmodel import keepalive_until_here, try_inline, we_are_translated
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import rffi
from rpython.rtyper.lltypesystem.rstr import copy_string_to_raw

MIN_CAPACITY = 32
# A longer run is copied through a pointer, which stops the collector from moving the bytes.
MAX_SHORT_RUN = 48


class ByteQueue(object):
    """The content is data[start:end]. The rest of `data` is room."""

    def __init__(self):
        # type: () -> None
        self.free()

    def free(self):
        # type: () -> None
        self.data = rgc.resizable_list_supporting_raw_ptr(["\0"] * 0)
        self.clear()

    def clear(self):
        # type: () -> None
        self.start = self.end = 0

    def length(self):
        # type: () -> int
        return self.end - self.start

    def room(self):
        # type: () -> int
        return len(self.data) - self.end

    @try_inline
    def reserve(self, count):
        # type: (int) -> None
        if count > self.room():
            self._make_room(count)

    @jit.dont_look_inside
    def _make_room(self, count):
        # type: (int) -> None
        """Half is left free, so that a queue which stays nearly full seldom moves its content."""
        length = self.length()
        data = self.data
        if count + 2 * length > len(data):
            capacity = max(MIN_CAPACITY, max(2 * length, length + count))
            data = rgc.resizable_list_supporting_raw_ptr(["\0"] * capacity)
        source, start = self.data, self.start
        assert start >= 0
        for i in range(length):
            data[i] = source[start + i]
        self.data, self.start, self.end = data, 0, length

    @jit.dont_look_inside
    def pointer(self, index):
        # type: (int) -> Any
        """To data[index]. It is good until the queue grows or dies."""
        return rffi.ptradd(rgc.nonmoving_raw_ptr_for_resizable_list(self.data), index)

    @try_inline
    def add_byte(self, code):
        # type: (int) -> None
        self.reserve(1)
        end = self.end
        assert end >= 0
        self.data[end] = chr(code & 0xff)
        self.end = end + 1

    def add(self, text):
        # type: (str) -> None
        if len(text) == 1:
            self.add_byte(ord(text[0]))
        else:
            self._add_run(text)

    @jit.dont_look_inside
    def _add_run(self, text):
        # type: (str) -> None
        self.reserve(len(text))
        data, end = self.data, self.end
        assert end >= 0
        if len(text) > MAX_SHORT_RUN and we_are_translated():
            copy_string_to_raw(llstr(text), self.pointer(end), 0, len(text))
        else:
            for i in range(len(text)):
                data[end + i] = text[i]
        self.end = end + len(text)

    def take_byte(self):
        # type: () -> int
        start = self.start
        assert start >= 0
        self.start = start + 1
        return ord(self.data[start])

    @jit.dont_look_inside
    def peek(self, count):
        # type: (int) -> str
        """The first bytes, of which there must be that many."""
        start = self.start
        assert start >= 0 and count >= 0
        if count <= MAX_SHORT_RUN or not we_are_translated():
            return "".join(self.data[start:start + count])
        text = rffi.charpsize2str(self.pointer(start), count)
        keepalive_until_here(self)
        return text

    def text(self):
        # type: () -> str
        return self.peek(self.length())

    def take(self, count):
        # type: (int) -> str
        text = self.peek(count)
        self.start += count
        return text
