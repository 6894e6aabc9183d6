"""What happens between two instructions when `attention` is raised."""
from rpython.rlib import jit

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.memory import heap
from interpreter.objects.interruption import check_interrupt
from interpreter.process import allowance, attention
from interpreter.vm import words
from interpreter.vm.code import Code
from interpreter.vm.collection import collection, dead_registers, weak_tables
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import Frame
from interpreter.vm.quick.forms import general
from interpreter.vm.runtime import Runtime
from interpreter.vm.tiering import observer, policy


class _Visits(object):
    """At each, a finalizer may have changed anything."""

    def __init__(self):
        # type: () -> None
        self.count = 0


visits = _Visits()


@jit.dont_look_inside
def attend(runtime, may_mark=True):
    # type: (Runtime, bool) -> None
    visits.count += 1
    attention.lower_flag()
    hooks.requests.current.grant(runtime)
    if hooks.any_hooked() or observer.watches_instructions():
        attention.raise_for_interpreter()
    weak_tables.before_refusal()
    check_interrupt()
    collection.at_safepoint(runtime, may_mark)
    allowance.covers_heap()
    observer.at_safepoint(runtime)


@jit.dont_look_inside
def attend_in_frame(runtime, frame):
    # type: (Runtime, Frame) -> None
    """Marking waits for a jump back or the start of a function. Elsewhere a register may hold what
    was just read from a weak table, and would each time in a loop that waits for that to go."""
    code, pc = frame.w_function.code, frame.pc
    instruction = code.instructions[pc]
    opcode = op.opcode_of(instruction)
    if data_flow.closes_loop(opcode) and weak_tables.is_round_due():
        controls = 0 if opcode == op.LOOP else 3
        dead_registers.clear_at_jump(frame, code, pc, op.a_of(instruction) + controls)
    attend(runtime, pc == 0 or data_flow.closes_loop(opcode))


def catch_up(runtime):
    # type: (Runtime) -> None
    """Before a call from outside. It saves compiled code a failing poll, which is slow."""
    observer.follow_thread()
    if attention.is_polled():
        attend(runtime)


@jit.dont_look_inside
def attend_in_interpreter(runtime, frame, previous_pc):
    # type: (Runtime, Frame, int) -> None
    """Before the instruction at the `pc` of the top frame. Asking the runtime for that frame would
    force those of a compiled caller."""
    if attention.is_polled() or not (runtime.has_hook or observer.watches_instructions()):
        attend_in_frame(runtime, frame)
    if observer.watches_instructions():
        observer.before_instruction(frame)
        _note_run(frame.w_function.code, frame.pc)
    if runtime.has_hook:
        hooks.before_instruction(runtime, frame, previous_pc)


def _note_run(code, pc):
    # type: (Code, int) -> None
    """The specializer knows by its form that an instruction has run."""
    if words.form_of(code.words, pc) == words.UNSEEN:
        words.set_form(code.words, pc, general)


def is_wanted_in_residual():
    # type: () -> bool
    """The survey keeps `attention` raised, but watches only original code."""
    return attention.is_raised() and (attention.is_polled() or not observer.watches_instructions())


def at_entry_in_trace(code):
    # type: (Code) -> None
    """An inlined call does not poll, since it cannot be repeated without a loop."""
    _watch(code)
    if not policy.is_in_inlined_call():
        _poll(code.runtime)


def in_trace(code):
    # type: (Code) -> None
    """At each backward jump."""
    _watch(code)
    _poll(code.runtime)


def _watch(code):
    # type: (Code) -> None
    code.assumptions.depend()
    runtime = code.runtime
    jit.promote(runtime.epoch)
    if _counts_instructions(runtime):
        jit.conditional_call(runtime.counter.countdown <= 0, _leave_for_hook)


def _poll(runtime):
    # type: (Runtime) -> None
    """See also `jit_features/polling.py`."""
    if runtime.awaits_garbage and heap.take_steps(1) or attention.is_polled():
        attend(runtime)


def count_instruction(runtime):
    # type: (Runtime) -> None
    """Before each instruction of a trace."""
    if _counts_instructions(runtime):
        runtime.counter.countdown -= 1


@jit.elidable
def _counts_instructions(runtime):
    # type: (Runtime) -> bool
    """It changes only with the epoch. A quasi-immutable field would lengthen each trace."""
    return runtime.counts_instructions


def _leave_for_hook():
    # type: () -> None
    attention.raise_flag()
