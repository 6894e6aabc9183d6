"""`require "frostlua.sandbox"`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument, LuaError
from interpreter.objects.functions import FRAMED, W_Builtin
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import (
    NO_VALUES, W_Root, W_Values, pack, prepend, type_name, unpack, values_from, w_false, w_true)
from interpreter.stdlib.sandbox import running, shared_library
from interpreter.stdlib.sandbox.limits import NO_LIMIT, Limits
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import Table, Text, check_function, optional
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("frostlua.sandbox")

OptionalTable = optional(Table, None)


def _bad_option(name, expected):
    # type: (str, str) -> BadArgument
    return BadArgument(2, "'%s' must be %s" % (name, expected))


def _limit(name, w_value):
    # type: (str, W_Root) -> float
    if not isinstance(w_value, W_Number) or not w_value.as_float() > 0.0:
        raise _bad_option(name, "a positive number")
    return w_value.as_float()


class _Options(object):
    def __init__(self, w_options, has_source):
        # type: (W_Table, bool) -> None
        self.has_source = has_source
        self.chunk_name = "=sandbox"
        self.w_globals = None  # type: W_Table
        self.seconds = NO_LIMIT
        self.megabytes = NO_LIMIT
        position = traversal.END if w_options is None else traversal.next_position(w_options, 0)
        while position != traversal.END:
            w_key, w_value = traversal.pair_at(w_options, position)
            self._set(w_key.text() if isinstance(w_key, W_String) else type_name(w_key), w_value)
            position = traversal.next_position(w_options, position + 1)

    def limits(self):
        # type: () -> Limits
        return Limits(self.seconds, self.megabytes)

    def _set(self, option, w_value):
        # type: (str, W_Root) -> None
        if option == "name" and self.has_source:
            if not isinstance(w_value, W_String):
                raise _bad_option(option, "a string")
            name = w_value.text()
            self.chunk_name = name if name.startswith("=") or name.startswith("@") else "=" + name
        elif option == "env" and self.has_source:
            if not isinstance(w_value, W_Table):
                raise _bad_option(option, "a table")
            self.w_globals = w_value
        elif option == "max_time":
            self.seconds = _limit(option, w_value)
        elif option == "max_memory":
            self.megabytes = _limit(option, w_value)
        else:
            # A limit that is misspelt must not mean no limit.
            raise BadArgument(2, "invalid option '%s'" % option)


def _as_pcall(runtime, w_caller, task, options):
    # type: (Runtime, W_Builtin, running.Task, _Options) -> W_Root
    try:
        w_results = running.run(runtime, w_caller, task, options.limits())
    except LuaError as error:
        return W_Values([w_false, error.w_value])
    return pack(prepend(w_true, unpack(w_results)))


class _W_Framed(W_Builtin):
    stack_use = FRAMED


class W_Run(_W_Framed):
    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        source = Text(arguments, 1)
        options = _Options(OptionalTable(arguments, 2), True)
        sandbox = shared_library.new_sandbox(runtime, options.w_globals)
        chunk = running.Chunk(sandbox, source, options.chunk_name, NO_VALUES.items)
        return _as_pcall(runtime, self, chunk, options)


class W_Script(_W_Framed):
    _immutable_fields_ = ["w_function", "options"]

    def __init__(self, w_function, options):
        # type: (W_Root, _Options) -> None
        self.w_function = w_function
        self.options = options

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        return _as_pcall(runtime, self, running.Call(self.w_function, arguments), self.options)


class W_Load(_W_Framed):
    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        source = Text(arguments, 1)
        options = _Options(OptionalTable(arguments, 2), True)
        sandbox = shared_library.new_sandbox(runtime, options.w_globals)
        compilation = running.Compilation(sandbox, source, options.chunk_name)
        try:
            return W_Script(running.run(runtime, self, compilation, options.limits()), options)
        except LuaError as error:
            return W_Values([None, error.w_value])


class W_Call(_W_Framed):
    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        call = running.Call(check_function(arguments, 1), values_from(arguments, 2))
        return _as_pcall(runtime, self, call, _Options(OptionalTable(arguments, 2), False))


library.add("run", W_Run)
library.add("load", W_Load)
library.add("call", W_Call)


def open_library(runtime):
    # type: (Runtime) -> None
    preloading.offer(runtime, library.name, library.new_table(runtime))
