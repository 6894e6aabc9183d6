"""The `package` library, `require` and `module`."""
import platform
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import replace

from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_Function, W_LuaFunction, W_Userdata
from interpreter.objects.strings.string import W_String, intern, wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root, W_Values, is_true, w_true
from interpreter.stdlib.base.loading import LoadError, load_binary, load_file
from interpreter.stdlib.files import stdio
from interpreter.stdlib.modules.native_modules import (
    NO_SYMBOL, NativeLoadError, load_c_function, read_array, share_symbols)
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import Name, Rest, Table, Text, optional
from interpreter.stdlib.support.library import Library, builtin_class
from interpreter.stdlib.support.preloading import Preloads
from interpreter.vm.calls.calls import call, call_one
from interpreter.vm.calls.stack import function_at
from interpreter.vm.instructions.indexing import index, set_index
from interpreter.vm.metatables import set_metatable
from interpreter.vm.runtime import Runtime, RuntimeState

library = Library("package")
global_functions = Library("_G")

DEFAULT_PATH = ";".join(["./?.lua"] + [
    "%s/lua/5.1/%s" % (folder, template)
    for folder in ["/usr/local/share", "/usr/local/lib", "/usr/share"]
    for template in ["?.lua", "?/init.lua"]])
DEFAULT_CPATH = ";".join([
    "./?.so", "/usr/local/lib/lua/5.1/?.so",
    "/usr/lib/%s-linux-gnu/lua/5.1/?.so" % platform.machine(),
    "/usr/lib/lua/5.1/?.so", "/usr/local/lib/lua/5.1/loadall.so"])
EMBEDDED_PREFIX = "luaJIT_BC_"
CONFIG = "/\n;\n?\n!\n-"


