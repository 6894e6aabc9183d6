"""The twins of `sandbox.load` and `sandbox.call`."""
from interpreter.capi.api.calling import SYNTAX_ERROR, report, succeed
from interpreter.capi.c_strings import Characters, string_from
from interpreter.capi.entries import entry
from interpreter.capi.metering import metered
from interpreter.capi.stacks import Stack, as_table
from interpreter.objects.errors import Fault, LuaError, OutOfMemory
from interpreter.stdlib.sandbox import running, shared_library
from interpreter.stdlib.sandbox.limits import Limits
from interpreter.stdlib.support import libc


@entry("int", ["const char *", "size_t", "const char *"])
@metered
def luaE_loadsandboxed(stack, characters, size, name):
    # type: (Stack, Characters, int, Characters) -> int
    w_extras = stack.pop()
    w_table = None if w_extras is None else as_table(w_extras)
    try:
        sandbox = shared_library.new_sandbox(stack.runtime, w_table)
        compilation = running.Compilation(
            sandbox, string_from(characters, size).text(), libc.optional_text(name) or "=sandbox")
        return succeed(stack, compilation.perform(stack.runtime, None), 1)
    except MemoryError:
        return report(stack, OutOfMemory())
    except LuaError as error:
        status = report(stack, error)
        return status if error.handled else SYNTAX_ERROR


@entry("int", ["int", "int", "lua_Number", "lua_Number"])
@metered
def luaE_calllimited(stack, argument_count, result_count, seconds, megabytes):
    # type: (Stack, int, int, float, float) -> int
    if not (seconds >= 0.0 and megabytes >= 0.0):
        raise Fault("a limit must be positive, or 0 for none")
    arguments = stack.pop_list(argument_count)
    call = running.Call(stack.pop(), arguments)
    try:
        w_results = running.run(stack.runtime, None, call, Limits(seconds, megabytes))
    except LuaError as error:
        return report(stack, error)
    return succeed(stack, w_results, result_count)
