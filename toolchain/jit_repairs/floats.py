"""Repairs to the optimizer's rules for floats, which overlook NaN and the sign of zero."""
from typing import Any

from rpython.jit.codewriter import longlong
from rpython.jit.metainterp.history import ConstFloat, ConstInt
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.rewrite import OptRewrite
from rpython.jit.metainterp.resoperation import ResOperation, rop
from rpython.rlib.rarithmetic import intmask

from toolchain.changes import change, original, replaces


@change
def let_both_orders_fail():
    # type: () -> None
    """Where `a > b` has failed, RPython takes `a <= b` to hold. A NaN fails both."""
    infer_from_inverse = original(OptRewrite, "try_boolinvers")

    @replaces(OptRewrite)
    def try_boolinvers(rewriter, comparison, inverse):
        # type: (Any, Any, Any) -> Any
        kind = inverse.getopnum()
        if (kind == rop.FLOAT_LT or kind == rop.FLOAT_LE or kind == rop.FLOAT_GT or
                kind == rop.FLOAT_GE):
            earlier = rewriter.get_pure_result(inverse)
            if earlier is None or rewriter.getintbound(earlier).contains(0):
                return False
        return infer_from_inverse(rewriter, comparison, inverse)


@change
def keep_the_bits_of_floats():
    # type: () -> None
    """RPython drops a guard on the value of any constant float, even the wrong one, and the machine
    code for it lets NaN pass for any value, and either zero for the other. So a bridge could jump
    into a peeled loop that takes the float for another constant.

    It also negates in place of multiplying by -1. That changes the sign of a NaN, which is printed.
    """
    optimize = original(OptRewrite, "propagate_forward")

    @replaces(OptRewrite)
    def propagate_forward(rewriter, operation):
        # type: (Any, Any) -> Any
        kind = operation.getopnum()
        if kind == rop.GUARD_VALUE and operation.getarg(0).type == "f":
            _guard_bits(rewriter.optimizer, operation)
            return None
        if kind == rop.FLOAT_MUL and (_is_minus_one(operation.getarg(0)) or
                                      _is_minus_one(operation.getarg(1))):
            return rewriter.emit(operation)
        return optimize(rewriter, operation)


def _is_minus_one(value):
    # type: (Any) -> bool
    value = value.get_box_replacement()
    return isinstance(value, ConstFloat) and value.getfloat() == -1.0


def _guard_bits(optimizer, guard):
    # type: (Any, Any) -> None
    value, expected = guard.getarg(0).get_box_replacement(), guard.getarg(1)
    if value.is_constant():
        if not value.same_box(expected):
            raise InvalidLoop("a guard on a float always fails")
        return
    bits = ResOperation(rop.CONVERT_FLOAT_BYTES_TO_LONGLONG, [value])
    expected_bits = ConstInt(intmask(longlong.extract_bits(expected.getfloatstorage())))
    optimizer.send_extra_operation(bits)
    optimizer.send_extra_operation(guard.copy_and_change(rop.GUARD_VALUE, [bits, expected_bits]))
    optimizer.make_constant(value, expected)
