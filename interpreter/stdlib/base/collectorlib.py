"""`collectgarbage`, `gcinfo` and `newproxy`."""
from rpython.rlib import jit

from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import LEAF, W_Userdata
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.tables.table_flags import MADE_FOR_PROXY
from interpreter.objects.values import W_Root, is_true, w_true, wrap_bool
from interpreter.stdlib.support.arguments import Int, Name, Value, optional
from interpreter.stdlib.support.library import Library
from interpreter.vm import metatables
from interpreter.vm.collection import collection
from interpreter.vm.collection.collection import Collector
from interpreter.vm.runtime import Runtime

library = Library("_G")


@library.function("collectgarbage", args=[optional(Name, "collect"), optional(Int, 0)])
@jit.dont_look_inside
def collectgarbage(runtime, option, number):
    # type: (Runtime, str, int) -> W_Root
    collector = runtime.state(Collector)
    former = 0
    if option == "count":
        return W_Float(collection.bytes_in_use(runtime) / 1024.0)
    if option == "step":
        return wrap_bool(collection.step(runtime, number))
    if option == "isrunning" and runtime.follows_luajit:
        return wrap_bool(not collector.is_stopped)
    if option == "collect":
        collection.collect(runtime)
    elif option == "stop":
        collection.stop(runtime)
    elif option == "restart":
        collection.restart(runtime)
    elif option == "setpause":
        former = collector.pause
        collection.set_pause(runtime, number)
    elif option == "setstepmul":
        former, collector.step_multiplier = collector.step_multiplier, number
    else:
        raise BadArgument(1, "invalid option '%s'" % option)
    return W_Int(former)


@library.function("gcinfo", args=[], stack_use=LEAF)
@jit.dont_look_inside
def gcinfo(runtime):
    # type: (Runtime) -> W_Root
    return W_Int(collection.bytes_in_use(runtime) >> 10)


@library.function("newproxy", args=[Value], stack_use=LEAF)
@jit.dont_look_inside
def newproxy(runtime, w_model):
    # type: (Runtime, W_Root) -> W_Root
    w_proxy = W_Userdata(None, runtime.w_globals)
    if not is_true(w_model):
        return w_proxy
    if w_model is w_true:
        w_metatable = runtime.new_table()
        w_metatable.flags |= MADE_FOR_PROXY
    else:
        w_metatable = metatables.metatable_of(runtime, w_model)
        if w_metatable is None or not w_metatable.flags & MADE_FOR_PROXY:
            raise BadArgument(1, "boolean or proxy expected")
    metatables.set_metatable(runtime, w_proxy, w_metatable)
    return w_proxy
