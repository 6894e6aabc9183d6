"""What one runtime does about garbage: when it asks for a collection, and after any cycle."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap
from interpreter.memory.ledger import ledger
from interpreter.objects.tables import weak_part
from interpreter.process import attention
from interpreter.vm.collection import dead_registers, finalizers, late_modes
from interpreter.vm.runtime import Runtime, RuntimeState
from jit import loop_memory

# However small the heap is, a cycle is worth this many bytes of steps.
MIN_CYCLE_BYTES = 256 << 10
DEFAULT_PERCENT = 200


class Collector(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.pause = DEFAULT_PERCENT
        self.step_multiplier = DEFAULT_PERCENT
        self.step_credit = 0
        self.is_stopped = False
        self.reclaimed_at_stop = 0

    def close(self, runtime):
        # type: (Runtime) -> None
        restart(runtime)


@jit.dont_look_inside
def collect(runtime):
    # type: (Runtime) -> None
    """A full cycle, with its finalizers. As in the reference, it ends a stop."""
    restart(runtime)
    runtime.state(Collector).step_credit = 0
    dead_registers.clear_in_running_frames(runtime)
    if runtime.shapes.has_late_modes:
        late_modes.apply(runtime)
    loop_memory.release(runtime.has_finalizers or weak_part.any_exist())
    heap.collect()
    weak_part.catch_up()
    finalizers.run_pending(runtime)


@jit.dont_look_inside
def step(runtime, kilobytes):
    # type: (Runtime, int) -> bool
    """Steps save up for a cycle, and the one that can pay for it runs it and returns True."""
    restart(runtime)
    collector = runtime.state(Collector)
    percent = min(collector.step_multiplier, 1 << 16)
    collector.step_credit += (max(kilobytes, 0) + 1) * 1024 * percent // 100
    if percent > 0 and collector.step_credit < max(heap.old_bytes(), MIN_CYCLE_BYTES):
        return False
    collect(runtime)
    return True


@jit.dont_look_inside
def stop(runtime):
    # type: (Runtime) -> None
    """Memory is still reused, but not in any way that the program can see."""
    collector = runtime.state(Collector)
    if not collector.is_stopped:
        collector.is_stopped = True
        collector.reclaimed_at_stop = ledger().reclaimed
        finalizers.hold(runtime)
        weak_part.hold_targets()


@jit.dont_look_inside
def restart(runtime):
    # type: (Runtime) -> None
    collector = runtime.state(Collector)
    if collector.is_stopped:
        collector.is_stopped = False
        finalizers.release(runtime)
        weak_part.release_targets()


@jit.dont_look_inside
def bytes_in_use(runtime):
    # type: (Runtime) -> int
    collector = runtime.state(Collector)
    in_use = heap.bytes_in_use()
    if collector.is_stopped:
        return in_use + ledger().reclaimed - collector.reclaimed_at_stop
    return in_use


def at_safepoint(runtime):
    # type: (Runtime) -> None
    if runtime.shapes.has_late_modes:
        late_modes.apply_if_affordable(runtime)
    if runtime.awaits_garbage:
        if not we_are_translated():
            # Python's collector says nothing, so count instructions.
            attention.raise_flag()
        if heap.take_steps(1):
            heap.collect()
    weak_part.catch_up()
    if runtime.has_finalizers:
        finalizers.run_pending(runtime)
