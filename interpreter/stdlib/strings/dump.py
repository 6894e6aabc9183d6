"""`string.dump`. A dump holds source text, so no bytecode needs verifying and dumps outlive
changes to the compiler.
"""
from rpython.rlib import jit

from interpreter.bytecode.prototype import Prototype
from interpreter.compiler.chunk import compile_chunk
from interpreter.compiler.dialect import Dialect
from interpreter.compiler.errors import BadDump
from interpreter.compiler.excerpts import excerpt_of
from interpreter.compiler.translation.instructions import ForeignSource
from interpreter.compiler.translation.translating import is_foreign, translate_chunk
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.stdlib.strings import dump_format
from interpreter.stdlib.support.arguments import Function
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("string")


def compile_dump(data, chunk_name, dialect):
    # type: (str, str, Dialect) -> Prototype
    """Raises BadDump or CompileError."""
    if is_foreign(data):
        return translate_chunk(data, chunk_name, dialect.follows_luajit)
    reader = dump_format.Reader(data)
    if reader.version == 1:
        ordinal, chunk_name, text = reader.version_1()
        return _find_prototype(compile_chunk(text, chunk_name, dialect), ordinal)
    excerpt = reader.version_2() if reader.version == 2 else reader.version_3()
    return excerpt.compile(dialect)


def _find_prototype(chunk, ordinal):
    # type: (Prototype, int) -> Prototype
    pending = [chunk]
    while pending:
        prototype = pending.pop()
        if prototype.extent.ordinal == ordinal:
            return prototype
        for child in prototype.children:
            pending.append(child)
    raise BadDump("bad function number")


def dump_of(prototype):
    # type: (Prototype) -> str
    """None if it is too large. A translated function has no text, and keeps its own format."""
    source = prototype.source
    if isinstance(source, ForeignSource):
        return source.chunk_of(prototype.extent)
    return dump_format.encode(excerpt_of(prototype))


@library.function("dump", args=[Function])
@jit.dont_look_inside
def string_dump(w_function):
    # type: (W_Function) -> W_Root
    if isinstance(w_function, W_LuaFunction):
        data = dump_of(w_function.code.prototype)
        if data is not None:
            return wrap_string(data)
    raise LibraryError("unable to dump given function")


def open_library(runtime):
    # type: (Runtime) -> None
    """The string library must be open already."""
    w_string = runtime.w_loaded.get_string(intern(library.name))
    assert isinstance(w_string, W_Table)
    library.fill(w_string)
