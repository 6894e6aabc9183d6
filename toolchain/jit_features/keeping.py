"""Keeps the owner of raw memory alive in traces."""
from typing import Any

from rpython.flowspace.model import SpaceOperation
from rpython.jit.codewriter import jtransform
from rpython.jit.metainterp import blackhole, pyjitpl
from rpython.jit.metainterp.history import Const
from rpython.jit.metainterp.optimizeopt.heap import OptHeap
from rpython.jit.metainterp.resoperation import rop
from rpython.rtyper.lltypesystem import llmemory

from toolchain.changes import add, change, new, original, replace_item, replaces


class KeepOwnersAlive(object):
    """RPython's `keepalive` only reaches the guards before it. An allocation after the last of
    them could free the block that a raw load is about to read. For a GCREF it now stays in the
    trace, where it costs no instruction."""

    @new
    @pyjitpl.arguments("box")
    def opimpl_keep_owner(self, owner):
        # type: (Any, Any) -> None
        if not isinstance(owner, Const):
            self.metainterp.history.record(rop.KEEPALIVE, [owner], None)


@change
def emit_keep_owner():
    # type: () -> None
    """The instruction of `KeepOwnersAlive`, outside the tracer."""
    keep_for_guards = original(jtransform.Transformer, "rewrite_op_keepalive")
    note_effects = original(OptHeap, "emitting_operation")

    def rewrite_op_keepalive(transformer, operation):
        # type: (Any, Any) -> Any
        if operation.args[0].concretetype == llmemory.GCREF:
            return SpaceOperation("keep_owner", operation.args, None)
        return keep_for_guards(transformer, operation)

    @blackhole.arguments("r")
    def bhimpl_keep_owner(owner):
        # type: (Any) -> None
        pass

    @replaces(OptHeap)
    def emitting_operation(heap, operation):
        # type: (Any, Any) -> None
        if operation.getopnum() != rop.KEEPALIVE:
            note_effects(heap, operation)

    replace_item(jtransform._rewrite_ops, "keepalive", rewrite_op_keepalive)
    add(blackhole.BlackholeInterpreter, "bhimpl_keep_owner", bhimpl_keep_owner)
