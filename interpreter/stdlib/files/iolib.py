"""The `io` library and the methods of files."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects.coercion import to_text
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.numbers import wrap_int
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.values import (
    NO_VALUES, W_Root, W_Values, is_short_constant, known_length, w_true)
from interpreter.stdlib.files import stdio
from interpreter.stdlib.files.files import PIPE, REGULAR, STANDARD, OpenFiles, W_File, new_block
from interpreter.stdlib.files.foreign_files import W_ForeignFile, as_file
from interpreter.stdlib.files.reading import new_iterator, read
from interpreter.stdlib.strings.buffers.buffer import check_text_or_buffer
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import (
    Arguments, Given, Integer, Text, argument, optional, wrong_type)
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
        # A state may get the functions from its data state, and never open the library.
        self.w_input = self.wrap(libc.stdin(), STANDARD)
        self.w_output = self.wrap(libc.stdout(), STANDARD)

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
    return _write(runtime, w_file, arguments, 1, known_length(arguments))


@methods.function("write", args=[OpenFile, Arguments], stack_use=LEAF)
def file_write(runtime, w_file, arguments):
    # type: (Runtime, W_File, List[W_Root]) -> W_Root
    return _write(runtime, w_file, arguments, 2, known_length(arguments))


@jit.look_inside_iff(lambda runtime, w_file, arguments, first, last: is_short_constant(last))
def _write(runtime, w_file, arguments, first, last):
    # type: (Runtime, W_File, List[W_Root], int, int) -> W_Root
    code = 0
    for position in range(first, last + 1):
        text = runtime.text_of(argument(arguments, position))
        if text is None:
            text = check_text_or_buffer(arguments, position)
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
    w_file = _still_open(runtime.state(Files).w_input, "input")
    return read(w_file, arguments, 1, runtime.follows_luajit)


@methods.function("read", args=[OpenFile, Arguments], stack_use=LEAF)
def file_read(runtime, w_file, arguments):
    # type: (Runtime, W_File, List[W_Root]) -> W_Root
    return read(w_file, arguments, 2, runtime.follows_luajit)


@library.function("lines", args=[optional(Text, None), Arguments], stack_use=LEAF)
@jit.dont_look_inside
def io_lines(runtime, path, arguments):
    # type: (Runtime, str, List[W_Root]) -> W_Root
    files = runtime.state(Files)
    if path is None:
        return file_lines(runtime, check_open_file([files.w_input], 1), arguments)
    return new_iterator(runtime, files.open_argument(path, "r"), True, arguments)


@methods.function("lines", args=[OpenFile, Arguments], stack_use=LEAF)
def file_lines(runtime, w_file, arguments):
    # type: (Runtime, W_File, List[W_Root]) -> W_Root
    return new_iterator(runtime, w_file, False, arguments)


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
