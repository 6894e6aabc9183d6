"""LuaJIT's `ffi`. Nothing of it is made until it is first required."""
from typing import List

from rpython.rlib import jit

from interpreter.ffi import operations  # noqa: F401 (it installs itself)
from interpreter.ffi.calls import callbacks, entering, libraries, native
from interpreter.ffi.data import creation, metatypes, raw
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.data.values import W_Located, W_Pointer, W_Typed, W_VariableSized, wrap_type
from interpreter.ffi.types.compatibility import is_instance, referent
from interpreter.ffi.types.model import BitField, Constant, Record, Reference, size_with
from interpreter.ffi.types.primitives import ANY_POINTER, IS_ARM, VOID_POINTER
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import LEAF, W_Builtin
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, intern, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, is_true, wrap_bool
from interpreter.process.linking import linker
from interpreter.stdlib.foreign.type_arguments import (
    Declarations, check_ctype, check_pointer, check_word, type_parameters)
from interpreter.stdlib.support.arguments import (
    Arguments, Function, Given, Name, Text, Value, argument, check_any, check_table, check_text,
    wrong_type)
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.support.preloading import Preloads
from interpreter.vm import metatables
from interpreter.vm.runtime import Runtime, RuntimeState

library = Library("ffi")
_library_metamethods = Library("")
_callback_methods = Library("")

ABI_FEATURES = ["64bit", "le", "fpu", "hardfp", "gc64"]


# Declarations and libraries

@library.function("cdef", args=[Text, Arguments], stack_use=LEAF)
def ffi_cdef(runtime, text, arguments):
    # type: (Runtime, str, List[W_Root]) -> W_Root
    runtime.state(Declarations).parse(text, type_parameters(arguments), False)
    return NO_VALUES


@library.function("load", args=[Name, Value])
def ffi_load(runtime, name, w_is_global):
    # type: (Runtime, str, W_Root) -> W_Root
    return _wrap_library(runtime, libraries.open_library(runtime, name, is_true(w_is_global)))


def _wrap_library(runtime, handle):
    # type: (Runtime, int) -> W_Root
    return libraries.W_Library(handle, runtime.state(Declarations).scope,
                               runtime.state(_Module).w_library_metatable, runtime.w_globals)


def _check_library(arguments, position):
    # type: (List[W_Root], int) -> libraries.W_Library
    w_value = argument(arguments, position)
    if not isinstance(w_value, libraries.W_Library):
        raise wrong_type(arguments, position, "library")
    return w_value


@_library_metamethods.function("__index", args=[_check_library, Text])
def library_index(w_library, name):
    # type: (libraries.W_Library, str) -> W_Root
    return w_library.get(name)


@_library_metamethods.function("__newindex", args=[_check_library, Text, Value], stack_use=LEAF)
def library_newindex(runtime, w_library, name, w_value):
    # type: (Runtime, libraries.W_Library, str, W_Root) -> W_Root
    try:
        w_library.put(runtime, name, w_value)
    except Mismatch as error:
        raise LibraryError(error.reason)
    return NO_VALUES


# Making cdata

