"""Looks at the levels of a Lua stack. It forces frames out of compiled code, so it is slow."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.bytecode import opcodes as op
from interpreter.objects.errors import Fault
from interpreter.objects.functions import W_Builtin, W_Function
from interpreter.objects.values import unpack
from interpreter.vm.code import Code
from interpreter.vm.frame import BuiltinFrame, Frame, StackEntry
from interpreter.vm.residuals.states import original_frames
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import ACTIVE, SUSPENDED, W_Thread

# The level that a tail call has removed.
TAIL_CALL = StackEntry()

# Only a call with more extra arguments than `unpack` can give is held to the total.
MANY_VARARGS = 8000
MAX_TOTAL_VARARGS = 1 << 25

NEAR_LEVELS = 8


class ThreadBoundary(BuiltinFrame):
    """The frame of `resume`. Above it runs a coroutine, whose outer entries are still `waiting`."""

    def __init__(self, w_builtin, resumer):
        # type: (W_Builtin, W_Thread) -> None
        BuiltinFrame.__init__(self, w_builtin)
        self.resumer = resumer
        self.waiting = None  # type: StackEntry


class StackWalk(object):
    """The entries of one thread, innermost first. In place of a residual come the frames that it
    has inlined, which can be written only if the walk `pins` them."""

    def __init__(self, runtime, thread, pins=False):
        # type: (Runtime, W_Thread, bool) -> None
        self.pins = pins
        self.inlined = []  # type: List[StackEntry]
        self.running = thread.status == ACTIVE
        self.tail_calls = 0
        self.w_callee = None  # type: W_Function
        self.shows_tail_calls = not runtime.follows_luajit
        self.entry = runtime.top() if self.running else thread.innermost
        parked = None if thread.c_api_stack is None else thread.c_api_stack.parked
        if self.running and parked is not None and (
                thread is not runtime.thread or self.entry is None):
            self.entry = parked
            self._cross_boundary()
        elif thread is runtime.thread:
            self._cross_boundary()
        elif self.running:
            while self.entry is not None and not _was_resumed_by(self.entry, thread):
                self.entry = self.entry.back()
        elif thread.status == SUSPENDED and thread.w_yielder is not None:
            self.entry = BuiltinFrame(thread.w_yielder)
            self.entry.parent = thread.innermost

    def _cross_boundary(self):
        # type: () -> None
        entry = self.entry
        if self.running and isinstance(entry, ThreadBoundary):
            self.running = False
            self.entry = entry.waiting

    def next_entry(self):
        # type: () -> StackEntry
        if self.inlined:
            return self.inlined.pop()
        entry = self.entry
        if entry is not None:
            self.entry = entry.back() if self.running else entry.parent
            self._cross_boundary()
        if isinstance(entry, Frame) and entry.w_function.code.origins is not None:
            outermost = self.entry
            assert isinstance(outermost, Frame)
            self.inlined.extend(original_frames(entry, outermost, self.pins))
            return self.next_entry()
        return entry

    def next_level(self):
        # type: () -> StackEntry
        """A function's entry, TAIL_CALL, or None at the bottom."""
        if self.tail_calls > 0:
            self.tail_calls -= 1
            return TAIL_CALL
        while True:
            entry = self.next_entry()
            if entry is None:
                return None
            w_callee, self.w_callee = self.w_callee, entry.function()
            if isinstance(entry, Frame):
                if self.shows_tail_calls:
                    self.tail_calls = entry.tail_calls
                elif _is_in_tail_call(entry, w_callee):
                    continue
            if entry.function() is not None:
                return entry

    def skip(self, count):
        # type: (int) -> int
        """Returns how many levels there were to skip."""
        skipped = 0
        while skipped < count:
            if self.tail_calls > 0:
                step = min(self.tail_calls, count - skipped)
                self.tail_calls -= step
                skipped += step
            elif self.next_level() is None:
                break
            else:
                skipped += 1
        return skipped


def _is_in_tail_call(frame, w_callee):
    # type: (Frame, W_Function) -> bool
    """A frame stays on the stack during its tail call of a built-in. On LuaJIT it is gone."""
    instruction = frame.w_function.code.prototype.instructions[frame.pc]
    return (isinstance(w_callee, W_Builtin) and op.opcode_of(instruction) == op.TAILCALL and
            frame.get(op.a_of(instruction)) is w_callee)


def _was_resumed_by(entry, thread):
    # type: (StackEntry, W_Thread) -> bool
    return isinstance(entry, ThreadBoundary) and entry.resumer is thread


@jit.dont_look_inside
def entry_at(runtime, thread, level, is_for_writing=False):
    # type: (Runtime, W_Thread, int, bool) -> StackEntry
    """Level 0 is the innermost function."""
    walk = StackWalk(runtime, thread, is_for_writing)
    walk.skip(level)
    return walk.next_level()


def function_at(runtime, level):
    # type: (Runtime, int) -> W_Function
    entry = entry_at(runtime, runtime.thread, level)
    return None if entry is None else entry.function()


@jit.dont_look_inside
def check_room_for_varargs(runtime, count):
    # type: (Runtime, int) -> None
    """Endless recursion that adds to `...` would fill the memory long before the C stack."""
    total = count
    entry = runtime.top()
    while entry is not None:
        if isinstance(entry, Frame) and entry.w_function.code.is_vararg:
            total += len(unpack(entry.get(entry.w_function.code.parameter_count)))
        entry = entry.back()
    if total > MAX_TOTAL_VARARGS:
        raise Fault("stack overflow")


@jit.dont_look_inside
def keep_for_traceback(runtime):
    # type: (Runtime) -> None
    """Links the entries of a coroutine that is about to die, as if it were suspended."""
    walk = StackWalk(runtime, runtime.thread)
    entry = runtime.thread.innermost = walk.next_entry()
    while entry is not None:
        entry.parent = walk.next_entry()
        entry = entry.parent


def is_in_recursion(code):
    # type: (Code) -> bool
    """Whether two of the nearest levels run it. This forces no frame, and stops at a virtual one.
    """
    reference, count = code.runtime.top, 0
    for _ in range(NEAR_LEVELS):
        entry = None if we_are_translated() and reference.virtual else reference()
        if entry is None:
            break
        count += int(isinstance(entry, Frame) and entry.w_function.code is code)
        reference = entry.back
    return count > 1
