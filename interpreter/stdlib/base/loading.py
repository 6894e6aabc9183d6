"""Turns text, files and dumps into functions: `load`, `loadstring`, `loadfile` and `dofile`."""
from typing import List, Tuple

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.bytecode.prototype import ANY_CDATA, CDATA_AFTER_FFI, NO_CDATA, Prototype
from interpreter.compiler.chunk import compile_chunk, prepare_file_text
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.errors import BadDump, CompileError
from interpreter.compiler.prefixes import has_final_error
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import YIELDABLE, W_Function, W_LuaFunction
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, W_Values
from interpreter.stdlib.files import stdio
from interpreter.stdlib.strings import dump, dump_format
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import Arguments, Text, argument, check_function, optional
from interpreter.stdlib.support.library import Library
from interpreter.vm.calls.calls import call
from interpreter.vm.calls.protection import call_protected_for_one
from interpreter.vm.calls.stack import entry_at
from interpreter.vm.calls.unwinding import position_prefix
from interpreter.vm.code import new_function
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime

library = Library("_G")

# The values of LUA_ERRSYNTAX and LUA_ERRFILE.
SYNTAX_ERROR = 3
FILE_ERROR = 6

ANY_MODE = "bt"
# Only text, and none of the literals of the FFI.
SANDBOX_MODE = "t, confined"
# By this factor a reader's text grows between checks, which keeps their cost linear.
SYNTAX_CHECK_SPACING = 16


class LoadError(Exception):
    def __init__(self, message, status=SYNTAX_ERROR):
        # type: (str, int) -> None
        self.message = message
        self.status = status


@jit.dont_look_inside
def load_text(runtime, text, chunk_name, mode=ANY_MODE, w_environment=None):
    # type: (Runtime, str, str, str, W_Table) -> W_LuaFunction
    is_binary = text.startswith(dump_format.MARK)
    if ("b" if is_binary else "t") not in mode:
        raise LoadError("attempt to load chunk with wrong mode")
    chunk_name = before_zero_byte(chunk_name)
    dialect = Dialect(runtime.follows_luajit, _literals_of(runtime, mode),
                      may_pack_data=not runtime.is_hooked)
    try:
        if is_binary:
            prototype = _compile_dump(text, chunk_name, dialect)
        else:
            prototype = compile_chunk(text, chunk_name, dialect)
    except CompileError as error:
        raise LoadError(error.message)
    if w_environment is None:
        w_environment = runtime.w_globals
    return new_function(runtime, prototype, w_environment)


def load_binary(runtime, data, chunk_name):
    # type: (Runtime, str, str) -> W_LuaFunction
    if not data.startswith(dump_format.MARK):
        raise LoadError("%s: bad header in precompiled chunk" % chunk_name)
    return load_text(runtime, data, chunk_name)


def _literals_of(runtime, mode):
    # type: (Runtime, str) -> int
    if mode == SANDBOX_MODE:
        return NO_CDATA
    return ANY_CDATA if runtime.follows_luajit or runtime.has_cdata else CDATA_AFTER_FFI


def _compile_dump(data, chunk_name, dialect):
    # type: (str, str, Dialect) -> Prototype
    try:
        return dump.compile_dump(data, chunk_name, dialect)
    except BadDump as error:
        if chunk_name.startswith("@") or chunk_name.startswith("="):
            chunk_name = chunk_name[1:]
        elif chunk_name.startswith(dump_format.MARK):
            chunk_name = "binary string"
        raise LoadError("%s: %s in precompiled chunk" % (chunk_name, error.reason))


@jit.dont_look_inside
def load_file(runtime, path, mode=ANY_MODE, w_environment=None):
    # type: (Runtime, str, str, W_Table) -> W_LuaFunction
    """A path of None stands for standard input."""
    text, chunk_name = read_source(path)
    return load_text(runtime, text, chunk_name, mode, w_environment)


def read_source(path):
    # type: (str) -> Tuple[str, str]
    """The text and the chunk name."""
    if path is None:
        return prepare_file_text(_read_stream(libc.stdin(), "stdin")), "=stdin"
    path = before_zero_byte(path)
    return prepare_file_text(_read_file(path)), "@" + path


