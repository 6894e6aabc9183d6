"""All that the VM asks of the JIT, and tells it. `jit/installing.py` gives the answers.

It does so before translation, so each use of `policy` or `observer` becomes a direct call.
"""
from typing import TYPE_CHECKING, Callable, List

if TYPE_CHECKING:
    from interpreter.objects.functions import W_LuaFunction
    from interpreter.objects.tables.table import W_Table
    from interpreter.objects.values import W_Root
    from interpreter.vm.calls.calls import W_TailCall
    from interpreter.vm.code import Code
    from interpreter.vm.frame import Frame
    from interpreter.vm.runtime import Runtime


class PolicyState(object):
    """The base of what the JIT keeps about one function."""
    _attrs_ = []  # type: List[str]


class _Functions(object):
    def _freeze_(self):
        # type: () -> bool
        return True


class Policy(_Functions):
    """Says what is compiled, and enters that."""

    def __init__(self):
        # type: () -> None
        # Counts a call or an iteration, and tells whether the JIT is to hear of it.
        self.is_warm = None  # type: Callable[[Code], bool]
        # Compiled code calls the function without knowing it.
        self.note_compiled_caller = None  # type: Callable[[Code], None]
        # The function has met a frozen table.
        self.note_frozen = None  # type: Callable[[Code], None]
        # Runs a frame that is on the stack, from a position to its end.
        self.run = None  # type: Callable[[Frame, Code, int], W_Root]
        # Makes one after another, until one gives results. See `calls.tail_call`.
        self.run_tail_calls = None  # type: Callable[[W_TailCall, int, int], W_Root]
        # Before a collection that must find all garbage: code keeps its constants alive.
        self.release_code = None  # type: Callable[[Runtime], None]
        # In a trace, at each instruction that calls.
        self.note_caller = None  # type: Callable[[Code], None]
        # In a trace, at a site with so many callees.
        self.note_dispatch = None  # type: Callable[[int, W_LuaFunction, List[W_Root]], None]
        # In a trace: the next callee has been guessed, after other guesses have failed.
        self.note_later_guess = None  # type: Callable[[], None]
        # In a trace: whether the function that is about to be entered has made the call.
        self.calls_itself = None  # type: Callable[[Code, List[W_Root]], bool]
        # In a trace.
        self.is_in_inlined_call = None  # type: Callable[[], bool]
        # In a trace, for a loop with a constant number of iterations.
        self.unrolls = None  # type: Callable[[int], bool]


class Observer(_Functions):
    """The tools that watch a program. None changes what it does."""

    def __init__(self):
        # type: () -> None
        # In a trace: a table, a key or None, and whether the result is a constant.
        self.note_load = None  # type: Callable[[Code, int, W_Table, W_Root, bool], None]
        # The same with the result itself, for a key that is computed.
        self.note_item = None  # type: Callable[[Code, int, W_Table, W_Root, W_Root], None]
        # The same for the search of `__index` tables, after the table itself lacked the key.
        self.note_inherited = None  # type: Callable[[Code, int, W_Table, W_Root, W_Root], None]
        # Whether `before_instruction` is to be called.
        self.watches_instructions = None  # type: Callable[[], bool]
        # In the interpreter.
        self.before_instruction = None  # type: Callable[[Frame], None]
        # It may run Lua code.
        self.at_safepoint = None  # type: Callable[[Runtime], None]
        # Before a call from outside, which may come from any thread.
        self.follow_thread = None  # type: Callable[[], None]
        # The time from here to `end_collecting` is the collector's.
        self.begin_collecting = None  # type: Callable[[], None]
        # Such stretches can nest.
        self.end_collecting = None  # type: Callable[[], None]


policy = Policy()
observer = Observer()
