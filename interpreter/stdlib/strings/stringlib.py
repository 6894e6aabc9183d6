"""The `string` library."""
import sys
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import (
    W_String, intern, joined, w_empty, wrap_char, wrap_string)
from interpreter.objects.strings.text_search import NOT_FOUND, find_text
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, is_short_constant, is_true
from interpreter.stdlib.strings.formatting.parser import parse_format
from interpreter.stdlib.strings.patterns.captures import find_results, match_results
from interpreter.stdlib.strings.patterns.compiler import compile_pattern, is_plain
from interpreter.stdlib.strings.patterns.iterator import W_MatchIterator
from interpreter.stdlib.strings.patterns.matcher import search
from interpreter.stdlib.strings.patterns.substitution import substitute
from interpreter.stdlib.strings.repetition import repeated
from interpreter.stdlib.strings.substrings import end_index, start_index, substring
from interpreter.stdlib.support.arguments import (
    MAX_STACK_VALUES, Arguments, Int, Integer, String, Text, Value, argument, between_arguments,
    check_int, check_integer, optional)
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

MAX_UNROLLED_BYTES = 8

library = Library("string")


def open_library(runtime):
    # type: (Runtime) -> W_Table
    w_library = complete(library.open(runtime))
    w_metatable = runtime.new_namespace()
    w_metatable.set_string(intern("__index"), w_library)
    runtime.set_type_metatable(w_empty, w_metatable)
    return w_library


def complete(w_library):
    # type: (W_Table) -> W_Table
    w_library.set_string(intern("gfind"), w_library.get_string(intern("gmatch")))
    return w_library


@library.function("len", args=[String])
def string_len(w_string):
    # type: (W_String) -> W_Root
    return W_Int(w_string.length())


@library.function("sub", args=[Text, Integer, optional(Integer, -1)])
def string_sub(text, first, last):
    # type: (str, int, int) -> W_Root
    if first == last and 0 < first <= len(text):
        return wrap_char(text[first - 1])
    start = start_index(first, len(text))
    end = end_index(last, len(text))
    return substring(text, start, end) if start < end else w_empty


@library.function("byte", args=[Text, optional(Integer, 1), Arguments])
def string_byte(text, first, arguments):
    # type: (str, int, List[W_Root]) -> W_Root
    last = first if argument(arguments, 3) is None else check_integer(arguments, 3)
    if first == last and 0 < first <= len(text):
        return W_Int(ord(text[first - 1]))
    start = start_index(first, len(text))
    end = end_index(last, len(text))
    if start >= end:
        return NO_VALUES
    count = end - start
    if count == 1:
        return W_Int(ord(text[start]))
    if count + len(arguments) > MAX_STACK_VALUES:
        raise LibraryError("stack overflow (string slice too long)")
    if count <= MAX_UNROLLED_BYTES:
        count = jit.promote(count)
    return W_Values(_byte_values(text, start, count))


@jit.look_inside_iff(lambda text, start, count: is_short_constant(count))
def _byte_values(text, start, count):
    # type: (str, int, int) -> List[W_Root]
    codes = [None] * count  # type: List[W_Root]
    for offset in range(count):
        codes[offset] = W_Int(ord(text[start + offset]))
    return codes


@library.function("char", args=[Arguments])
def string_char(arguments):
    # type: (List[W_Root]) -> W_Root
    if len(arguments) == 1:
        return wrap_char(_check_character(arguments, 1))
    return wrap_string(_characters(arguments))


@jit.look_inside_iff(lambda arguments: is_short_constant(len(arguments)))
def _characters(arguments):
    # type: (List[W_Root]) -> str
    output = StringBuilder(len(arguments))
    for index in range(len(arguments)):
        between_arguments()
        output.append(_check_character(arguments, index + 1))
    return output.build()


def _check_character(arguments, position):
    # type: (List[W_Root], int) -> str
    code = check_int(arguments, position)
    if not 0 <= code <= 255:
        raise BadArgument(position, "invalid value")
    return chr(code)


@library.function("lower", args=[Text])
def string_lower(text):
    # type: (str) -> W_Root
    return wrap_string(text.lower())


@library.function("upper", args=[Text])
def string_upper(text):
    # type: (str) -> W_Root
    return wrap_string(text.upper())


@library.function("reverse", args=[Text])
def string_reverse(text):
    # type: (str) -> W_Root
    return wrap_string(_reversed(text))


@jit.elidable
def _reversed(text):
    # type: (str) -> str
    output = StringBuilder(len(text))
    for index in range(len(text) - 1, -1, -1):
        output.append(text[index])
    return output.build()


@library.function("rep", args=[Text, Int, Value])
def string_rep(text, count, w_separator):
    # type: (str, int, W_Root) -> W_Root
    """The separator is LuaJIT's. Lua 5.1 programs pass stray numbers there, as in rep(s:find())."""
    if isinstance(w_separator, W_String) and count > 1:
        return wrap_string(joined(text, repeated(joined(w_separator.text(), text), count - 1)))
    return wrap_string(repeated(text, count))


@library.function("format", args=[Text, Arguments])
def string_format(source, arguments):
    # type: (str, List[W_Root]) -> W_Root
    return wrap_string(parse_format(source).fill(arguments))


def _search_start(position, text):
    # type: (int, str) -> int
    return min(start_index(position, len(text)), len(text))


@library.function("find", args=[Text, Text, optional(Integer, 1), Value], stack_use=LEAF)
def string_find(runtime, text, source, position, w_plain):
    # type: (Runtime, str, str, int, W_Root) -> W_Root
    start = _search_start(position, text)
    if is_true(w_plain) or is_plain(source):
        found = find_text(text, source, start)
        if found == NOT_FOUND:
            return None
        return W_Values([W_Int(found + 1), W_Int(found + len(source))])
    pattern = compile_pattern(source, runtime.follows_luajit)
    return find_results(pattern, text) if search(pattern, text, start) else None


@library.function("match", args=[Text, Text, optional(Integer, 1)], stack_use=LEAF)
def string_match(runtime, text, source, position):
    # type: (Runtime, str, str, int) -> W_Root
    start = _search_start(position, text)
    pattern = compile_pattern(source, runtime.follows_luajit)
    return match_results(pattern, text) if search(pattern, text, start) else None


@library.function("gmatch", args=[Text, Text], stack_use=LEAF)
def string_gmatch(runtime, text, source):
    # type: (Runtime, str, str) -> W_Root
    return W_MatchIterator(text, source, runtime.follows_luajit)


@library.function("gsub", args=[String, Text, Value, optional(Int, sys.maxint)])
def string_gsub(runtime, w_text, source, w_replacement, limit):
    # type: (Runtime, W_String, str, W_Root, int) -> W_Root
    pattern = compile_pattern(source, runtime.follows_luajit)
    return substitute(runtime, w_text, pattern, w_replacement, limit)
