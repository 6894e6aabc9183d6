"""Reads and writes C streams. A failure raises OSError."""
import errno
from typing import Any

from rpython.rlib import jit
from rpython.rlib.objectmodel import keepalive_until_here, specialize, we_are_translated
from rpython.rlib.rarithmetic import intmask
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects import c_locale
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream
from interpreter.vm.collection import weak_tables

BLOCK_SIZE = 1 << 16
# The buffer of a longer line is given back at once.
MAX_KEPT_LINE_BUFFER = 1 << 20
EVERYTHING = -1


class _Process(object):
    """What all runtimes share, as they share the standard streams."""

    def __init__(self):
        # type: () -> None
        self.lost_output_errno = 0
        self.block = lltype.nullptr(libc.TEXT.TO)
        self.line = lltype.malloc(rffi.CCHARPP.TO, 1, flavor="raw", zero=True, immortal=True)
        self.line_size = lltype.malloc(rffi.SIZE_TP.TO, 1, flavor="raw", zero=True, immortal=True)
        self.number = lltype.malloc(rffi.DOUBLEP.TO, 1, flavor="raw", zero=True, immortal=True)


_process = _Process()


@specialize.arg(0)
def open_stream(opener, *arguments):
    # type: (Any, *str) -> Stream
    """`opener` is fopen, popen or tmpfile."""
    stream = opener(*arguments)
    if not stream and libc.errno() == errno.EMFILE:
        # Files that were dropped without being closed may be holding the descriptors.
        weak_tables.collect()
        stream = opener(*arguments)
    if not stream:
        raise libc.last_error()
    return stream


@jit.dont_look_inside
def write(stream, text):
    # type: (Stream, str) -> int
    """Returns errno, or 0 for success: this path is too hot for exceptions."""
    size = len(text)
    if size == 1:
        written = libc.putc(ord(text[0]), stream) != libc.EOF
    else:
        written = intmask(libc.fwrite(libc.characters_of(text), 1, size, stream)) == size
        keepalive_until_here(text)
    return 0 if written else _write_errno()


def _write_errno():
    # type: () -> int
    return libc.errno() or errno.EIO


@jit.dont_look_inside
def write_stdout(text):
    # type: (str) -> None
    """For writers that have no way to report a failure: `finish_stdout` does it for them."""
    code = write(libc.stdout(), text)
    if code != 0:
        _process.lost_output_errno = code


@jit.dont_look_inside
def write_stderr(text):
    # type: (str) -> None
    write(libc.stderr(), text)
    libc.fflush(libc.stderr())


def flush_stdout():
    # type: () -> None
    if libc.fflush(libc.stdout()) != 0:
        _process.lost_output_errno = _write_errno()


def finish_stdout(status):
    # type: (int) -> int
    """The exit status, which is a failure if output was lost and no program was told."""
    flush_stdout()
    if not we_are_translated():
        libc.clearerr(libc.stdout())  # Or Python would complain as well.
    code = _process.lost_output_errno
    if code == 0 or code == errno.EPIPE:
        return status
    write_stderr("frostlua: cannot write to standard output: %s\n" % libc.strerror(code))
    return status if status != 0 else 1


def _check_read(stream):
    # type: (Stream) -> None
    if libc.ferror(stream) != 0:
        raise libc.last_error()


@jit.dont_look_inside
def read_line(stream, keeps_newline=False):
    # type: (Stream, bool) -> str
    """None at the end of the file."""
    size = intmask(libc.getline(_process.line, _process.line_size, stream))
    if size <= 0:
        code = libc.errno()
        failed = libc.ferror(stream) != 0
        if code == errno.ENOMEM and libc.feof(stream) == 0:
            _drop_line_buffer()
            raise MemoryError
        if failed:
            raise OSError(code, "")
        return None
    characters = _process.line[0]
    drops_last = characters[size - 1] == "\n" and not keeps_newline
    line = libc.text_at(characters, size - int(drops_last))
    if size > MAX_KEPT_LINE_BUFFER:
        _drop_line_buffer()
    return line


def _drop_line_buffer():
    # type: () -> None
    libc.free(_process.line[0])
    _process.line[0] = lltype.nullptr(libc.TEXT.TO)
    _process.line_size[0] = rffi.cast(rffi.SIZE_T, 0)


def read_bytes(stream, count):
    # type: (Stream, int) -> str
    """Up to `count` bytes, or all that is left if it is negative."""
    if 0 <= count <= BLOCK_SIZE:
        return _read_block(stream, count)
    contents = StringBuilder()
    while contents.getlength() != count:
        wanted = BLOCK_SIZE if count < 0 else min(BLOCK_SIZE, count - contents.getlength())
        block = _read_block(stream, wanted)
        contents.append(block)
        if len(block) < wanted:
            break
    return contents.build()


def _read_block(stream, count):
    # type: (Stream, int) -> str
    if not _process.block:
        _process.block = lltype.malloc(libc.TEXT.TO, BLOCK_SIZE, flavor="raw",
                                       track_allocation=False)
    size = intmask(libc.fread(_process.block, 1, count, stream))
    if size < count:
        _check_read(stream)
    return libc.text_at(_process.block, size)


def read_byte(stream):
    # type: (Stream) -> int
    """EOF at the end of the file."""
    code = intmask(libc.getc(stream))
    if code == libc.EOF:
        _check_read(stream)
    return code


def at_end(stream):
    # type: (Stream) -> bool
    code = read_byte(stream)
    libc.ungetc(code, stream)
    return code == libc.EOF


class NoNumber(Exception):
    pass


def read_number(stream):
    # type: (Stream) -> float
    """With fscanf, since programs depend on just how much it takes from the stream."""
    former = c_locale.enter()
    try:
        count = intmask(libc.fscanf_double(stream, "%lf", _process.number))
    finally:
        c_locale.leave(former)
    if count != 1:
        _check_read(stream)
        raise NoNumber
    return _process.number[0]
