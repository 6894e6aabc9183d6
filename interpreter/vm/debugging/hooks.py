"""Call, return, line and count hooks.

While the running thread has a hook, `attention` stays raised for the interpreter, and no compiled
code is entered, so hooks cost nothing while unset and miss nothing while set. The exception is a
quota, a hook that only counts. Compiled code counts too, and leaves at a poll once the hook is due.
"""
import sys
import weakref

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.process import attention
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import NO_COUNTER, InstructionCounter, Runtime
from interpreter.vm.thread import W_Thread

# Events and masks have the numbers of lua.h.
CALL, RETURN, LINE, COUNT, TAIL_RETURN = range(5)
EVENT_NAMES = ["call", "return", "line", "count", "tail return"]
CALL_MASK, RETURN_MASK, LINE_MASK, COUNT_MASK = 1, 2, 4, 8
# With a smaller count, leaving compiled code each time would cost more than interpreting.
MIN_QUOTA = 100
SETTLED_DEPTH = 16


class Hook(InstructionCounter):
    def __init__(self, mask, count):
        # type: (int, int) -> None
        InstructionCounter.__init__(self, count if mask & COUNT_MASK else sys.maxint)
        self.mask = mask
        self.count = count
        self.is_shared = False  # by all the threads of its runtime, as in LuaJIT
        # After a yield in the hook, which has already seen the instruction that runs next.
        self.skips_instruction = False

    def is_quota(self):
        # type: () -> bool
        return self.mask == COUNT_MASK and self.count >= MIN_QUOTA

    def for_new_thread(self):
        # type: () -> Hook
        return None

    def run(self, runtime, event, line):
        # type: (Runtime, int, int) -> None
        raise NotImplementedError


class Requests(object):
    """Hooks that C has asked for, perhaps from a signal handler, where none could be set."""

    def grant(self, runtime):
        # type: (Runtime) -> None
        """For the running thread at once, and for any other when it runs."""

    def update(self, runtime, thread):
        # type: (Runtime, W_Thread) -> None
        pass


class _InstalledRequests(object):
    def __init__(self):
        # type: () -> None
        self.current = Requests()


requests = _InstalledRequests()


class _Process(object):
    def __init__(self):
        # type: () -> None
        self.hooked_runtimes = 0
        # A frame whose callers have all left compiled code. They cannot go back until it returns.
        self.settled = None  # type: weakref.ReferenceType[Frame]


_process = _Process()


def any_hooked():
    # type: () -> bool
    return _process.hooked_runtimes > 0


@jit.dont_look_inside
def hook_of(runtime, thread):
    # type: (Runtime, W_Thread) -> Hook
    requests.current.update(runtime, thread)
    if runtime.shared_hook is not None or (thread.hook is not None and thread.hook.is_shared):
        thread.hook = runtime.shared_hook
    return thread.hook


def expect_hooks(runtime):
    # type: (Runtime) -> None
    if not runtime.has_had_hooks:
        runtime.has_had_hooks = True


@jit.dont_look_inside
def set_hook(runtime, thread, hook):
    # type: (Runtime, W_Thread, Hook) -> None
    requests.current.update(runtime, thread)
    thread.hook = hook
    runtime.shared_hook = hook if hook is not None and hook.is_shared else None
    if hook is not None:
        expect_hooks(runtime)
        if not hook.is_quota():
            _leave_compiled_code(runtime)
        elif not runtime.counts_instructions:
            runtime.counts_instructions = True
            runtime.invalidate_traces()
    follow_thread(runtime)


@jit.dont_look_inside
def inherit(runtime, thread, creator):
    # type: (Runtime, W_Thread, W_Thread) -> None
    hook = hook_of(runtime, creator)
    if hook is not None:
        thread.hook = hook.for_new_thread()


