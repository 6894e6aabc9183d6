"""What one runtime does about garbage: when it asks for a collection, and after any cycle."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import we_are_translated

from interpreter.memory import heap
from interpreter.memory.ledger import DEFAULT_PAUSE, ledger
from interpreter.objects import doomed
from interpreter.process import attention
from interpreter.vm.collection import dead_registers, families, finalizers, weak_tables
from interpreter.vm.runtime import Runtime, RuntimeState
from interpreter.vm.tiering import policy

# However small the heap is, a cycle is worth this many bytes of steps.
MIN_CYCLE_BYTES = 256 << 10
# A heap up to this size takes no noticeable time, and is collected in one piece.
SMALL_HEAP_BYTES = 2 << 20
# Smaller steps are saved up, since each empties the nursery.
MIN_STEP_BYTES = 64 << 10
DEFAULT_MULTIPLIER = 200
# LuaJIT's count stays close to what is alive, and programs for it check that.
MAX_YOUNG_BYTES_COUNTED = 64 << 10


class Collector(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.pause = DEFAULT_PAUSE
        self.step_multiplier = DEFAULT_MULTIPLIER
        self.step_credit = 0
        self.is_stopped = False
        self.reclaimed_at_stop = 0

    def close(self, runtime):
        # type: (Runtime) -> None
        restart(runtime)
        if self.pause != DEFAULT_PAUSE:
            ledger().pause = DEFAULT_PAUSE


@jit.dont_look_inside
def collect(runtime):
    # type: (Runtime) -> None
    """A full cycle, with its finalizers. As in the reference, it ends a stop."""
    restart(runtime)
    runtime.state(Collector).step_credit = 0
    _let_go(runtime)
    weak_tables.collect()
    finalizers.run_pending(runtime)


def _let_go(runtime):
    # type: (Runtime) -> None
    """Of all that keeps garbage alive behind the program's back."""
    dead_registers.clear_in_running_frames(runtime)
    _follow_modes(runtime)
    if runtime.awaits_garbage:
        policy.release_code(runtime)


def _follow_modes(runtime):
    # type: (Runtime) -> None
    """See `weakness.note_mode`."""
    founder = runtime.shapes.founder
    if founder.has_modes:
        weak_tables.enable()
        runtime.await_garbage()
    if founder.has_stale_constants:
        for member in families.members_with(runtime):
            member.invalidate_traces()
        founder.has_stale_constants = False


@jit.dont_look_inside
def step(runtime, kilobytes):
    # type: (Runtime, int) -> bool
    """Does a share of a cycle, and tells whether that has ended it."""
    restart(runtime)
    collector = runtime.state(Collector)
    percent = min(collector.step_multiplier, 1 << 16)
    collector.step_credit += (max(kilobytes, 0) + 1) * 1024 * percent // 100
    credit, size = collector.step_credit, heap.collectable_bytes()
    if percent <= 0 or credit >= max(size, MIN_CYCLE_BYTES):
        collect(runtime)
        return True
    if size <= SMALL_HEAP_BYTES or credit < MIN_STEP_BYTES:
        return False
    collector.step_credit = 0
    if ledger().is_in_cycle:
        _follow_modes(runtime)
    else:
        _let_go(runtime)
    has_ended = weak_tables.step(credit)
    finalizers.run_pending(runtime)
    return has_ended


def set_pause(runtime, percent):
    # type: (Runtime, int) -> None
    """For the heap that all runtimes share, from the end of the next cycle on."""
    runtime.state(Collector).pause = ledger().pause = percent


@jit.dont_look_inside
def stop(runtime):
    # type: (Runtime) -> None
    """Memory is still reused, but not in any way that the program can see."""
    collector = runtime.state(Collector)
    if not collector.is_stopped:
        collector.is_stopped = True
        collector.reclaimed_at_stop = ledger().reclaimed
        finalizers.hold(runtime)
        ledger().stops += 1


@jit.dont_look_inside
def restart(runtime):
    # type: (Runtime) -> None
    collector = runtime.state(Collector)
    if collector.is_stopped:
        collector.is_stopped = False
        finalizers.release(runtime)
        ledger().stops -= 1


@jit.dont_look_inside
def bytes_in_use(runtime):
    # type: (Runtime) -> int
    collector = runtime.state(Collector)
    in_use = heap.bytes_in_use()
    if collector.is_stopped:
        return in_use + ledger().reclaimed - collector.reclaimed_at_stop
    if runtime.follows_luajit and in_use - heap.old_bytes() > MAX_YOUNG_BYTES_COUNTED:
        heap.empty_nursery()
        return heap.bytes_in_use()
    return in_use


def tend_weak_tables(runtime):
    # type: (Runtime) -> None
    """The part of a safepoint that runs no Lua code."""
    _follow_modes(runtime)
    if runtime.awaits_garbage:
        if not we_are_translated():
            # Python's collector says nothing, so count instructions.
            attention.raise_flag()
        if heap.take_steps(1):
            weak_tables.collect()
    weak_tables.catch_up()


def at_safepoint(runtime, may_mark):
    # type: (Runtime, bool) -> None
    if may_mark or not weak_tables.is_round_due():
        tend_weak_tables(runtime)
    else:
        _follow_modes(runtime)
        attention.raise_flag()
    doomed.take_from_collector()
    if runtime.has_finalizers:
        finalizers.run_pending(runtime)
