"""The words that the collector and the interpreter both read. They belong to the process."""
from typing import Any

from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype

_FIELDS = [
    "old_bytes",       # in use outside the nursery, when last measured
    "young_bytes",     # in use in the nursery, when last measured
    "reclaimed",       # bytes freed so far
    "sweeps",          # how often the collector has finished a cycle
    "verdicts",        # changes when marking ends, and whenever a finalizer becomes due
    "watched",         # whether a program could notice that garbage is not being collected
    "unexamined",      # bytes allocated in the nursery since the last cycle
    "patience",        # steps that a program may still take before a cycle is due
    "limit",           # of `old_bytes`, or 0: the lower of the next two
    "own_limit",       # that the program has asked for, or 0, or SUSPENDED
    "system_limit",    # that the address space allows, or 0
    "overdraft",       # no memory is refused while `old_bytes` stays below this
    "fits_nursery",    # whether its size follows the program, as PYPY_GC_NURSERY is not set
    "pause",           # as `collectgarbage("setpause")` takes it
    "stops",           # runtimes that have stopped the collector
    "in_whole_cycle",  # whether a cycle is running from start to end
    "step_bytes",      # to mark in a STEP; otherwise 0
    "is_in_cycle",     # whether the last STEP has left a cycle unfinished
    "has_cycle",       # whether any is unfinished, when last measured
    "stays_brief",     # whether steps are short, however fast the heap grows
    "retired_bytes",   # the part of `old_bytes` that is sealed, and no longer swept
    "subject",         # the address that a request is about
    # A mortal is an object with a finalizer.
    "young_mortals",   # made since the last minor collection
    "old_mortals",     # outside the nursery
    "marked_mortals",  # alive in the last cycle
    # For weak tables. The first four are 0 until a program uses `__mode`.
    "table_type", "tstate_type", "metatable_offset", "flags_offset",
    "awaits_safepoint",  # whether a step of marking is due
    "is_in_round",
    "spared_bytes",    # what only weak tables have kept, in a cycle that could not wait
]
# Requests to the collector, which are passed where `rgc.collect` takes a generation.
MEASURE = -10
APPLY_LIMIT = -11
RATION = -12
STEP = -13
BEGIN_IMMORTALS = -14
ADD_IMMORTAL = -15
FINISH_IMMORTALS = -16
RELEASE_IMMORTALS = -17
ANNOUNCE_IMMORTAL = -18
RETURN_PAGES = -19
MAKE_ROOM = -20
FOLLOW_SYSTEM = -21
START_OVER = -22

# No limit holds, not even that of the system.
SUSPENDED = -1

DEFAULT_PAUSE = 200
# A mortal may own a descriptor or much memory, so the nursery is emptied after this many.
MORTALS_PER_MINOR = 128

MIN_PATIENCE = 1 << 24
# A request of this size is refused on the spot, and a smaller one at the next safepoint. Machine
# code must leave such a request to a call: its own failure would skip the handlers inlined there.
LARGE_REQUEST = 1 << 20
# The same in words, less a header. Machine code would crash on the refusal of an array.
LARGE_ARRAY = LARGE_REQUEST // 8 - 8

_native = lltype.malloc(lltype.Struct("ledger", *[(name, lltype.Signed) for name in _FIELDS]),
                        flavor="raw", immortal=True, zero=True)
_native.patience = MIN_PATIENCE
_native.pause = DEFAULT_PAUSE
_untranslated = type("Ledger", (object,), dict.fromkeys(_FIELDS, 0))()


def ledger():
    # type: () -> Any
    return _native if we_are_translated() else _untranslated
