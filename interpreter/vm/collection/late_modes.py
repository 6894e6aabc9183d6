"""Applies a `__mode` that was stored in a metatable after `setmetatable`.

Nothing leads from a metatable to its tables, so it takes a walk over the heap. That happens at
the next safepoint while walks are a small part of the program's work, and otherwise later.
"""
from typing import Any, Dict, List

from rpython.rlib import jit, rgc

from interpreter.bytecode import opcodes as op
from interpreter.memory import heap
from interpreter.objects.tables import weakness
from interpreter.objects.tables.shapes import MODE, ShapeTree
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.collection import families
from interpreter.vm.frame import Frame
from interpreter.vm.runtime import Runtime, RuntimeState

# Walks may cover this many bytes, and one more for every BYTES_PER_WALKED_BYTE that are allocated.
FREE_BYTES = 8 << 20
BYTES_PER_WALKED_BYTE = 32
MIN_WALK_BYTES = 256 << 10


class _Walks(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.bytes_walked = 0


@jit.dont_look_inside
def apply_if_affordable(runtime):
    # type: (Runtime) -> None
    walks = runtime.state(_Walks)
    cost = walks.bytes_walked + max(heap.old_bytes(), MIN_WALK_BYTES)
    if cost <= FREE_BYTES + heap.bytes_ever_allocated() // BYTES_PER_WALKED_BYTE:
        walks.bytes_walked = cost
        apply(runtime)
    if runtime.shapes.founder.has_late_modes:
        runtime.await_garbage()
        heap.watch()


@jit.dont_look_inside
def apply(runtime):
    # type: (Runtime) -> None
    runtime.shapes.founder.has_late_modes = False
    # This brings frames, and the tables that only they hold, out of compiled code.
    entry = runtime.top()
    while entry is not None:
        entry = entry.back()
    found = _Found(runtime.shapes.founder)
    heap.visit_all(_note, found)
    traversed = {}  # type: Dict[W_Root, None]
    for frame in found.frames:
        _note_traversals(frame, traversed)
    for w_table in found.tables:
        w_mode = w_table.w_metatable.get_string(MODE)
        if weakness.weakness_in(w_mode) == weakness.weakness_of(w_table):
            continue
        if w_table in traversed:
            # Its pairs would change their order under the loop.
            runtime.shapes.founder.has_late_modes = True
            continue
        weakness.apply_mode(w_table, w_mode)
        if w_table.is_frozen():
            for member in families.members_with(runtime):
                member.invalidate_traces()


class _Found(object):
    def __init__(self, founder):
        # type: (ShapeTree) -> None
        self.founder = founder
        self.frames = []  # type: List[Frame]
        self.tables = []  # type: List[W_Table]


def _note(found, reference):
    # type: (_Found, Any) -> None
    frame = rgc.try_cast_gcref_to_instance(Frame, reference)
    if frame is not None and frame.w_function.code.runtime.shapes.founder is found.founder:
        found.frames.append(frame)
    w_table = rgc.try_cast_gcref_to_instance(W_Table, reference)
    if (w_table is not None and w_table.w_metatable is not None and
            w_table.shape.tree.founder is found.founder and w_table.type_name() == "table"):
        found.tables.append(w_table)


def _note_traversals(frame, traversed):
    # type: (Frame, Dict[W_Root, None]) -> None
    """The state of every generic `for` that the frame is in."""
    instructions = frame.w_function.code.instructions
    for pc in range(frame.pc + 1):
        instruction = instructions[pc]
        if op.opcode_of(instruction) == op.EACHPREP and op.c_of(instruction) > frame.pc:
            w_state = frame.get(op.a_of(instruction) + 1)
            if w_state is not None:
                traversed[w_state] = None
