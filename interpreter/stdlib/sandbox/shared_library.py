"""The immutable library that all runs share. It is made from the declarations of the built-ins, so
nothing that the host has done to its own tables shows in it."""
from typing import List

from interpreter.objects.immutable import immutability
from interpreter.objects.strings.string import intern
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib import bitlib, coroutinelib, oslib
from interpreter.stdlib.base import baselib, collectorlib, iterators
from interpreter.stdlib.luajit import basics, maths
from interpreter.stdlib.maths import mathlib
from interpreter.stdlib.sandbox import own_functions, substitutes
from interpreter.stdlib.strings import stringlib
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.tables import table_levels, tablelib
from interpreter.stdlib.ujit import ujit_mathlib, ujit_stringlib, ujit_tablelib, ujitlib
from interpreter.vm import metatables
from interpreter.vm.confinement import Sandbox
from interpreter.vm.runtime import Runtime, RuntimeState

HARMLESS_BASE_FUNCTIONS = [
    "assert", "error", "pcall", "rawequal", "rawget", "rawset", "select", "tonumber", "tostring",
    "type", "unpack", "xpcall"]

_w_globals_name = intern("_G")


def _fill_with(w_table, library, names):
    # type: (W_Table, Library, List[str]) -> W_Table
    for w_name, builtin in library.members:
        if w_name.text() in names:
            w_table.set_string(w_name, builtin())
    return w_table


def _new_ujit(runtime):
    # type: (Runtime) -> W_Table
    w_ujit = _fill_with(runtime.new_namespace(), ujitlib.library, ["isimmutable", "usesfenv"])
    substitutes.ujit.fill(w_ujit)
    w_ujit.set_string(intern("math"), ujit_mathlib.new_table(runtime))
    w_ujit.set_string(intern("string"), ujit_stringlib.library.new_table(runtime))
    w_ujit.set_string(intern("table"), ujit_tablelib.library.new_table(runtime))
    return w_ujit


def _new_base(runtime, w_string):
    # type: (Runtime, W_Table) -> W_Table
    w_base = _fill_with(runtime.new_table(), baselib.library, HARMLESS_BASE_FUNCTIONS)
    iterators.fill(runtime, w_base)
    _fill_with(w_base, collectorlib.library, ["gcinfo"])
    substitutes.base.fill(w_base)
    w_math = mathlib.complete(mathlib.library.new_table(runtime))
    substitutes.math.fill(w_math)
    if runtime.follows_luajit:
        basics.base.fill(w_base)
        basics.string.fill(w_string)
        maths.library.fill(w_math)
    w_table = tablelib.library.new_table(runtime)
    table_levels.library.fill(w_table)
    w_coroutine = coroutinelib.library.new_table(runtime)
    substitutes.coroutine.fill(w_coroutine)
    w_os = _fill_with(runtime.new_namespace(), oslib.library, ["time", "clock", "date", "difftime"])
    w_base.set_string(intern("_VERSION"), intern(baselib.VERSION))
    w_base.set_string(intern("string"), w_string)
    w_base.set_string(intern("table"), w_table)
    w_base.set_string(intern("math"), w_math)
    w_base.set_string(intern("bit"), bitlib.library.new_table(runtime))
    w_base.set_string(intern("coroutine"), w_coroutine)
    w_base.set_string(intern("ujit"), _new_ujit(runtime))
    w_base.set_string(intern("os"), w_os)
    return w_base


class SharedLibrary(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.w_string = stringlib.complete(stringlib.library.new_table(runtime))
        self.w_base = _new_base(runtime, self.w_string)
        w_string_metatable = runtime.state(substitutes.StringMetatable).w_table
        immutability.make_immutable(self.w_base)
        # Last, so that an attempt that is interrupted leaves it writable for the next.
        w_string_metatable.set_string(metatables.INDEX, self.w_string)
        immutability.make_immutable(w_string_metatable)


def _copy_globals(w_source, w_globals):
    # type: (W_Table, W_Table) -> None
    position = traversal.next_position(w_source, 0)
    while position != traversal.END:
        w_key, w_value = traversal.pair_at(w_source, position)
        w_globals.set(w_key, w_value, False)
        position = traversal.next_position(w_source, position + 1)


def new_sandbox(runtime, w_extras):
    # type: (Runtime, W_Table) -> Sandbox
    shared = runtime.state(SharedLibrary)
    sandbox = Sandbox(runtime.new_namespace(), shared.w_string)
    _copy_globals(shared.w_base, sandbox.w_globals)
    own_functions.fill(sandbox)
    sandbox.w_globals.set_string(_w_globals_name, sandbox.w_globals)
    if w_extras is not None:
        _copy_globals(w_extras, sandbox.w_globals)
    return sandbox
