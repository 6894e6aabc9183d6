"""The `io` library and the methods of files."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects.coercion import to_text
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF, W_Builtin
from interpreter.objects.numbers import W_Number, wrap_int, wrap_number
from interpreter.objects.strings.string import W_String, intern, w_empty, wrap_char, wrap_string
from interpreter.objects.values import (
    NO_VALUES, W_Root, W_Values, is_short_constant, known_length, pack, w_true)
from interpreter.stdlib.files import stdio
from interpreter.stdlib.files.files import PIPE, REGULAR, STANDARD, OpenFiles, W_File, new_block
from interpreter.stdlib.files.foreign_files import W_ForeignFile, as_file
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import (
    Arguments, Given, Integer, Text, argument, check_integer, check_text, optional, wrong_type)
from interpreter.stdlib.support.libc import Stream
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.support.outcomes import check_option, describe_failure, failure, outcome
from interpreter.vm.runtime import Runtime, RuntimeState

library = Library("io")
methods = Library("FILE*")
environment = Library("io environment")

SEEK_ORIGINS = {"set": libc.SEEK_SET, "cur": libc.SEEK_CUR, "end": libc.SEEK_END}
BUFFER_MODES = {"no": libc.UNBUFFERED, "full": libc.FULLY_BUFFERED, "line": libc.LINE_BUFFERED}

w_file_type = intern("file")
w_closed_file_type = intern("closed file")


class Files(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_metatable = methods.new_table(runtime)
        self.w_metatable.set_string(intern("__index"), self.w_metatable)
        # Of the `io` functions and of files. C modules give it to the files that they make.
        self.w_environment = environment.new_table(runtime)
        self.open_files = OpenFiles()
        self.w_input = None  # type: W_File
        self.w_output = None  # type: W_File

    @jit.dont_look_inside
    def wrap(self, stream, kind):
        # type: (Stream, int) -> W_File
        w_file = W_File(new_block(stream), kind, self.w_metatable, self.w_environment)
        if kind != STANDARD:
            self.open_files.add(w_file)
        return w_file

    def open(self, path, mode):
        # type: (str, str) -> W_File
        return self.wrap(stdio.open_stream(libc.fopen, path, mode), REGULAR)

    def open_argument(self, path, mode):
        # type: (str, str) -> W_File
        try:
            return self.open(path, mode)
        except OSError as error:
            raise BadArgument(1, describe_failure(error.errno, path))

    def set_defaults(self, w_input, w_output):
        # type: (W_File, W_File) -> None
        self.w_input, self.w_output = w_input, w_output
        # Programs and C modules look for them where the reference keeps them.
        if not self.w_environment.is_frozen():
            self.w_environment.set_int(1, w_input)
            self.w_environment.set_int(2, w_output)

    def release(self):
        # type: () -> None
        self.open_files.close_all()


def check_file(arguments, position):
    # type: (List[W_Root], int) -> W_File
    w_file = as_file(argument(arguments, position))
    if w_file is None:
        raise wrong_type(arguments, position, "FILE*")
    return w_file


def check_open_file(arguments, position):
    # type: (List[W_Root], int) -> W_File
    w_file = check_file(arguments, position)
    if not w_file.stream():
        raise LibraryError("attempt to use a closed file")
    return w_file


File = check_file
OpenFile = check_open_file
Mode = optional(Text, "r")


def _still_open(w_file, role):
    # type: (W_File, str) -> W_File
    if not w_file.stream():
        raise LibraryError("standard %s file is closed" % role)
    return w_file


@library.function("open", args=[Text, Mode], stack_use=LEAF)
@jit.dont_look_inside
def io_open(runtime, path, mode):
    # type: (Runtime, str, str) -> W_Root
    try:
        return runtime.state(Files).open(path, mode)
    except OSError as error:
        return failure(error.errno, path)


@library.function("popen", args=[Text, Mode], stack_use=LEAF)
@jit.dont_look_inside
def io_popen(runtime, command, mode):
    # type: (Runtime, str, str) -> W_Root
    stdio.flush_stdout()
    libc.fflush(libc.NO_STREAM)
    try:
        return runtime.state(Files).wrap(stdio.open_stream(libc.popen, command, mode), PIPE)
    except OSError as error:
        return failure(error.errno, command)


@library.function("tmpfile", args=[], stack_use=LEAF)
@jit.dont_look_inside
def io_tmpfile(runtime):
    # type: (Runtime) -> W_Root
    try:
        return runtime.state(Files).wrap(stdio.open_stream(libc.tmpfile), REGULAR)
    except OSError as error:
        return failure(error.errno)


@library.function("type", args=[Given])
def io_type(w_value):
    # type: (W_Root) -> W_Root
    w_file = as_file(w_value)
    if w_file is None:
        return None
    return w_file_type if w_file.stream() else w_closed_file_type


def _choose_default(files, arguments, mode, w_current):
    # type: (Files, List[W_Root], str, W_File) -> W_File
    w_choice = argument(arguments, 1)
    if w_choice is None:
        return w_current
    path = to_text(w_choice)
    return check_open_file(arguments, 1) if path is None else files.open_argument(path, mode)


@library.function("input", args=[Arguments], stack_use=LEAF)
@jit.dont_look_inside
def io_input(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    files = runtime.state(Files)
    files.set_defaults(_choose_default(files, arguments, "r", files.w_input), files.w_output)
    return files.w_input


@library.function("output", args=[Arguments], stack_use=LEAF)
@jit.dont_look_inside
def io_output(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    files = runtime.state(Files)
    files.set_defaults(files.w_input, _choose_default(files, arguments, "w", files.w_output))
    return files.w_output


@library.function("close", args=[Arguments], stack_use=LEAF)
@jit.dont_look_inside
def io_close(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    return file_close(runtime, arguments if arguments else [runtime.state(Files).w_output])


@methods.function("close", args=[Arguments], stack_use=LEAF)
@jit.dont_look_inside
def file_close(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_file = check_open_file([argument(arguments, 1)], 1)
    if isinstance(w_file, W_ForeignFile):
        return w_file.close_as_module_says(runtime)
    return close_stream(w_file)


@environment.function("__close", args=[OpenFile])
@jit.dont_look_inside
def close_stream(w_file):
    # type: (W_File) -> W_Root
    if w_file.kind == STANDARD:
        return W_Values([None, wrap_string("cannot close standard file")])
    return outcome(w_file.close())


@methods.function("__gc", args=[File], stack_use=LEAF)
@jit.dont_look_inside
def file_gc(runtime, w_file):
    # type: (Runtime, W_File) -> W_Root
    if w_file.stream():
        io_close(runtime, [w_file])
    return NO_VALUES


@methods.function("__tostring", args=[File])
@jit.dont_look_inside
def file_tostring(w_file):
    # type: (W_File) -> W_Root
    if not w_file.stream():
        return wrap_string("file (closed)")
    return wrap_string("file (0x%x)" % rffi.cast(lltype.Signed, w_file.stream()))


@library.function("write", args=[Arguments], stack_use=LEAF)
def io_write(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_file = _still_open(runtime.state(Files).w_output, "output")
    return _write(w_file, arguments, 1, known_length(arguments))


@methods.function("write", args=[OpenFile, Arguments])
def file_write(w_file, arguments):
    # type: (W_File, List[W_Root]) -> W_Root
    return _write(w_file, arguments, 2, known_length(arguments))


@jit.look_inside_iff(lambda w_file, arguments, first, last: is_short_constant(last))
def _write(w_file, arguments, first, last):
    # type: (W_File, List[W_Root], int, int) -> W_Root
    code = 0
    for position in range(first, last + 1):
        text = check_text(arguments, position)
        if code == 0:
            code = _write_text(w_file, text)
    return w_true if code == 0 else failure(code)


@jit.dont_look_inside
def _write_text(w_file, text):
    # type: (W_File, str) -> int
    return stdio.write(w_file.stream(), text)


@library.function("flush", args=[], stack_use=LEAF)
def io_flush(runtime):
    # type: (Runtime) -> W_Root
    return file_flush(_still_open(runtime.state(Files).w_output, "output"))


@methods.function("flush", args=[OpenFile])
@jit.dont_look_inside
def file_flush(w_file):
    # type: (W_File) -> W_Root
    return outcome(libc.fflush(w_file.stream()) == 0)


@library.function("read", args=[Arguments], stack_use=LEAF)
def io_read(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    return _read(_still_open(runtime.state(Files).w_input, "input"), arguments, 1)


@methods.function("read", args=[OpenFile, Arguments])
def file_read(w_file, arguments):
    # type: (W_File, List[W_Root]) -> W_Root
    return _read(w_file, arguments, 2)


@jit.dont_look_inside
def _read(w_file, arguments, first):
    # type: (W_File, List[W_Root], int) -> W_Root
    libc.clearerr(w_file.stream())
    count = len(arguments) - first + 1
    try:
        if count <= 0:
            return _read_line(w_file)
        if count == 1:
            return _read_format(w_file, arguments, first)
        results = [None] * count  # type: List[W_Root]
        for i in range(count):
            results[i] = _read_format(w_file, arguments, first + i)
            if results[i] is None:
                return pack(results[:i + 1])
        return pack(results)
    except OSError as error:
        return failure(error.errno)


def _read_format(w_file, arguments, position):
    # type: (W_File, List[W_Root], int) -> W_Root
    """nil if the file has nothing that fits."""
    w_format = argument(arguments, position)
    if isinstance(w_format, W_Number):
        return _read_count(w_file, check_integer(arguments, position))
    if not isinstance(w_format, W_String) or not w_format.text().startswith("*"):
        raise BadArgument(position, "invalid option")
    letter = w_format.text()[1] if w_format.length() > 1 else "\0"
    if letter == "l":
        return _read_line(w_file)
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


def _read_line(w_file):
    # type: (W_File) -> W_Root
    line = stdio.read_line(w_file.stream())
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


@library.function("lines", args=[optional(Text, None)], stack_use=LEAF)
@jit.dont_look_inside
def io_lines(runtime, path):
    # type: (Runtime, str) -> W_Root
    files = runtime.state(Files)
    if path is None:
        return file_lines(check_open_file([files.w_input], 1))
    return W_LineIterator(files.open_argument(path, "r"), True)


@methods.function("lines", args=[OpenFile])
def file_lines(w_file):
    # type: (W_File) -> W_Root
    return W_LineIterator(w_file, False)


def _seek_origin(arguments, position):
    # type: (List[W_Root], int) -> int
    return check_option(arguments, position, SEEK_ORIGINS, "cur")


@methods.function("seek", args=[OpenFile, _seek_origin, optional(Integer, 0)])
@jit.dont_look_inside
def file_seek(w_file, origin, offset):
    # type: (W_File, int, int) -> W_Root
    if libc.fseek(w_file.stream(), offset, origin) != 0:
        return failure(libc.errno())
    return wrap_int(intmask(libc.ftell(w_file.stream())))


def _buffer_mode(arguments, position):
    # type: (List[W_Root], int) -> int
    return check_option(arguments, position, BUFFER_MODES)


@methods.function("setvbuf", args=[OpenFile, _buffer_mode, optional(Integer, libc.BUFSIZ)])
@jit.dont_look_inside
def file_setvbuf(w_file, mode, size):
    # type: (W_File, int, int) -> W_Root
    return outcome(libc.setvbuf(w_file.stream(), None, mode, size) == 0)


def open_library(runtime):
    # type: (Runtime) -> None
    files = runtime.state(Files)
    runtime.w_registry.set_string(intern("FILE*"), files.w_metatable)
    files.set_defaults(files.wrap(libc.stdin(), STANDARD), files.wrap(libc.stdout(), STANDARD))
    w_io = library.open(runtime, files.w_environment)
    w_io.set_string(intern("stdin"), files.w_input)
    w_io.set_string(intern("stdout"), files.w_output)
    w_io.set_string(intern("stderr"), files.wrap(libc.stderr(), STANDARD))
