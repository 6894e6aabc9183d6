"""`ujit`: LuaVela's immutable and sealed objects."""
from interpreter.objects.functions import LEAF, W_Function
from interpreter.objects.immutable import immutability
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, wrap_bool
from interpreter.stdlib.support import preloading
from interpreter.stdlib.support.arguments import Function, Value
from interpreter.stdlib.support.library import Library
from interpreter.stdlib.ujit import ujit_mathlib, ujit_stringlib, ujit_tablelib
from interpreter.vm.collection import sealed_data
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import freezing

library = Library("ujit")


@library.function("immutable", args=[Value])
def immutable(w_value):
    # type: (W_Root) -> W_Root
    freezing.make_immutable(w_value)
    return w_value


@library.function("seal", args=[Value], stack_use=LEAF)
def seal(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    sealed_data.seal(runtime, w_value)
    return w_value


@library.function("isimmutable", args=[Value])
def isimmutable(w_value):
    # type: (W_Root) -> W_Root
    if isinstance(w_value, W_Table):
        return wrap_bool(freezing.is_immutable_table(w_value) or immutability.is_immutable(w_value))
    return wrap_bool(not immutability.is_thread(w_value))


@library.function("usesfenv", args=[Function])
def usesfenv(w_function):
    # type: (W_Function) -> W_Root
    return wrap_bool(w_function.uses_environment())


def open_library(runtime):
    # type: (Runtime) -> W_Table
    w_ujit = library.global_table(runtime)
    library.fill(w_ujit)
    preloading.offer(runtime, library.name, w_ujit)
    _add_module(runtime, w_ujit, "math", ujit_mathlib.new_table(runtime))
    _add_module(runtime, w_ujit, "string", ujit_stringlib.library.new_table(runtime))
    _add_module(runtime, w_ujit, "table", ujit_tablelib.library.new_table(runtime))
    return w_ujit


def _add_module(runtime, w_ujit, name, w_module):
    # type: (Runtime, W_Table, str, W_Table) -> None
    w_ujit.set_string(intern(name), w_module)
    preloading.offer(runtime, "ujit." + name, w_module)
