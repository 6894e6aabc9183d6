"""How a trace finds a residual that it may know, and runs through it or calls its machine code."""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.objects.values import W_Root
from interpreter.vm.residuals.exits import W_Exit
from interpreter.vm.speculation.guessing import constant_while_tracing
from jit.specialize.entries import are_accepted
from jit.specialize.residuals import Residual
from jit.specialize.specializations import Specialization

if TYPE_CHECKING:
    from jit.specialize.anchors import LiveAnchor


def _inlined_for(anchor, w_key):
    # type: (LiveAnchor, W_Root) -> Specialization
    found = anchor.tallies.known(w_key)
    return found if found is not None and found.residual is not None and (
        found.residual.is_in_traces) else None


traced_specialization = constant_while_tracing(_inlined_for, None)


@jit.elidable
def _residual_of(specialization):
    # type: (Specialization) -> Residual
    """One that is replaced loses its validity."""
    residual = specialization.residual
    return residual if residual is not None and residual.is_in_traces else None


def run(specialization, inputs):
    # type: (Specialization, List[W_Root]) -> W_Exit
    residual = _residual_of(specialization)
    if residual is None or not residual.is_valid() or not are_accepted(residual.inputs, inputs):
        specialization.miss(inputs)
        return None
    residual.schedule.runs += 1
    return specialization.ended(residual, residual.run(inputs))
