"""Changes to RPython's tracer and optimizer that give Lua better traces."""
from typing import Any

from rpython.jit.codewriter.jtransform import Transformer
from rpython.jit.metainterp import blackhole, pyjitpl
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.optimizeopt.pure import OptPure, RecentPureOps
from rpython.jit.metainterp.pyjitpl import MetaInterp
from rpython.jit.metainterp.resoperation import rop
from rpython.rlib import rgc
from rpython.rlib.rarithmetic import r_uint

from interpreter.objects.values import w_false, w_true
from toolchain.changes import (
    IS_RPYTHON_0_2_1, add, change, change_if, new, original, replace, replaces)

RESULTS_REMEMBERED = 48


@change
def resume_branches_in_place():
    # type: () -> None
    """RPython lets a guard resume where the last side effect was, and code over frozen data has
    none. Each bridge would repeat the branches before it, and `guessing.py` would never stop."""
    emit_guard = original(Optimizer, "emit_guard_operation")

    @replaces(Optimizer)
    def emit_guard_operation(optimizer, guard, pending_fields):
        # type: (Any, Any, Any) -> Any
        kind = guard.getopnum()
        if kind == rop.GUARD_TRUE or kind == rop.GUARD_FALSE:
            optimizer._last_guard_op = None
        return emit_guard(optimizer, guard, pending_fields)


class ForgetReturnedFrames(object):
    """Nothing reads a frame after it has returned, so its registers need not stay recoverable."""

    def compile_done_with_this_frame(self, result):
        # type: (Any, Any) -> None
        if self.jitdriver_sd.virtualizable_info is not None:
            self.forced_virtualizable = self.virtualizable_boxes[-1]
        MetaInterp.compile_done_with_this_frame(self, result)


@change_if(IS_RPYTHON_0_2_1)
def remember_more_results():
    # type: () -> None
    """RPython remembers sixteen results of each operation, and derives three from each sum. So an
    index is computed again after a few others, and its item is no longer known to be the same."""
    derive = original(OptPure, "pure_from_args")

    @replaces(OptPure)
    def pure_from_args(self, opnum, args, op, descr=None):  # RPython insists on these names
        # type: (Any, int, Any, Any, Any) -> None
        if opnum != rop.INT_SUB or not op.is_constant():
            derive(self, opnum, args, op, descr)

    replace(RecentPureOps, "REMEMBER_LIMIT", RESULTS_REMEMBERED)


@change
def store_booleans_without_barriers():
    # type: () -> None
    """The two booleans never move and never die, so the collector need not hear of them."""

    @replaces(rgc)
    def needs_write_barrier(reference):
        # type: (Any) -> bool
        return (bool(reference) and reference != rgc.cast_instance_to_gcref(w_true) and
                reference != rgc.cast_instance_to_gcref(w_false))


class BranchOnComparisonsDirectly(object):
    """RPython joins most comparisons with their branch, but not `is`, or the unsigned one that
    checks an index. Their results would be computed into registers, for the guards that follow."""

    @new
    @pyjitpl.arguments("box", "box", "label", "orgpc")
    def opimpl_goto_if_not_uint_lt(self, left, right, target, own_position):
        # type: (Any, Any, Any, int, int) -> None
        self.opimpl_goto_if_not(self.execute(rop.UINT_LT, left, right), target, own_position)

    @new
    @pyjitpl.arguments("box", "box", "label", "orgpc")
    def opimpl_goto_if_not_instance_ptr_eq(self, left, right, target, own_position):
        # type: (Any, Any, Any, int, int) -> None
        self.opimpl_goto_if_not(self.opimpl_instance_ptr_eq(left, right), target, own_position)


@change_if(IS_RPYTHON_0_2_1)
def join_more_comparisons():
    # type: () -> None
    """Emits the instructions of `BranchOnComparisonsDirectly`, and runs them after a guard."""
    join_with_branch = original(Transformer, "optimize_goto_if_not")

    @replaces(Transformer)
    def optimize_goto_if_not(transformer, block):
        # type: (Any, Any) -> Any
        for operation in block.operations:
            name = operation.opname
            if name in ("uint_lt", "instance_ptr_eq") and operation.result is block.exitswitch:
                operation.opname = "int_lt"  # one that RPython joins
                is_joined = join_with_branch(transformer, block)
                operation.opname = name
                if is_joined:
                    block.exitswitch = (name,) + block.exitswitch[1:]
                return is_joined
        return join_with_branch(transformer, block)

    @blackhole.arguments("i", "i", "L", "pc", returns="L")
    def run_below(left, right, target, position):
        # type: (int, int, int, int) -> int
        return position if r_uint(left) < r_uint(right) else target

    @blackhole.arguments("r", "r", "L", "pc", returns="L")
    def run_same(left, right, target, position):
        # type: (Any, Any, int, int) -> int
        return position if left == right else target

    add(blackhole.BlackholeInterpreter, "bhimpl_goto_if_not_uint_lt", run_below)
    add(blackhole.BlackholeInterpreter, "bhimpl_goto_if_not_instance_ptr_eq", run_same)
