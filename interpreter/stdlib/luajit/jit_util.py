"""`require "jit.util"`: what it tells of functions. LuaJIT's bytecode and traces have no twins."""
from rpython.rlib import jit

from interpreter.objects.functions import LEAF, W_Function, W_LuaFunction
from interpreter.objects.numbers import W_Int, W_Number, wrap_int
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.values import NO_VALUES, W_Root, wrap_bool
from interpreter.stdlib.support.arguments import Function, Int, optional
from interpreter.stdlib.support.library import Library
from interpreter.vm.debugging import introspection
from interpreter.vm.runtime import Runtime

library = Library("jit.util")


@library.function("funcinfo", args=[Function, optional(Int, 0)], stack_use=LEAF)
@jit.dont_look_inside
def funcinfo(runtime, w_function, pc):
    # type: (Runtime, W_Function, int) -> W_Root
    w_info = runtime.new_table()
    w_info.set_string(intern("upvalues"), W_Int(w_function.upvalue_count()))
    if not isinstance(w_function, W_LuaFunction):
        w_info.set_string(intern("addr"), wrap_int(w_function.address()))
        return w_info
    prototype = w_function.code.prototype.compiled()
    # As in LuaJIT, instruction 0 is the header.
    line = prototype.lines[pc - 1] if 0 < pc <= len(prototype.lines) else prototype.first_line
    number_count = len([w_each for w_each in prototype.constants if isinstance(w_each, W_Number)])
    for name, value in [
            ("linedefined", prototype.first_line), ("lastlinedefined", prototype.last_line),
            ("currentline", line), ("params", prototype.parameter_count),
            ("stackslots", prototype.register_count), ("bytecodes", len(prototype.lines) + 1),
            ("nconsts", number_count),
            ("gcconsts", len(prototype.constants) - number_count + len(prototype.children))]:
        w_info.set_string(intern(name), W_Int(value))
    w_info.set_string(intern("isvararg"), wrap_bool(prototype.is_vararg))
    w_info.set_string(intern("children"), wrap_bool(len(prototype.children) > 0))
    w_info.set_string(intern("source"), wrap_string(prototype.source.name))
    w_info.set_string(intern("loc"), wrap_string("%s:%d" % (prototype.source.short_name, line)))
    return w_info


@library.function("funcuvname", args=[Function, Int])
@jit.dont_look_inside
def funcuvname(w_function, index):
    # type: (W_Function, int) -> W_Root
    if isinstance(w_function, W_LuaFunction):
        variable = introspection.upvalue_variable(w_function, index + 1)
        if variable is not None:
            return wrap_string(variable.name)
    return NO_VALUES


@library.function("traceinfo", args=[Int])
def traceinfo(number):
    # type: (int) -> W_Root
    """Nothing, as for a number that no trace has."""
    return NO_VALUES
