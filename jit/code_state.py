"""What the JIT keeps about one function."""
from typing import TYPE_CHECKING, Dict

from interpreter.vm.code import Code
from interpreter.vm.tiering import PolicyState
from jit.trace.joins.control_flow import ControlFlow

if TYPE_CHECKING:
    from jit.code_memory import Resident
    from jit.specialize.scopes import Outline
    from jit.trace.calls.recursion import Recursion


class CodeState(PolicyState):
    def __init__(self):
        # type: () -> None
        self.outline = None  # type: Outline
        self.control_flow = None  # type: ControlFlow
        self.own_recursion = self.served_recursion = None  # type: Recursion
        self.is_reentered = False
        self.is_wrapper_of_c = False  # which residuals and their traces call, and do not inline
        self.may_compile_again = True
        self.loops = {}  # type: Dict[Resident, None]  # its machine code
        self.aborts = self.setbacks = 0


def state_of(code):
    # type: (Code) -> CodeState
    state = code.policy_state
    if not isinstance(state, CodeState):
        state = code.policy_state = CodeState()
    return state


def control_flow_of(code):
    # type: (Code) -> ControlFlow
    state = state_of(code)
    if state.control_flow is None:
        state.control_flow = ControlFlow(code.instructions, code.register_count)
    return state.control_flow
