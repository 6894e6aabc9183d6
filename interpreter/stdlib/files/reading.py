"""The formats of `read`, and the iterator of `lines`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import W_Builtin
from interpreter.objects.numbers import W_Number, wrap_number
from interpreter.objects.strings.string import W_String, w_empty, wrap_char, wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, pack, values_from
from interpreter.stdlib.files import stdio
from interpreter.stdlib.files.files import W_File
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import argument, check_integer
from interpreter.stdlib.support.outcomes import describe_failure, failure
from interpreter.vm.runtime import Runtime


@jit.dont_look_inside
def read(w_file, arguments, first, follows_luajit):
    # type: (W_File, List[W_Root], int, bool) -> W_Root
    try:
        return pack(_read_formats(w_file, arguments, first, follows_luajit))
    except OSError as error:
        return failure(error.errno)


def _read_formats(w_file, arguments, first, follows_luajit):
    # type: (W_File, List[W_Root], int, bool) -> List[W_Root]
    """Up to the first for which the file has nothing."""
    libc.clearerr(w_file.stream())
    count = len(arguments) - first + 1
    if count <= 0:
        return [_read_line(w_file, False)]
    results = [None] * count  # type: List[W_Root]
    for i in range(count):
        results[i] = _read_format(w_file, arguments, first + i, follows_luajit)
        if results[i] is None:
            return results[:i + 1]
    return results


def _read_format(w_file, arguments, position, follows_luajit):
    # type: (W_File, List[W_Root], int, bool) -> W_Root
    w_format = argument(arguments, position)
    if isinstance(w_format, W_Number):
        return _read_count(w_file, check_integer(arguments, position))
    if not isinstance(w_format, W_String):
        raise BadArgument(position, "invalid option")
    text = w_format.text()
    start = int(text.startswith("*"))
    if start == 0 and not follows_luajit:
        raise BadArgument(position, "invalid option")
    letter = text[start] if start < len(text) else "\0"
    if letter == "l" or (letter == "L" and follows_luajit):
        return _read_line(w_file, letter == "L")
    if letter == "a":
        return wrap_string(stdio.read_bytes(w_file.stream(), stdio.EVERYTHING))
    if letter == "n":
        try:
            return wrap_number(stdio.read_number(w_file.stream()))
        except stdio.NoNumber:
            return None
    raise BadArgument(position, "invalid format")


def _read_count(w_file, count):
    # type: (W_File, int) -> W_Root
    if count == 0:
        return None if stdio.at_end(w_file.stream()) else w_empty
    if count == 1:
        code = stdio.read_byte(w_file.stream())
        return None if code == libc.EOF else wrap_char(chr(code))
    text = stdio.read_bytes(w_file.stream(), count)
    return wrap_string(text) if text else None


def _read_line(w_file, keeps_newline):
    # type: (W_File, bool) -> W_Root
    line = stdio.read_line(w_file.stream(), keeps_newline)
    return None if line is None else wrap_string(line)


class W_LineIterator(W_Builtin):
    _immutable_fields_ = ["w_file", "owns_file"]

    def __init__(self, w_file, owns_file):
        # type: (W_File, bool) -> None
        self.w_file = w_file
        self.owns_file = owns_file

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        line = self.next_line()
        return NO_VALUES if line is None else wrap_string(line)

    @jit.dont_look_inside
    def next_line(self):
        # type: () -> str
        if not self.w_file.stream():
            raise LibraryError("file is already closed")
        try:
            line = stdio.read_line(self.w_file.stream())
        except OSError as error:
            raise LibraryError(describe_failure(error.errno))
        if line is None and self.owns_file:
            self.w_file.close()
        return line


class W_FormatIterator(W_LineIterator):
    """LuaJIT's, which takes formats and ends with nil."""

    def __init__(self, w_file, owns_file, formats):
        # type: (W_File, bool, List[W_Root]) -> None
        W_LineIterator.__init__(self, w_file, owns_file)
        self.formats = formats

    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        if not self.w_file.stream():
            raise LibraryError("attempt to use a closed file")
        try:
            results = _read_formats(self.w_file, self.formats, 1, True)
        except OSError as error:
            raise LibraryError(describe_failure(error.errno))
        if results[0] is None and self.owns_file:
            self.w_file.close()
            return NO_VALUES
        return pack(results)


def new_iterator(runtime, w_file, owns_file, arguments):
    # type: (Runtime, W_File, bool, List[W_Root]) -> W_Root
    """The first argument names the file."""
    if runtime.follows_luajit:
        return W_FormatIterator(w_file, owns_file, values_from(arguments, 1))
    return W_LineIterator(w_file, owns_file)
