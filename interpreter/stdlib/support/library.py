"""Declares built-in functions, and generates the code that unwraps their arguments.

    library = Library("table")

    @library.function("isfrozen", args=[Table])
    def isfrozen(w_table):
        return wrap_bool(w_table.is_frozen())

A function returns one value (None is nil), NO_VALUES, or W_Values([w_a, w_b]). If its first
parameter is named `runtime`, it gets the runtime; it may then call Lua and look at the stack.
"""
import inspect
from typing import Any, Callable, List, Tuple, Type

from rpython.rlib.unroll import unrolling_iterable

from interpreter.objects.functions import FRAMED, LEAF, W_Builtin
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.runtime import Runtime

Implementation = Callable[..., W_Root]


def builtin_class(implementation, args, stack_use=None, base=W_Builtin):
    # type: (Implementation, List[Any], int, Any) -> Type[W_Builtin]
    """Runs at import time. Give stack_use=LEAF where the runtime serves only to make tables."""
    takes_runtime = inspect.getargspec(implementation).args[:1] == ["runtime"]
    use = stack_use if stack_use is not None else FRAMED if takes_runtime else LEAF
    checks = unrolling_iterable(enumerate(args, 1))

    class W_Generated(base):  # type: ignore[misc, valid-type]
        stack_use = use

        def invoke(self, runtime, arguments):
            # type: (Runtime, List[W_Root]) -> W_Root
            unwrapped = (runtime,) if takes_runtime else ()  # type: Tuple[Any, ...]
            for position, check in checks:
                unwrapped += (check(arguments, position),)
            return implementation(*unwrapped)

    W_Generated.__name__ = "W_Builtin_%s" % implementation.__name__
    W_Generated.__dict__["invoke"].__name__ = "invoke_%s" % implementation.__name__
    return W_Generated


class Library(object):
    """The functions of one Lua table. Declared at import time; each runtime gets its own copies."""

    def __init__(self, name):
        # type: (str) -> None
        self.name = name
        self.members = []  # type: List[Tuple[W_String, Type[W_Builtin]]]

    def function(self, name, args, stack_use=None):
        # type: (str, List[Any], int) -> Callable[[Implementation], Implementation]
        def declare(implementation):
            # type: (Implementation) -> Implementation
            self.add(name, builtin_class(implementation, args, stack_use))
            return implementation
        return declare

    def add(self, name, builtin):
        # type: (str, Type[W_Builtin]) -> None
        """For a hand-written class, whose constructor takes no arguments."""
        builtin.name = "%s.%s" % (self.name, name)
        self.members.append((intern(name), builtin))

    def fill(self, w_table, w_environment=None):
        # type: (W_Table, W_Table) -> None
        for w_name, builtin in self.members:
            w_builtin = builtin()
            w_builtin.set_environment(w_environment)
            w_table.set_string(w_name, w_builtin)

    def new_table(self, runtime, w_environment=None):
        # type: (Runtime, W_Table) -> W_Table
        """A table of the functions, which compiled code reads as constants."""
        w_table = runtime.new_namespace()
        self.fill(w_table, w_environment)
        return w_table

    def open(self, runtime, w_environment=None):
        # type: (Runtime, W_Table) -> W_Table
        """As `luaL_register`: it adds to a table that the host has made under that name."""
        w_name = intern(self.name)
        w_table = runtime.w_loaded.get_string(w_name)
        if not isinstance(w_table, W_Table):
            w_table = self.global_table(runtime)
            runtime.w_loaded.set_string(w_name, w_table)
        self.fill(w_table, w_environment)
        return w_table

    def global_table(self, runtime):
        # type: (Runtime) -> W_Table
        w_table = runtime.w_globals.get_string(intern(self.name))
        if not isinstance(w_table, W_Table):
            w_table = runtime.new_namespace()
            runtime.w_globals.set_string(intern(self.name), w_table)
        return w_table