def _read_file(path):
    # type: (str) -> str
    try:
        stream = stdio.open_stream(libc.fopen, path, "r")
    except OSError as error:
        raise LoadError("cannot open %s: %s" % (path, libc.strerror(error.errno)), FILE_ERROR)
    try:
        return _read_stream(stream, path)
    finally:
        libc.fclose(stream)


def _read_stream(stream, name):
    # type: (libc.Stream, str) -> str
    try:
        return stdio.read_bytes(stream, stdio.EVERYTHING)
    except OSError as error:
        raise LoadError("cannot read %s: %s" % (name, libc.strerror(error.errno)), FILE_ERROR)


def _mode(arguments, position):
    # type: (List[W_Root], int) -> str
    """Lua 5.1 ignores extra arguments, so a mode or an environment of another type is no error."""
    w_mode = argument(arguments, position)
    return w_mode.text() if isinstance(w_mode, W_String) else ANY_MODE


def _environment(arguments, position):
    # type: (List[W_Root], int) -> W_Table
    w_environment = argument(arguments, position)
    return w_environment if isinstance(w_environment, W_Table) else None


OptionalText = optional(Text, None)
LOAD_ARGUMENTS = [Arguments, OptionalText, _mode, _environment]


def _refusal(error):
    # type: (LoadError) -> W_Root
    return W_Values([None, wrap_string(error.message)])


@library.function("loadstring", args=[Text, OptionalText, _mode, _environment])
@jit.dont_look_inside
def loadstring(runtime, text, chunk_name, mode, w_environment):
    # type: (Runtime, str, str, str, W_Table) -> W_Root
    try:
        return load_text(runtime, text, text if chunk_name is None else chunk_name, mode,
                         w_environment)
    except LoadError as error:
        return _refusal(error)


@library.function("load", args=LOAD_ARGUMENTS)
@jit.dont_look_inside
def load(runtime, arguments, chunk_name, mode, w_environment):
    # type: (Runtime, List[W_Root], str, str, W_Table) -> W_Root
    w_source = argument(arguments, 1)
    if isinstance(w_source, W_String):
        return loadstring(runtime, w_source.text(), chunk_name, mode, w_environment)
    w_reader = check_function(arguments, 1)
    if chunk_name is None:
        chunk_name = "=(load)"
    try:
        text = _collect_pieces(runtime, w_reader, chunk_name)
    except LuaError as error:
        return W_Values([None, error.w_value])
    if text is None:
        message = _caller_position(runtime) + "reader function must return a string"
        return _refusal(LoadError(message))
    return loadstring(runtime, text, chunk_name, mode, w_environment)


def _caller_position(runtime):
    # type: (Runtime) -> str
    caller = entry_at(runtime, runtime.thread, 1)
    if isinstance(caller, Frame):
        return position_prefix(caller.w_function.code.prototype, caller.pc)
    return ""


def _collect_pieces(runtime, w_reader, chunk_name):
    # type: (Runtime, W_Function, str) -> str
    """None if a piece is not a string. It stops early at text that cannot compile."""
    text = StringBuilder()
    next_check = 0
    while True:
        check_interrupt()
        w_piece = call_protected_for_one(runtime, w_reader, [])
        piece = "" if w_piece is None else to_text(w_piece)
        if piece is None:
            return None
        if not piece:
            return text.build()
        is_first = text.getlength() == 0
        text.append(piece)
        if not is_first and text.getlength() >= next_check:
            prefix = text.build()
            if not prefix.startswith(dump_format.MARK) and has_final_error(
                    prefix, chunk_name, runtime.follows_luajit):
                return prefix
            next_check = len(prefix) * SYNTAX_CHECK_SPACING


@library.function("loadfile", args=[OptionalText, _mode, _environment])
@jit.dont_look_inside
def loadfile(runtime, path, mode, w_environment):
    # type: (Runtime, str, str, W_Table) -> W_Root
    try:
        return load_file(runtime, path, mode, w_environment)
    except LoadError as error:
        return _refusal(error)


@library.function("dofile", args=[OptionalText], stack_use=YIELDABLE)
@jit.dont_look_inside
def dofile(runtime, path):
    # type: (Runtime, str) -> W_Root
    try:
        w_chunk = load_file(runtime, path)
    except LoadError as error:
        raise LuaError(wrap_string(error.message))
    return call(runtime, w_chunk, [])


def open_library(runtime):
    # type: (Runtime) -> None
    library.fill(runtime.w_globals)
