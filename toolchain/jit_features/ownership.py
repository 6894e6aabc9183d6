"""Gives machine code to its function, as `jit/trace/compiled_loops.py` describes."""
from typing import Any

from rpython.jit.metainterp.history import JitCellToken
from rpython.jit.metainterp.memmgr import MemoryManager
from rpython.jit.metainterp.warmstate import WarmEnterState
from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.annlowlevel import cast_instance_to_gcref
from rpython.rtyper.lltypesystem import llmemory, lltype

from jit.reporting.journal import totals
from jit.trace import compiled_loops
from toolchain.changes import add, change, original, replaces


def code_in(green_key):
    # type: (Any) -> Any
    """Every driver has it in the same place."""
    return green_key[1].getref_base()


@change
def let_functions_own_loops():
    # type: () -> None
    """RPython keeps every loop, and all its constants, until a thousand more have been compiled."""
    attach = original(WarmEnterState, "attach_procedure_to_interp")
    add(JitCellToken, "loop", lltype.nullptr(llmemory.GCREF.TO))

    @replaces(WarmEnterState)
    def attach_procedure_to_interp(state, green_key, token):
        # type: (Any, Any, Any) -> None
        attach(state, green_key, token)
        if not token.loop:
            token.loop = compiled_loops.adopt(
                code_in(green_key), cast_instance_to_gcref(token), token.number,
                token.compiled_loop_token.recorded_length)

    @replaces(MemoryManager)
    def keep_loop_alive(manager, token):
        # type: (Any, Any) -> None
        if token.generation != _date():
            _note_use(token)

    @replaces(MemoryManager)
    def next_generation(manager):
        # type: (Any) -> None
        pass


def _date():
    # type: () -> int
    return 1 + totals.generation + totals.releases


def _note_use(token):
    # type: (Any) -> None
    """Also of the loops that it calls, which only machine code enters."""
    pending = [token]
    while pending:
        token = pending.pop()
        if token.generation != _date():
            token.generation = _date()
            if token.loop:
                compiled_loops.note_use(token.loop)
            pending.extend(token._keepalive_jitcell_tokens.keys())


@change
def name_functions_by_number():
    # type: () -> None
    """A cell maps a place in the program to its machine code. It must not keep that place alive."""
    make_cell_class = original(WarmEnterState, "make_jitcell_subclass")

    @replaces(WarmEnterState)
    def make_jitcell_subclass(state):
        # type: (Any) -> Any
        if not hasattr(state, "JitCell"):
            _compare_by_number(make_cell_class(state), state.jitdriver_sd._green_args_spec)
        return state.JitCell


def _compare_by_number(cell_class, types):
    # type: (Any, Any) -> None
    greens = unrolling_iterable(
        [(i, "green%d" % i, isinstance(kind, lltype.Ptr)) for i, kind in enumerate(types)])

    def __init__(cell, *key):
        # type: (Any, *Any) -> None
        for i, name, is_code in greens:
            setattr(cell, name, (key[i].inst_number if key[i] else 0) if is_code else key[i])

    def comparekey(cell, *key):
        # type: (Any, *Any) -> bool
        for i, name, is_code in greens:
            if getattr(cell, name) != (
                    (key[i].inst_number if key[i] else 0) if is_code else key[i]):
                return False
        return True

    cell_class.__init__, cell_class.comparekey = __init__, comparekey
