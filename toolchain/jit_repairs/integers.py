"""Repairs to the optimizer's reasoning about integers."""
from typing import Any

from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt import rewrite
from rpython.jit.metainterp.optimizeopt.intbounds import OptIntBounds
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.optimizeopt.pure import RecentPureOps
from rpython.jit.metainterp.resoperation import AbstractResOp, rop
from rpython.rlib.rarithmetic import LONG_BIT, ovfcheck

from toolchain.changes import IS_RPYTHON_0_2_1, add, backport, change, change_if, original, replaces


@change
def refuse_constants_that_overflow():
    # type: () -> None
    """In the copy, the operands of a checked operation can become constants that fail the check.
    Folding them would end the process."""
    fold = original(Optimizer, "constant_fold")

    def checked_result(kind, left, right):
        # type: (int, int, int) -> int
        try:
            if kind == rop.INT_ADD_OVF:
                return ovfcheck(left + right)
            if kind == rop.INT_SUB_OVF:
                return ovfcheck(left - right)
            return ovfcheck(left * right)
        except OverflowError:
            raise InvalidLoop("constants overflow")

    @replaces(Optimizer)
    def constant_fold(optimizer, operation):
        # type: (Any, Any) -> Any
        kind = operation.getopnum()
        if not rop.is_ovf(kind):
            return fold(optimizer, operation)
        return ConstInt(checked_result(
            kind, optimizer.get_constant_box(operation.getarg(0)).getint(),
            optimizer.get_constant_box(operation.getarg(1)).getint()))


@change_if(IS_RPYTHON_0_2_1)  # a checkout leaves that multiplication alone
def multiply_by_the_top_bit():
    # type: () -> None
    """A multiplication by a power of two becomes a shift. The least integer counts as one, and the
    search for its bit would never end, since it shifts the sign in."""
    find_bit = original(rewrite, "highest_bit")

    @replaces(rewrite)
    def highest_bit(power):
        # type: (int) -> Any
        return LONG_BIT - 1 if power < 0 else find_bit(power)


@backport("9b325c80944")
def keep_overflow_checks():
    # type: () -> None
    """A checked operation is dropped if the same was computed unchecked, and may have wrapped."""
    find_earlier = original(RecentPureOps, "lookup")

    def is_same(earlier, operation):
        # type: (Any, Any) -> bool
        if not isinstance(earlier, AbstractResOp) or earlier.getopnum() != operation.getopnum():
            return False
        for i in range(2):
            operand = operation.getarg(i).get_box_replacement()
            if not earlier.getarg(i).get_box_replacement().same_box(operand):
                return False
        return True

    @replaces(RecentPureOps)
    def lookup(recent, optimizer, operation):
        # type: (Any, Any, Any) -> Any
        earlier = find_earlier(recent, optimizer, operation)
        if not rop.is_ovf(operation.getopnum()) or is_same(earlier, operation):
            return earlier
        return None


@backport("8ec8ca00567", "1880f466b3e", "c7e69106eff", "0fe59ca29bf", "6ded4e5e075")
def reason_backwards_soundly():
    # type: () -> None
    """From a guard on a result the optimizer learns about the operands. That is wrong if the result
    was computed before a label, since a jump may bring any two values there. It is wrong, too, if
    the operation has wrapped around."""
    begin_copy = original(Optimizer, "init_inparg_dict_from")
    emit = original(Optimizer, "_emit_operation")
    infer_bounds = original(OptIntBounds, "propagate_bounds_backward")
    add(Optimizer, "integers_of_copy", None)

    @replaces(Optimizer)
    def init_inparg_dict_from(optimizer, arguments):
        # type: (Any, Any) -> None
        begin_copy(optimizer, arguments)
        optimizer.integers_of_copy = {}

    @replaces(Optimizer)
    def _emit_operation(optimizer, operation):
        # type: (Any, Any) -> None
        emit(optimizer, operation)
        if optimizer.integers_of_copy is not None and operation.type == "i":
            optimizer.integers_of_copy[operation] = None

    def is_from_before_label(optimizer, value):
        # type: (Any, Any) -> bool
        return optimizer.integers_of_copy is not None and value not in optimizer.integers_of_copy

    def may_have_wrapped(bounds, operation):
        # type: (Any, Any) -> bool
        kind = operation.getopnum()
        if (kind != rop.INT_ADD and kind != rop.INT_SUB and kind != rop.INT_MUL and
                kind != rop.INT_LSHIFT):
            return False
        left = bounds.getintbound(operation.getarg(0))
        right = bounds.getintbound(operation.getarg(1))
        if kind == rop.INT_MUL:
            return not left.mul_bound(right).bounded()
        if kind == rop.INT_LSHIFT:
            return not left.lshift_bound(right).bounded()
        # A sum is exact if it fits, and also if undoing it does.
        result = bounds.getintbound(operation)
        if kind == rop.INT_ADD:
            return not (left.add_bound(right).bounded() or result.sub_bound(right).bounded() or
                        result.sub_bound(left).bounded())
        return not (left.sub_bound(right).bounded() or result.add_bound(right).bounded() or
                    left.sub_bound(result).bounded())

    @replaces(OptIntBounds)
    def propagate_bounds_backward(bounds, value):
        # type: (Any, Any) -> None
        if isinstance(value, AbstractResOp) and (
                is_from_before_label(bounds.optimizer, value) or may_have_wrapped(bounds, value)):
            known = bounds.getintbound(value)
            if known.is_constant():
                bounds.make_constant_int(value, known.getint())
        else:
            infer_bounds(bounds, value)
