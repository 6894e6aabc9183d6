"""All the state of one Lua universe."""
import sys
from typing import TYPE_CHECKING, Any, Dict, List, Type, TypeVar

from rpython.rlib import jit
from rpython.rlib.objectmodel import specialize

from interpreter.objects import watching
from interpreter.objects.coercion import to_text
from interpreter.objects.luajit_numerals import luajit_text
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import intern
from interpreter.objects.tables import holes, table_growth
from interpreter.objects.tables.shapes import ShapeTree
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.thread import W_Thread
from interpreter.vm.type_numbers import TYPE_COUNT, type_number

if TYPE_CHECKING:
    from interpreter.vm.debugging.hooks import Hook

State = TypeVar("State", bound="RuntimeState")


class RuntimeState(object):
    """The base of what a library keeps for each runtime; see `Runtime.state`."""
    _attrs_ = []  # type: List[str]

    def __init__(self, runtime):
        # type: (Runtime) -> None
        pass

    def close(self, runtime):
        # type: (Runtime) -> None
        pass

    def release(self):
        # type: () -> None
        """After every `close`, when no Lua code can run any more."""


class Epoch(object):
    """Every trace depends on it."""


class InstructionCounter(object):
    def __init__(self, countdown):
        # type: (int) -> None
        self.countdown = countdown


NO_COUNTER = InstructionCounter(sys.maxint)

_state_numbers = {}  # type: Dict[Any, int]


@specialize.memo()
def _state_number(state_class):
    # type: (Any) -> int
    return _state_numbers.setdefault(state_class, len(_state_numbers))


class Runtime(object):
    _immutable_fields_ = [
        "shapes", "main_thread", "w_registry", "w_loaded", "type_metatables?[*]", "epoch?",
        "has_had_hooks?", "snapshot_metatables?", "awaits_garbage?", "follows_luajit?"]

    def __init__(self, elder_shapes=None):
        # type: (ShapeTree) -> None
        self.shapes = ShapeTree(elder_shapes)
        # See `collection/families.py`.
        self.shares_data = False
        self.top = jit.vref_None
        self.main_thread = W_Thread(self.new_namespace())
        self.main_thread.become_main()
        self.thread = self.main_thread
        self.w_registry = self.new_table()
        self.w_loaded = self.new_table()
        self.w_registry.set_string(intern("_LOADED"), self.w_loaded)
        self.type_metatables = [None] * TYPE_COUNT  # type: List[W_Table]
        self.states = []  # type: List[RuntimeState]
        self.epoch = Epoch()
        self.watchers = None  # type: watching.Watchers  # every residual
        self.releasable = None  # type: watching.Watchers  # those that were not prepared
        self.has_had_hooks = False
        self.shared_hook = None  # type: Hook
        # Whether the running thread has a hook, and whether that is one which compiled code misses.
        self.has_hook = False
        self.is_hooked = False
        self.is_in_hook = False
        self.counts_instructions = False
        self.counter = NO_COUNTER
        self.depth = 0
        self.snapshot_metatables = False
        self.follows_luajit = False
        self.has_finalizers = False
        self.has_cdata = False
        self.awaits_garbage = False

    @property
    def w_globals(self):
        # type: () -> W_Table
        return self.thread.w_globals

    def new_table(self):
        # type: () -> W_Table
        return W_Table(self.shapes.empty)

    def new_namespace(self):
        # type: () -> W_Table
        """A table whose fields traces treat as constants until they change."""
        w_table = self.new_table()
        table_growth.make_namespace(w_table)
        return w_table

    def new_arg_table(self, extra):
        # type: (List[W_Root]) -> W_Table
        """The local `arg` of Lua 5.0."""
        w_table = self.new_table()
        w_table.add_record_slot(self.shapes.with_n, W_Int(len(extra)))
        w_table.set_list(extra, len(extra))
        return w_table

    def text_of(self, w_value):
        # type: (W_Root) -> str
        """As `to_text`, for what a program prints."""
        return luajit_text(w_value) if self.follows_luajit else to_text(w_value)

    def type_metatable(self, w_value):
        # type: (W_Root) -> W_Table
        return self.type_metatables[type_number(w_value)]

    @jit.dont_look_inside
    def set_type_metatable(self, w_value, w_metatable):
        # type: (W_Root, W_Table) -> None
        if w_metatable is not None and w_metatable.shape.is_record():
            table_growth.make_namespace(w_metatable)
        changed = type_number(w_value)
        self.type_metatables = [
            w_metatable if i == changed else self.type_metatables[i]
            for i in range(len(self.type_metatables))][:]
        watching.notify(self.watchers)

    @specialize.arg(1)
    def state(self, state_class):
        # type: (Type[State]) -> State
        """This runtime's one instance of the class, made on first use."""
        number = _state_number(state_class)
        state = self._find_state(number)
        if state is None:
            state = self._make_state(state_class, number)
        assert isinstance(state, state_class)
        return state

    @jit.elidable
    def _find_state(self, number):
        # type: (int) -> RuntimeState
        return self.states[number] if number < len(self.states) else None

    @jit.dont_look_inside
    @specialize.arg(1)
    def _make_state(self, state_class, number):
        # type: (Type[RuntimeState], int) -> RuntimeState
        while len(self.states) <= number:
            self.states.append(None)
        if self.states[number] is None:
            self.states[number] = state_class(self)
        return self.states[number]

    def invalidate_traces(self):
        # type: () -> None
        self.epoch = Epoch()
        watching.notify(self.watchers)

    def admit_cdata(self):
        # type: () -> None
        """Until then, `==` need not look for it."""
        if not self.has_cdata:
            self.has_cdata = True
            holes.admit_any_bits()
            self.invalidate_traces()

    @jit.elidable
    def may_have_cdata(self):
        # type: () -> bool
        """It changes only with the epoch."""
        return self.has_cdata

    def await_garbage(self):
        # type: () -> None
        """From now on, compiled code counts its steps."""
        if not self.awaits_garbage:
            self.awaits_garbage = True

    def close(self):
        # type: () -> None
        for state in self.states[:]:
            if state is not None:
                state.close(self)
        for state in self.states:
            if state is not None:
                state.release()
