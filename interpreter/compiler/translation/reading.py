"""Numbers and strings from the bytes of a chunk."""
import math

from rpython.rlib.longlong2float import longlong2float
from rpython.rlib.rarithmetic import intmask, r_uint

from interpreter.compiler.errors import BadDump, check_time_limit

MAX_LINE = (1 << 31) - 1


class Reader(object):
    def __init__(self, data):
        # type: (str) -> None
        self.data = data
        self.position = 0
        self.is_big_endian = False

    def skip(self, size):
        # type: (int) -> int
        """Gives the start of what it has passed."""
        start = self.position
        if not 0 <= size <= len(self.data) - start:
            raise BadDump("unexpected end")
        self.position = start + size
        assert start >= 0
        return start

    def byte(self):
        # type: () -> int
        return ord(self.data[self.skip(1)])

    def unsigned(self, size):
        # type: (int) -> int
        """Of eight bytes, the highest bit becomes the sign."""
        start, value = self.skip(size), r_uint(0)
        for i in range(size):
            value = value << 8 | r_uint(
                ord(self.data[start + (i if self.is_big_endian else size - 1 - i)]))
        return intmask(value)

    def text(self, size):
        # type: (int) -> str
        start = self.skip(size)
        assert size >= 0
        return self.data[start:start + size]

    def since(self, start):
        # type: (int) -> str
        end = self.position
        assert 0 <= start <= end
        return self.data[start:end]

    def as_count(self, count):
        # type: (int) -> int
        """Of things that are still to come, and take a byte at least."""
        check_time_limit()
        if not 0 <= count <= len(self.data) - self.position:
            raise BadDump("unexpected end")
        return count


def incompatible(maker):
    # type: (str) -> BadDump
    return BadDump("cannot load incompatible bytecode of " + maker)


def as_line(line):
    # type: (int) -> int
    if not 0 <= line <= MAX_LINE:
        raise BadDump("bad line")
    return line


def as_number(bits):
    # type: (int) -> float
    """No compiler makes a NaN, and here its bits could pass for a hole in a list."""
    value = longlong2float(bits)
    if math.isnan(value):
        raise BadDump("bad constant")
    return value