class Packages(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_package = None  # type: W_Table
        # Stands in `package.loaded` for a module that is being loaded, or that failed.
        self.w_loading = W_Userdata(None, runtime.w_globals)


class NotFound(Exception):
    def __init__(self, attempts):
        # type: (str) -> None
        self.attempts = attempts


def _package_field(runtime, name):
    # type: (Runtime, str) -> W_Root
    return index(runtime, runtime.state(Packages).w_package, intern(name))


def _is_readable(path):
    # type: (str) -> bool
    try:
        libc.fclose(stdio.open_stream(libc.fopen, path, "r"))
    except OSError:
        return False
    return True


def _search(name, templates):
    # type: (str, str) -> str
    attempts = []
    for template in before_zero_byte(templates).split(";"):
        if template:
            path = replace(template, "?", name)
            if _is_readable(path):
                return path
            attempts.append("\n\tno file '%s'" % path)
    raise NotFound("".join(attempts))


def _find_module(runtime, name, path_field):
    # type: (Runtime, str, str) -> str
    templates = to_text(_package_field(runtime, path_field))
    if templates is None:
        raise LibraryError("'package.%s' must be a string" % path_field)
    return _search(replace(name, ".", "/"), templates)


def _broken_module(name, path, reason):
    # type: (str, str, str) -> LibraryError
    return LibraryError("error loading module '%s' from file '%s':\n\t%s" % (name, path, reason))


def _symbol(prefix, name):
    # type: (str, str) -> str
    start = name.find("-") + 1
    assert start >= 0
    return prefix + replace(name[start:], ".", "_")


def _embedded_module(runtime, name, path):
    # type: (Runtime, str, str) -> W_Root
    """One that is linked into a library, or without a path into the program. None if there is none.
    """
    symbol = _symbol(EMBEDDED_PREFIX, name)
    data = read_array(runtime, path, symbol)
    try:
        return None if data is None else load_binary(runtime, data, name)
    except LoadError as error:
        raise LibraryError(
            "error loading module '%s' from symbol '%s':\n\t%s" % (name, symbol, error.message))


def _library_module(runtime, name, path):
    # type: (Runtime, str, str) -> W_Root
    try:
        return load_c_function(runtime, path, _symbol("luaopen_", name))
    except NativeLoadError as error:
        w_opener = _embedded_module(runtime, name, path) if error.stage == NO_SYMBOL else None
        if w_opener is None:
            raise error
        return w_opener


@jit.dont_look_inside
def preload_loader(runtime, name):
    # type: (Runtime, str) -> W_Root
    w_preload = _package_field(runtime, "preload")
    if not isinstance(w_preload, W_Table):
        raise LibraryError("'package.preload' must be a table")
    w_opener = index(runtime, w_preload, intern(name))
    if w_opener is None:
        w_opener = _embedded_module(runtime, name, None)
    if w_opener is None:
        return wrap_string("\n\tno field package.preload['%s']" % name)
    return w_opener


@jit.dont_look_inside
def lua_loader(runtime, name):
    # type: (Runtime, str) -> W_Root
    try:
        path = _find_module(runtime, name, "path")
    except NotFound as missing:
        return wrap_string(missing.attempts)
    try:
        return load_file(runtime, path)
    except LoadError as error:
        raise _broken_module(name, path, error.message)


@jit.dont_look_inside
def c_loader(runtime, name):
    # type: (Runtime, str) -> W_Root
    try:
        path = _find_module(runtime, name, "cpath")
    except NotFound as missing:
        return wrap_string(missing.attempts)
    try:
        return _library_module(runtime, name, path)
    except NativeLoadError as error:
        raise _broken_module(name, path, error.message)


@jit.dont_look_inside
def c_root_loader(runtime, name):
    # type: (Runtime, str) -> W_Root
    """Looks for `a.b.c` in the library of `a`."""
    end = name.find(".")
    if end < 0:
        return NO_VALUES
    try:
        path = _find_module(runtime, name[:end], "cpath")
    except NotFound as missing:
        return wrap_string(missing.attempts)
    try:
        return _library_module(runtime, name, path)
    except NativeLoadError as error:
        if error.stage != NO_SYMBOL:
            raise _broken_module(name, path, error.message)
        return wrap_string("\n\tno module '%s' in file '%s'" % (name, path))


LOADERS = [builtin_class(loader, [Name])
           for loader in [preload_loader, lua_loader, c_loader, c_root_loader]]


@global_functions.function("require", args=[Name])
@jit.dont_look_inside
def require(runtime, name):
    # type: (Runtime, str) -> W_Root
    w_name = intern(name)
    w_loading = runtime.state(Packages).w_loading
    w_module = index(runtime, runtime.w_loaded, w_name)
    if w_module is w_loading:
        raise LibraryError("loop or previous error loading module '%s'" % name)
    if is_true(w_module):
        return w_module
    w_opener = _find_opener(runtime, w_name)
    set_index(runtime, runtime.w_loaded, w_name, w_loading)
    w_module = call_one(runtime, w_opener, [w_name])
    if w_module is not None:
        set_index(runtime, runtime.w_loaded, w_name, w_module)
    w_module = index(runtime, runtime.w_loaded, w_name)
    if w_module is w_loading:
        w_module = w_true
        set_index(runtime, runtime.w_loaded, w_name, w_module)
    return w_module


def _find_opener(runtime, w_name):
    # type: (Runtime, W_String) -> W_Function
    w_loaders = _package_field(runtime, "loaders")
    if not isinstance(w_loaders, W_Table):
        raise LibraryError("'package.loaders' must be a table")
    attempts = ""
    position = 1
    while w_loaders.get_int(position) is not None:
        w_found = call_one(runtime, w_loaders.get_int(position), [w_name])
        if isinstance(w_found, W_Function):
            return w_found
        attempt = to_text(w_found)
        if attempt is not None:
            attempts += attempt
        position += 1
    raise LibraryError("module '%s' not found:%s" % (w_name.text(), attempts))


def find_table(runtime, w_table, dotted_name):
    # type: (Runtime, W_Table, str) -> W_Table
    """Makes the tables that are missing on the way. None if another value is in the way."""
    for part in dotted_name.split("."):
        w_part = intern(part)
        w_child = w_table.get_string(w_part)
        if w_child is None:
            w_child = runtime.new_namespace()
            set_index(runtime, w_table, w_part, w_child)
        if not isinstance(w_child, W_Table):
            return None
        w_table = w_child
    return w_table


@global_functions.function("module", args=[Name, Rest])
@jit.dont_look_inside
def module(runtime, name, options):
    # type: (Runtime, str, List[W_Root]) -> W_Root
    w_module = _module_table(runtime, name)
    if index(runtime, w_module, intern("_NAME")) is None:
        package_end = name.rfind(".") + 1
        assert package_end >= 0
        set_index(runtime, w_module, intern("_M"), w_module)
        set_index(runtime, w_module, intern("_NAME"), intern(name))
        set_index(runtime, w_module, intern("_PACKAGE"), intern(name[:package_end]))
    w_caller = function_at(runtime, 1)
    if not isinstance(w_caller, W_LuaFunction):
        raise LibraryError("'module' not called from a Lua function")
    w_caller.set_environment(w_module)
    for w_option in options:
        call(runtime, w_option, [w_module])
    return NO_VALUES


def _module_table(runtime, name):
    # type: (Runtime, str) -> W_Table
    w_loaded = index(runtime, runtime.w_loaded, intern(name))
    if isinstance(w_loaded, W_Table):
        return w_loaded
    w_module = find_table(runtime, runtime.w_globals, name)
    if w_module is None:
        raise LibraryError("name conflict for module '%s'" % name)
    set_index(runtime, runtime.w_loaded, intern(name), w_module)
    return w_module


@library.function("seeall", args=[Table])
@jit.dont_look_inside
def seeall(runtime, w_module):
    # type: (Runtime, W_Table) -> W_Root
    if w_module.w_metatable is None:
        w_metatable = runtime.new_table()
        w_metatable.set_string(intern("__index"), runtime.w_globals)
        set_metatable(runtime, w_module, w_metatable)
    else:
        set_index(runtime, w_module.w_metatable, intern("__index"), runtime.w_globals)
    return NO_VALUES


@library.function("loadlib", args=[Name, Name])
@jit.dont_look_inside
def loadlib(runtime, path, symbol):
    # type: (Runtime, str, str) -> W_Root
    try:
        if symbol == "*" and runtime.follows_luajit:
            share_symbols(runtime, path)
            return w_true
        return load_c_function(runtime, path, symbol)
    except NativeLoadError as error:
        return W_Values([None, wrap_string(error.message), wrap_string(error.stage)])


@library.function("searchpath", args=[Name, Text, optional(Name, "."), optional(Name, "/")])
@jit.dont_look_inside
def searchpath(runtime, name, templates, separator, replacement):
    # type: (Runtime, str, str, str, str) -> W_Root
    if separator:
        name = replace(name, separator, replacement)
    try:
        return wrap_string(_search(name, templates))
    except NotFound as missing:
        # Without the first line break, as the versions that Lua 5.1 libraries bring along have it.
        attempts = missing.attempts if runtime.follows_luajit else missing.attempts[1:]
        return W_Values([None, wrap_string(attempts)])


def _initial_path(variable, default):
    # type: (str, str) -> W_String
    path = libc.getenv(variable)
    return wrap_string(default if path is None else replace(path, ";;", ";%s;" % default))


def open_library(runtime):
    # type: (Runtime) -> None
    w_package = library.open(runtime)
    w_loaders = runtime.new_table()
    for i, loader in enumerate(LOADERS):
        w_loader = loader()
        w_loader.set_environment(w_package)
        w_loaders.set_int(i + 1, w_loader)
    w_package.set_string(intern("loaders"), w_loaders)
    w_package.set_string(intern("path"), _initial_path("LUA_PATH", DEFAULT_PATH))
    w_package.set_string(intern("cpath"), _initial_path("LUA_CPATH", DEFAULT_CPATH))
    w_package.set_string(intern("config"), wrap_string(CONFIG))
    w_package.set_string(intern("loaded"), runtime.w_loaded)
    w_package.set_string(intern("preload"), runtime.state(Preloads).w_openers)
    runtime.state(Packages).w_package = w_package
    global_functions.fill(runtime.w_globals, w_package)
