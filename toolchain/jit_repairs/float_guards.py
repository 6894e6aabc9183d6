"""A repair to guards on the value of a float."""
from typing import Any

from rpython.jit.codewriter import longlong
from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.rewrite import OptRewrite
from rpython.jit.metainterp.resoperation import ResOperation, rop
from rpython.rlib.rarithmetic import intmask

from toolchain.changes import change, original, replaces


@change
def guard_the_bits_of_floats():
    # type: () -> None
    """RPython drops such a guard on any constant float, even the wrong one, and the machine code
    for it lets NaN pass for any value, and either zero for the other. So a bridge could jump into a
    peeled loop that takes the float for another constant."""
    optimize = original(OptRewrite, "propagate_forward")

    @replaces(OptRewrite)
    def propagate_forward(rewriter, operation):
        # type: (Any, Any) -> Any
        if operation.getopnum() != rop.GUARD_VALUE or operation.getarg(0).type != "f":
            return optimize(rewriter, operation)
        value, expected = operation.getarg(0).get_box_replacement(), operation.getarg(1)
        if value.is_constant():
            if not value.same_box(expected):
                raise InvalidLoop("a guard on a float always fails")
            return None
        bits = ResOperation(rop.CONVERT_FLOAT_BYTES_TO_LONGLONG, [value])
        expected_bits = ConstInt(intmask(longlong.extract_bits(expected.getfloatstorage())))
        rewriter.optimizer.send_extra_operation(bits)
        rewriter.optimizer.send_extra_operation(
            operation.copy_and_change(rop.GUARD_VALUE, [bits, expected_bits]))
        rewriter.optimizer.make_constant(value, expected)
        return None
