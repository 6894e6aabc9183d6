"""The base functions that lead to globals. Each run has its own, which know its sandbox."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import FRAMED, W_Builtin, W_LuaFunction
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.base import baselib, environments, loading
from interpreter.stdlib.support.arguments import Table, Text, argument, check_float
from interpreter.vm.confinement import Sandbox
from interpreter.vm.runtime import Runtime


class _W_Own(W_Builtin):
    _immutable_fields_ = ["sandbox"]

    def __init__(self, sandbox):
        # type: (Sandbox) -> None
        self.sandbox = sandbox

    stack_use = FRAMED


class _W_Getfenv(_W_Own):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_function = environments.function_or_caller(runtime, arguments)
        return w_function.w_environment if self.sandbox.owns(w_function) else self.sandbox.w_globals


class _W_Setfenv(_W_Own):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_environment = Table(arguments, 2)
        w_function = environments.named_function(runtime, arguments)
        if w_function is not arguments[0] and check_float(arguments, 1) == 0.0:
            self.sandbox.w_globals = w_environment
            return NO_VALUES
        if not self.sandbox.owns(w_function):
            raise LibraryError("'setfenv' cannot change environment of given object")
        w_function.set_environment(w_environment)
        return w_function


class _W_Load(_W_Own):
    @jit.dont_look_inside
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        w_mode, w_environment = argument(arguments, 3), argument(arguments, 4)
        refuses_text = isinstance(w_mode, W_String) and "t" not in w_mode.text()
        w_results = self.compile(
            runtime, arguments, loading.OptionalText(arguments, 2),
            "" if refuses_text else loading.SANDBOX_MODE,
            w_environment if isinstance(w_environment, W_Table) else self.sandbox.w_globals)
        if isinstance(w_results, W_LuaFunction):
            w_results.code.confine(self.sandbox)
        return w_results

    def compile(self, runtime, arguments, chunk_name, mode, w_environment):
        # type: (Runtime, List[W_Root], str, str, W_Table) -> W_Root
        return loading.load(runtime, arguments, chunk_name, mode, w_environment)


class _W_Loadstring(_W_Load):
    def compile(self, runtime, arguments, chunk_name, mode, w_environment):
        # type: (Runtime, List[W_Root], str, str, W_Table) -> W_Root
        return loading.loadstring(runtime, Text(arguments, 1), chunk_name, mode, w_environment)


class _W_Print(_W_Own):
    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        return baselib.print_with(runtime, self.sandbox.w_globals, arguments)


_w_getfenv, _w_setfenv, _w_print = intern("getfenv"), intern("setfenv"), intern("print")
_w_load, _w_loadstring = intern("load"), intern("loadstring")


def fill(sandbox):
    # type: (Sandbox) -> None
    sandbox.w_globals.set_string(_w_getfenv, _W_Getfenv(sandbox))
    sandbox.w_globals.set_string(_w_setfenv, _W_Setfenv(sandbox))
    sandbox.w_globals.set_string(_w_print, _W_Print(sandbox))
    sandbox.w_globals.set_string(_w_load, _W_Load(sandbox))
    sandbox.w_globals.set_string(_w_loadstring, _W_Loadstring(sandbox))
