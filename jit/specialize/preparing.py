"""`jit.prepare`: specializes a function before it has run, and those that it leaves as calls."""
from typing import Any, List

from rpython.rlib.objectmodel import r_dict

from interpreter.objects import kinds
from interpreter.objects.functions import W_Function, W_LuaFunction
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.values import W_Root
from jit.parameters import policy
from jit.specialize import anchors
from jit.specialize.entries import Observations
from jit.specialize.keys import NO_KEY
from jit.specialize.scopes import outline_of
from jit.specialize.specializations import Specialization
from jit.specialize.values import are_same, hash_of_all, is_frozen


def prepare(w_function, arguments):
    # type: (W_LuaFunction, List[W_Root]) -> bool
    """Whether any residual is ready for the call."""
    if policy.specialize == 0 or not policy.is_switched_on:
        return False
    call = [w_function]  # type: List[W_Root]
    pending, is_ready = [call + [w_argument for w_argument in arguments]], False
    seen = r_dict(are_same, hash_of_all)  # type: Any
    while pending:
        call = [w_value if is_frozen(w_value) or isinstance(w_value, W_Function) else None
                for w_value in pending.pop()]
        if call not in seen:
            seen[call] = None
            is_ready |= _prepare_call(call, pending)
    return is_ready


def _prepare_call(call, pending):
    # type: (List[W_Root], List[List[W_Root]]) -> bool
    """A call is the function and its arguments, with nil for those that vary."""
    w_function = call[0]
    assert isinstance(w_function, W_LuaFunction)
    code = w_function.code
    code.complete()
    if not outline_of(code).is_structured:
        return False
    anchor = anchors.LiveAnchor(code, 0) if not code.has_anchor(0) else code.anchors[0]
    assert isinstance(anchor, anchors.LiveAnchor)
    registers = anchor.point().registers
    inputs = [call[1 + register] if register < min(code.parameter_count, len(call) - 1) else None
              for register in registers]
    key = NO_KEY
    for i in range(len(inputs) - 1, -1, -1):
        if is_frozen(inputs[i]) and registers[i] in anchor.point().read:
            key = i
    inputs.append(w_function)
    w_key = None if key == NO_KEY else inputs[key]
    known = anchor.tallies.known(w_key)
    if known is not None and known.residual is not None:
        return True
    specialization = Specialization(anchor, w_key)
    observations = Observations(inputs[:], anchor.controls())
    for i in range(len(registers)):
        if inputs[i] is None:
            observations.forget(i, kinds.ANY | kinds.OPEN if (
                code.is_vararg and registers[i] == code.parameter_count) else kinds.ANY)
    specialization.begin_attempt(observations, True)
    while specialization.residual is None and specialization.attempt is not None:
        check_interrupt()
        specialization.work(pending)
    if specialization.residual is None:
        return False
    anchor.adopt_prepared(specialization, key)
    return True
