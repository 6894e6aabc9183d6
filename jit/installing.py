"""Connects the JIT to the VM, which knows it only through `vm/tiering.py`."""
from typing import Callable

from interpreter.vm.tiering import observer, policy
from jit import callbacks
from jit.profile import warmup
from jit.reporting import events, outcomes  # noqa: F401 (its callbacks must be connected)
from jit.reporting.sampler import activity, listening
from jit.reporting.survey import watching
from jit.specialize import anchors
from jit.trace import compiled_loops, drivers, recording, unrolling
from jit.trace.calls import dispatches, inlining
from jit.trace.joins import points, steering  # noqa: F401 (likewise)


def install():
    # type: () -> Callable[[], None]
    """Once, before translation. Its result must be called before any Lua code runs."""
    policy.is_warm = warmup.is_warm
    policy.note_compiled_caller = warmup.note_compiled_caller
    policy.note_frozen = anchors.place_anchors
    policy.run = drivers.run
    policy.run_tail_calls = drivers.run_tail_calls
    policy.release_code = compiled_loops.release
    policy.note_caller = inlining.note_caller
    policy.note_later_guess = dispatches.note_later_guess
    policy.note_dispatch = dispatches.note_dispatch
    policy.calls_itself = inlining.calls_itself
    policy.is_in_inlined_call = recording.is_in_inlined_call
    policy.unrolls = unrolling.unrolls

    observer.note_load = outcomes.note_load
    observer.note_item = outcomes.note_item
    observer.note_inherited = outcomes.note_inherited
    observer.watches_instructions = watching.is_watching
    observer.before_instruction = watching.before_instruction
    observer.at_safepoint = listening.tell_listener
    observer.follow_thread = activity.follow_thread
    observer.begin_collecting = activity.begin_collecting
    observer.end_collecting = activity.end_collecting

    return callbacks.connect_all()
