"""What happens between two instructions when `attention` is raised."""
from rpython.rlib import jit

from interpreter.memory import heap
from interpreter.objects.interruption import check_interrupt
from interpreter.process import allowance, attention
from interpreter.vm.code import Code
from interpreter.vm.collection import collection, weak_tables
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime
from jit.paths import current_trace
from jit.profiling import activity
from jit.surveying.observer import survey


@jit.dont_look_inside
def attend(runtime):
    # type: (Runtime) -> None
    attention.lower_flag()
    hooks.requests.current.grant(runtime)
    if hooks.any_hooked() or survey.is_on:
        attention.raise_for_interpreter()
    weak_tables.before_refusal()
    check_interrupt()
    collection.at_safepoint(runtime)
    allowance.covers_heap()


def catch_up(runtime):
    # type: (Runtime) -> None
    """Before a call from outside. It saves compiled code a failing poll, which is slow."""
    activity.follow_thread()
    if attention.is_polled():
        attend(runtime)


@jit.dont_look_inside
def attend_in_interpreter(runtime, frame, previous_pc):
    # type: (Runtime, Frame, int) -> None
    """Before the instruction at the `pc` of the top frame. Asking the runtime for that frame would
    force those of a compiled caller."""
    if attention.is_polled() or not (runtime.has_hook or survey.is_on):
        attend(runtime)
    if survey.is_on:
        survey.before_instruction(frame)
    if runtime.has_hook:
        hooks.before_instruction(runtime, frame, previous_pc)


def at_entry_in_trace(code):
    # type: (Code) -> None
    """An inlined call does not poll, since it cannot be repeated without a loop."""
    _watch(code)
    if not current_trace.is_in_inlined_call():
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