def _leave_compiled_code(runtime):
    # type: (Runtime) -> None
    """Touching a frame makes the machine code that holds it return to the interpreter."""
    settled = None if _process.settled is None else _process.settled()
    entry = runtime.top()
    depth = 0
    while entry is not None:
        if isinstance(entry, Frame):
            entry.set(0, entry.get(0))
            if entry is settled:
                return
            depth += 1
            if depth == SETTLED_DEPTH:
                _process.settled = weakref.ref(entry)
        entry = entry.back()


def before_resume():
    # type: () -> None
    """The frames of a coroutine get other callers."""
    _process.settled = None


@jit.dont_look_inside
def follow_thread(runtime):
    # type: (Runtime) -> None
    """After a switch to another thread, or a change of hook."""
    hook = hook_of(runtime, runtime.thread)
    _process.hooked_runtimes += int(hook is not None) - int(runtime.has_hook)
    runtime.has_hook = hook is not None
    runtime.is_hooked = hook is not None and not hook.is_quota()
    _choose_counter(runtime)
    if hook is not None:
        attention.raise_for_interpreter()


def _choose_counter(runtime):
    # type: (Runtime) -> None
    hook = runtime.thread.hook
    counts = hook is not None and hook.is_quota() and not runtime.is_in_hook
    runtime.counter = hook if counts else NO_COUNTER


@jit.dont_look_inside
def fire(runtime, event, line=-1):
    # type: (Runtime, int, int) -> None
    thread = runtime.thread
    hook = thread.hook
    mask = RETURN_MASK if event == TAIL_RETURN else 1 << event
    if hook is None or runtime.is_in_hook or not hook.mask & mask:
        return
    runtime.is_in_hook = True
    _choose_counter(runtime)
    thread.barriers += 1
    try:
        hook.run(runtime, event, line)
    finally:
        thread.barriers -= 1
        runtime.is_in_hook = False
        _choose_counter(runtime)


@try_inline
def passes_unseen(runtime, pc, instruction):
    # type: (Runtime, int, int) -> bool
    """Counts an instruction, unless the hook or something else must be attended to before it."""
    hook = runtime.thread.hook
    if hook is None or attention.is_polled():
        return False
    if runtime.is_in_hook:
        return True
    if (hook.countdown <= 1 or hook.mask & LINE_MASK or hook.skips_instruction or
            hook.mask & CALL_MASK and pc == 0 or hook.mask & RETURN_MASK and _returns(instruction)):
        return False
    hook.countdown -= 1
    return True


@try_inline
def _returns(instruction):
    # type: (int) -> bool
    return op.opcode_of(instruction) == op.RETURN or op.opcode_of(instruction) == op.RETURN1


def before_instruction(runtime, frame, previous_pc):
    # type: (Runtime, Frame, int) -> None
    hook = runtime.thread.hook
    if runtime.is_in_hook:
        return
    if hook.skips_instruction:
        hook.skips_instruction = False
        return
    prototype = frame.w_function.code.prototype
    pc = frame.pc
    instruction = prototype.instructions[pc]
    if pc == 0:
        fire(runtime, CALL)
    if hook.mask & COUNT_MASK:
        hook.countdown -= 1
        if hook.countdown <= 0:
            hook.countdown += hook.count
            fire(runtime, COUNT)
    if _is_line_event(prototype, pc, previous_pc):
        fire(runtime, LINE, prototype.lines[pc])
    if _returns(instruction):
        fire(runtime, RETURN)
        for _ in range(0 if runtime.follows_luajit else frame.tail_calls):
            fire(runtime, TAIL_RETURN)


def _is_line_event(prototype, pc, previous_pc):
    # type: (Prototype, int, int) -> bool
    if pc <= previous_pc or prototype.lines[pc] != prototype.lines[previous_pc]:
        return True
    # The reference enters the body of a `for` by a backward jump, also the first time.
    return pc == previous_pc + 1 and (
        op.opcode_of(prototype.instructions[previous_pc]) in (op.FORPREP, op.EACHPREP))
