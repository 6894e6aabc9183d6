"""A repair to guards on the value of a float."""
from typing import Any

from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.rewrite import OptRewrite
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import change, original, replaces


@change
def compare_constant_floats():
    # type: () -> None
    """RPython drops a guard on the value of any constant float, even if it is the wrong one. So a
    bridge could jump into a peeled loop that takes the float for another constant."""
    optimize = original(OptRewrite, "propagate_forward")

    @replaces(OptRewrite)
    def propagate_forward(rewriter, operation):
        # type: (Any, Any) -> Any
        if operation.getopnum() == rop.GUARD_VALUE and operation.getarg(0).type == "f":
            value = operation.getarg(0).get_box_replacement()
            if value.is_constant() and not value.same_box(operation.getarg(1)):
                raise InvalidLoop("a guard on a float always fails")
        return optimize(rewriter, operation)
