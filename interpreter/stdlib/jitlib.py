"""`require "jit"`. It is not a global, since libraries take that as a promise of LuaJIT's FFI."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import intern
from interpreter.objects.values import NO_VALUES, W_Root, values_from, w_true, wrap_bool
from interpreter.stdlib import profilerlib
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import Arguments, Function, Value, check_text
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime
from jit import code_memory, tuning
from jit.parameters import policy, set_enabled
from jit.reporting.journal import totals
from jit.specialize import preparing

VERSION = "frostlua 0.1.0"

library = Library("jit")
opt_library = Library("jit.opt")


def _names_function(w_scope):
    # type: (W_Root) -> bool
    """LuaJIT takes a function, or true for the caller. Here only the whole JIT has a switch."""
    if w_scope is not None and w_scope is not w_true and not isinstance(w_scope, W_Function):
        raise BadArgument(1, "function or true expected")
    return w_scope is not None


@library.function("on", args=[Value])
@jit.dont_look_inside
def on(w_scope):
    # type: (W_Root) -> W_Root
    if not _names_function(w_scope):
        set_enabled(True)
    return NO_VALUES


@library.function("off", args=[Value])
@jit.dont_look_inside
def off(runtime, w_scope):
    # type: (Runtime, W_Root) -> W_Root
    if not _names_function(w_scope):
        set_enabled(False)
        runtime.invalidate_traces()
    return NO_VALUES


@library.function("flush", args=[])
@jit.dont_look_inside
def flush(runtime):
    # type: (Runtime) -> W_Root
    runtime.invalidate_traces()
    return NO_VALUES


@library.function("prepare", args=[Function, Arguments])
@jit.dont_look_inside
def prepare(w_function, arguments):
    # type: (W_Function, List[W_Root]) -> W_Root
    return wrap_bool(isinstance(w_function, W_LuaFunction) and
                     preparing.prepare(w_function, values_from(arguments, 1)))


@library.function("status", args=[])
def status():
    # type: () -> W_Root
    return wrap_bool(policy.has_jit and policy.enabled)


@library.function("stats", args=[])
@jit.dont_look_inside
def stats(runtime):
    # type: (Runtime) -> W_Root
    code_memory.forget_dead()
    w_stats = runtime.new_table()
    w_stats.set_string(intern("loops"), W_Int(totals.loops))
    w_stats.set_string(intern("entries"), W_Int(totals.entries))
    w_stats.set_string(intern("bridges"), W_Int(totals.bridges))
    w_stats.set_string(intern("aborts"), W_Int(totals.aborts))
    w_stats.set_string(intern("invalidations"), W_Int(totals.invalidations))
    w_stats.set_string(intern("residuals"), W_Int(totals.residuals))
    w_stats.set_string(intern("code_bytes"), W_Int(totals.code_bytes))
    w_stats.set_string(intern("compile_time"), W_Float(totals.seconds))
    return w_stats


@opt_library.function("start", args=[Arguments])
@jit.dont_look_inside
def start(arguments):
    # type: (List[W_Root]) -> W_Root
    try:
        for i in range(len(arguments)):
            tuning.apply(check_text(arguments, i + 1))
    except tuning.BadSetting as error:
        raise LibraryError(error.message)
    return NO_VALUES


def open_library(runtime):
    # type: (Runtime) -> None
    w_jit = library.new_table(runtime)
    w_opt = opt_library.new_table(runtime)
    w_jit.set_string(intern("version"), intern(VERSION))
    w_jit.set_string(intern("opt"), w_opt)
    w_profiler = profilerlib.library.new_table(runtime)
    w_jit.set_string(intern("profiler"), w_profiler)
    preloading.offer(runtime, "jit", w_jit)
    preloading.offer(runtime, "jit.profiler", w_profiler)
    preloading.offer(runtime, "jit.opt", w_opt)
