"""The machine code that starts at one instruction, with its bridges: a *loop*, even at an entry.

Its function owns it. `toolchain/jit_features/ownership.py` is the other side of this module.
"""
from typing import Any, Dict

from rpython.annotator.model import SomeBool
from rpython.jit.metainterp.history import JitCellToken
from rpython.rlib import jit, jit_hooks
from rpython.rlib.objectmodel import fetch_translated_config
from rpython.rtyper.annlowlevel import cast_gcref_to_instance, cast_instance_to_gcref

from interpreter.objects import watching
from interpreter.vm.code import Code
from interpreter.vm.runtime import Runtime
from jit import code_memory
from jit.callbacks import REFERENCE, Reference, callback
from jit.code_state import state_of
from jit.parameters import policy
from jit.profile import warmup
from jit.reporting import events
from jit.reporting.journal import totals

# For each recorded operation: its machine code, and what the guards keep.
BYTES_PER_OPERATION = 80
BYTES_PER_LOOP = 4096
# Valid loops are dropped this many times for nothing. After that each time doubles the number of
# collections to let pass, so that a program that collects all the time still ends up compiled.
FREE_RELEASES = 12
MAX_DOUBLINGS = 40
FREE_ABORTS = 4


class Loop(code_memory.Resident):
    def __init__(self, code, token, number):
        # type: (Code, Reference, int) -> None
        """`code` is None for a sort without a function, and for tail calls of any."""
        self.code = code
        self.token = token
        self.number = number
        self.is_valid = True
        self.lease = code_memory.Lease(self)

    def _owner(self):
        # type: () -> Dict[code_memory.Resident, None]
        return _process.loops if self.code is None else state_of(self.code).loops

    def resize(self, operations):
        # type: (int) -> None
        self.lease.resize(BYTES_PER_LOOP + BYTES_PER_OPERATION * operations)

    def keep(self):
        # type: () -> None
        self.lease.note_use()
        if self.is_valid:
            self._owner()[self] = None

    def let_go(self):
        # type: () -> bool
        """Whether it was kept. One that runs is held by its caller, and kept again as it exits."""
        is_kept = self in self._owner()
        if is_kept:
            del self._owner()[self]
        return is_kept

    def evict(self):
        # type: () -> None
        self.discard(code_memory.EVICTED)

    def discard(self, reason):
        # type: (str) -> None
        if self.is_valid and _has_jit():
            self.is_valid = False
            self.let_go()
            stats_invalidate(None, self.token)
            totals.invalidations += 1
            if totals.is_reporting:
                events.discarded(self.number, reason)


class _Process(object):
    def __init__(self):
        # type: () -> None
        self.loops = {}  # type: Dict[code_memory.Resident, None]
        self.releases = 0
        self.waiting = 0


_process = _Process()


def _has_jit():
    # type: () -> bool
    config = fetch_translated_config()
    return config is not None and config.translation.jit


# The prefix of these names asks for the first argument.

@jit_hooks.register_helper(SomeBool())
def stats_invalidate(warmrunnerdesc, reference):
    # type: (Any, Reference) -> bool
    token = cast_gcref_to_instance(JitCellToken, reference)
    token.invalidated = True
    warmrunnerdesc.cpu.invalidate_loop(token)
    return True


@jit_hooks.register_helper(SomeBool())
def stats_calls(warmrunnerdesc, caller, callee):
    # type: (Any, Reference, Reference) -> bool
    return cast_gcref_to_instance(JitCellToken, callee) in cast_gcref_to_instance(
        JitCellToken, caller)._keepalive_jitcell_tokens


@callback([REFERENCE, REFERENCE, int, int], REFERENCE)
def adopt(code_reference, token, number, operations):
    # type: (Reference, Reference, int, int) -> Reference
    """Gives the Loop, which the other callbacks take."""
    loop = Loop(cast_gcref_to_instance(Code, code_reference), token, number)
    loop.keep()
    loop.resize(operations)
    if loop.code is not None:
        warmup.make_warm(loop.code)
    return cast_instance_to_gcref(loop)


@callback([REFERENCE, int])
def note_length(reference, operations):
    # type: (Reference, int) -> None
    cast_gcref_to_instance(Loop, reference).resize(operations)


@callback([REFERENCE])
def note_use(reference):
    # type: (Reference) -> None
    cast_gcref_to_instance(Loop, reference).keep()


@callback([REFERENCE])
def note_invalid(reference):
    # type: (Reference) -> None
    loop = cast_gcref_to_instance(Loop, reference)
    loop.is_valid = False
    loop.let_go()


@callback([REFERENCE])
def give_up(reference):
    # type: (Reference) -> None
    """Its callers go too, or each of their calls would fail at its first guard."""
    loop = cast_gcref_to_instance(Loop, reference)
    if loop.code is not None:
        warmup.set_back(loop.code)
    loop.discard("it is left too often to pay")
    for caller in code_memory.residents():
        if isinstance(caller, Loop) and _has_jit() and stats_calls(None, caller.token, loop.token):
            caller.discard("code that it calls was given up")


@callback([REFERENCE])
def note_abort(code_reference):
    # type: (Reference) -> None
    """Of a trace that began in the function. The first few may have met a passing cause."""
    code = cast_gcref_to_instance(Code, code_reference)
    if code is not None and not policy.is_eager():
        state_of(code).aborts += 1
        if state_of(code).aborts % FREE_ABORTS == 0:
            warmup.set_back(code)


@jit.dont_look_inside
def release(runtime):
    # type: (Runtime) -> None
    if _process.waiting > 0:
        _process.waiting -= 1
        return
    released = watching.notify(runtime.releasable)
    for loop in code_memory.residents():
        if isinstance(loop, Loop):
            released += int(loop.let_go())
    totals.releases += 1
    if released > 0:
        _process.releases += 1
        if _process.releases > FREE_RELEASES:
            _process.waiting = 1 << min(_process.releases - FREE_RELEASES, MAX_DOUBLINGS)
