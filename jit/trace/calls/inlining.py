"""Applies `rule.py` to each call that is recorded."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from jit.code_state import state_of
from jit.parameters import policy
from jit.profile import thresholds, warmup
from jit.trace.calls import dispatches, recursion, rule
from jit.trace.progress import HAS_RESIDUAL
from jit.trace.recording import Trace, recorder


def note_caller(code):
    # type: (Code) -> None
    _note_caller(code, jit.current_trace_length())


@jit.not_in_trace
def _note_caller(code, trace_length):
    # type: (Code, int) -> None
    if trace_length >= 0:
        recorder.trace.caller = code


def calls_itself(code, arguments):
    # type: (Code, List[W_Root]) -> bool
    if not _is_caller(code, jit.current_trace_length()):
        return False
    if code.call_count > 1:
        recursion.test_closeness(code, arguments)
    return True


@jit.elidable
def _is_caller(code, trace_length):
    # type: (Code, int) -> bool
    return trace_length >= 0 and recorder.trace.caller is code


def before_call(code):
    # type: (Code) -> None
    _decide(code, jit.current_trace_length())


@jit.not_in_trace
def _decide(code, trace_length):
    # type: (Code, int) -> None
    if trace_length < 0:
        return
    trace = recorder.trace
    if trace.progress.has(HAS_RESIDUAL) or not trace.progress.is_short(policy.copy_length):
        state_of(code).may_compile_again = False
    trace.decision, trace.caller = _decision_for(trace, code), None
    dispatches.note_decision(trace, code)
    jit.set_param(None, "max_unroll_recursion", trace.decision.levels)


def _decision_for(trace, code):
    # type: (Trace, Code) -> rule.Decision
    progress, copy_cost = trace.progress, thresholds.copy_cost(warmup.patience())
    if code.origins is not None:
        return rule.for_residual(progress, code.origins.is_small)
    if dispatches.would_multiply(trace, code):
        return rule.Decision(False)
    if trace.caller is code:
        if code.call_count <= 1:
            return rule.for_chain(progress)
        return rule.for_tree(progress, recursion.levels_to_inline(trace, code), copy_cost)
    callee = rule.Callee(len(code.instructions), code.call_count, code.makes_calls,
                         state_of(code).is_reentered, state_of(code).is_wrapper_of_c)
    return rule.for_other(
        progress, callee, trace.caller is not None and recursion.is_part_of_level(
            trace.caller, code), copy_cost)
