"""Calls chunks for the command line and the REPL, and reports their errors."""
from typing import List

from rpython.rlib import jit

from interpreter.cli.options import CommandLine
from interpreter.objects.coercion import to_text
from interpreter.objects.errors import LuaError
from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern, wrap_string
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.process.attention import catch_interrupts
from interpreter.stdlib.files.stdio import write_stderr
from interpreter.stdlib.support.arguments import Value
from interpreter.stdlib.support.library import builtin_class
from interpreter.vm.calls.calls import call_one
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.instructions.indexing import index
from interpreter.vm.runtime import Runtime


class Failure(Exception):
    """An error that nothing in Lua caught. One whose value was nil has no message."""

    def __init__(self, message):
        # type: (str) -> None
        self.message = message


def report(program, message):
    # type: (str, str) -> None
    if message is not None:
        write_stderr("%s\n" % message if program is None else "%s: %s\n" % (program, message))


def describe_error(error):
    # type: (LuaError) -> str
    if error.w_value is None:
        return None
    message = to_text(error.w_value)
    return "(error object is not a string)" if message is None else message


def script_arguments(command_line, w_arg):
    # type: (CommandLine, W_Table) -> List[W_Root]
    """The script's `...`. It also fills `w_arg`, the table for `arg`."""
    words = command_line.words
    script_index = command_line.script_index
    arguments = [None] * (len(words) - script_index - 1)  # type: List[W_Root]
    for i in range(len(arguments)):
        arguments[i] = wrap_string(words[script_index + 1 + i])
        w_arg.set_int(i + 1, arguments[i])
    for i in range(script_index + 1):
        w_arg.set_int(i - script_index, wrap_string(words[i]))
    return arguments


def get_global(runtime, name):
    # type: (Runtime, str) -> W_Root
    return index(runtime, runtime.w_globals, intern(name))


@jit.dont_look_inside
def add_traceback(runtime, w_error):
    # type: (Runtime, W_Root) -> W_Root
    """Through the global `debug.traceback`, which programs may replace or remove."""
    if to_text(w_error) is None:
        return w_error
    w_debug = get_global(runtime, "debug")
    if not isinstance(w_debug, W_Table):
        return w_error
    w_traceback = index(runtime, w_debug, intern("traceback"))
    if not isinstance(w_traceback, W_Function):
        return w_error
    return call_one(runtime, w_traceback, [w_error, W_Int(2)])


W_AddTraceback = builtin_class(add_traceback, [Value])


def run(runtime, w_function, arguments):
    # type: (Runtime, W_Root, List[W_Root]) -> W_Root
    """Returns the results or raises Failure. Ctrl-C is an error while it runs."""
    catch_interrupts(True)
    try:
        return call_protected(runtime, w_function, arguments, W_AddTraceback())
    except LuaError as error:
        raise Failure(describe_error(error))
    finally:
        catch_interrupts(False)