@library.function("new", args=[Arguments], stack_use=LEAF)
def ffi_new(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    ctype = check_ctype(runtime, arguments)
    try:
        return creation.new(runtime, ctype, arguments)
    except Mismatch as error:
        raise error.as_bad_argument(2)


@library.function("typeof", args=[Arguments], stack_use=LEAF)
def ffi_typeof(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_text = argument(arguments, 1)
    if len(arguments) > 1 and isinstance(w_text, W_String):
        declarations = runtime.state(Declarations)
        return wrap_type(declarations.parse(w_text.text(), type_parameters(arguments), True))
    return wrap_type(check_ctype(runtime, arguments))


@library.function("cast", args=[Arguments], stack_use=LEAF)
def ffi_cast(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    ctype = check_ctype(runtime, arguments)
    try:
        w_result = creation.cast(runtime, ctype, check_any(arguments, 2))
    except Mismatch as error:
        raise error.as_bad_argument(2)
    if w_result is None:
        raise BadArgument(1, "invalid C type")
    return w_result


@library.function("metatype", args=[Arguments], stack_use=LEAF)
def ffi_metatype(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    ctype = check_ctype(runtime, arguments)
    w_metatable = check_table(arguments, 2)
    if not metatypes.may_have_metatable(ctype.plain):
        raise BadArgument(1, "invalid C type")
    if metatypes.metatable_of(runtime, ctype) is not None:
        raise LibraryError("cannot change a protected metatable")
    metatypes.set_metatable(runtime, ctype.plain, w_metatable)
    return wrap_type(ctype)


def _check_located(arguments, position):
    # type: (List[W_Root], int) -> W_Located
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Located):
        return w_value
    if isinstance(w_value, W_Typed):
        raise BadArgument(position, "invalid C type")
    raise wrong_type(arguments, position, "cdata")


@library.function("gc", args=[_check_located, Given], stack_use=LEAF)
def ffi_gc(runtime, w_cdata, w_finalizer):
    # type: (Runtime, W_Located, W_Root) -> W_Root
    metatypes.set_finalizer(runtime, w_cdata, w_finalizer)
    return w_cdata


# Queries

@library.function("sizeof", args=[Arguments], stack_use=LEAF)
def ffi_sizeof(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_cdata = argument(arguments, 1)
    if isinstance(w_cdata, W_VariableSized):
        return W_Int(w_cdata.size)
    plain = referent(check_ctype(runtime, arguments))
    size = plain.size()
    if plain.variable_item_size() >= 0:
        size = size_with(plain, check_word(arguments, 2))
    return None if size < 0 else W_Int(size)


@library.function("alignof", args=[Arguments], stack_use=LEAF)
def ffi_alignof(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    ctype = check_ctype(runtime, arguments)
    return W_Int((ctype.target if isinstance(ctype, Reference) else ctype).alignment())


@library.function("offsetof", args=[Arguments], stack_use=LEAF)
def ffi_offsetof(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    record = referent(check_ctype(runtime, arguments))
    name = check_text(arguments, 2)
    member = record.layout.find(name) if isinstance(record, Record) else None
    if member is None or isinstance(member, Constant):
        return NO_VALUES
    if not isinstance(member, BitField):
        return W_Int(member.offset)
    return W_Values([W_Int(member.offset), W_Int(member.shift), W_Int(member.bits)])


@library.function("istype", args=[Arguments], stack_use=LEAF)
def ffi_istype(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    ctype = check_ctype(runtime, arguments)
    w_value = check_any(arguments, 2)
    return wrap_bool(isinstance(w_value, W_Typed) and is_instance(ctype, w_value.known_type()))


@jit.elidable
def _has_feature(name):
    # type: (str) -> bool
    return name in ABI_FEATURES


@library.function("abi", args=[Text])
def ffi_abi(name):
    # type: (str) -> W_Root
    return wrap_bool(_has_feature(name))


@library.function("errno", args=[Arguments])
def ffi_errno(arguments):
    # type: (List[W_Root]) -> W_Root
    code = native.errno()
    if len(arguments) > 0:
        native.set_errno(check_word(arguments, 1))
    return W_Int(code)


# Bytes

def check_size(arguments, position):
    # type: (List[W_Root], int) -> int
    size = check_word(arguments, position)
    if size < 0:
        raise BadArgument(position, "negative size")
    return size


def check_not_null(w_pointer, position, size):
    # type: (W_Pointer, int, int) -> int
    if w_pointer.word == 0 and size != 0:
        raise BadArgument(position, "NULL pointer")
    return w_pointer.word


@library.function("string", args=[Arguments], stack_use=LEAF)
def ffi_string(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_source = check_pointer(runtime, arguments, 1, ANY_POINTER)
    if argument(arguments, 2) is None:
        size = raw.text_length(check_not_null(w_source, 1, 1))
    else:
        size = check_size(arguments, 2)
    return wrap_string(raw.text_at(check_not_null(w_source, 1, size), size, w_source.block))


@library.function("copy", args=[Arguments], stack_use=LEAF)
def ffi_copy(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_target = check_pointer(runtime, arguments, 1, VOID_POINTER)
    w_source = check_pointer(runtime, arguments, 2, ANY_POINTER)
    w_text = argument(arguments, 2)
    if isinstance(w_text, W_String) and argument(arguments, 3) is None:
        size = w_text.length() + 1
    else:
        size = check_size(arguments, 3)
    raw.copy(check_not_null(w_target, 1, size), check_not_null(w_source, 2, size), size)
    raw.keep(w_target.block)
    raw.keep(w_source.block)
    return NO_VALUES


@library.function("fill", args=[Arguments], stack_use=LEAF)
def ffi_fill(runtime, arguments):
    # type: (Runtime, List[W_Root]) -> W_Root
    w_target = check_pointer(runtime, arguments, 1, VOID_POINTER)
    size = check_size(arguments, 2)
    byte = 0 if argument(arguments, 3) is None else check_word(arguments, 3)
    raw.fill(check_not_null(w_target, 1, size), byte, size)
    raw.keep(w_target.block)
    return NO_VALUES


# Callbacks

@_callback_methods.function("set", args=[_check_located, Function], stack_use=LEAF)
def callback_set(runtime, w_callback, w_function):
    # type: (Runtime, W_Located, W_Root) -> W_Root
    if not callbacks.redirect(runtime, w_callback.start(), w_function):
        raise LibraryError("bad callback")
    return NO_VALUES


@_callback_methods.function("free", args=[_check_located], stack_use=LEAF)
def callback_free(runtime, w_callback):
    # type: (Runtime, W_Located) -> W_Root
    return callback_set(runtime, w_callback, None)


# The module

class _Module(RuntimeState):
    _immutable_fields_ = ["w_library_metatable"]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_library_metatable = _library_metamethods.new_table(runtime)
        self.w_ffi = None  # type: W_Table


@jit.dont_look_inside
def open_library(runtime):
    # type: (Runtime) -> W_Table
    module = runtime.state(_Module)
    if module.w_ffi is None:
        runtime.admit_cdata()
        entering.start()
        w_of_callbacks = runtime.new_namespace()
        w_of_callbacks.set_string(metatables.INDEX, _callback_methods.new_table(runtime))
        runtime.state(metatypes.Metatypes).w_of_callbacks = w_of_callbacks
        w_ffi = library.new_table(runtime)
        w_ffi.set_string(intern("C"), _wrap_library(runtime, linker.WHOLE_PROCESS))
        w_ffi.set_string(intern("os"), intern("Linux"))
        w_ffi.set_string(intern("arch"), intern("arm64" if IS_ARM else "x64"))
        module.w_ffi = w_ffi
    return module.w_ffi


class _W_Opener(W_Builtin):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        return open_library(runtime)


def offer(runtime):
    # type: (Runtime) -> None
    runtime.state(Preloads).w_openers.set_string(intern(library.name), _W_Opener())
