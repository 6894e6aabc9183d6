"""Which calls a trace runs through, and which it makes to code of their own.

Inlining copies the callee, while a real call shares it. A call that takes the program further into
frozen data is inlined, since only then does its code know the data. For other calls, a trace may
inline less the more bridges its loop has.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.strings.string import W_String, interned_form
from interpreter.objects.tables.shapes import MAX_KEY_LENGTH
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, known_length
from jit.parameters import policy
from jit.paths import current_trace, recursion, warmup
from jit.paths.current_trace import Trace, recorder
from jit.specializing import frozen
from jit.specializing.assumptions import MANY
from jit.specializing.sites import MAX_PROFILED_ARGUMENTS

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# A call with a constant frozen argument gains more from inlining than others do.
FROZEN_BONUS = 4
# Inlined turns of a recursion through several functions, until one of them is compiled itself.
MUTUAL_LEVELS = 2
UNLIMITED_LEVELS = 1000


def note_caller(code):
    # type: (Code) -> None
    """At each instruction that calls."""
    _note_caller(code, jit.current_trace_length())


@jit.not_in_trace
def _note_caller(code, trace_length):
    # type: (Code, int) -> None
    if trace_length >= 0:
        recorder.trace.caller = code


def calls_itself(code):
    # type: (Code) -> bool
    """Whether the function that is about to be entered is the one that made the call."""
    return _is_caller(code, jit.current_trace_length())


@jit.elidable
def _is_caller(code, trace_length):
    # type: (Code, int) -> bool
    return trace_length >= 0 and recorder.trace.caller is code


@jit.unroll_safe
def note_constants(code, arguments):
    # type: (Code, List[W_Root]) -> None
    """Besides frozen tables, two kinds of argument take a walk further into its data. A closure may
    hold some, as the parts of a schema that is made of them do. And a number or a string in a
    parameter that has had frozen tables is a leaf of them."""
    if current_trace.walks_frozen():
        for i in range(MAX_PROFILED_ARGUMENTS):
            if jit.isconstant(known_length(arguments)) and i < len(arguments):
                if jit.isconstant(arguments[i]):
                    _note_argument(code, i, arguments[i], jit.current_trace_length())


@jit.not_in_trace
def _note_argument(code, number, w_value, trace_length):
    # type: (Code, int, W_Root, int) -> None
    if isinstance(w_value, W_LuaFunction):
        recorder.trace.passes_context |= trace_length >= 0 and is_one_of_many(w_value)
    elif isinstance(w_value, W_Table):
        code.frozen_parameters |= int(frozen.can_fold(w_value)) << number
    elif trace_length >= 0 and code.frozen_parameters >> number & 1:
        recorder.trace.passes_context = True


@jit.elidable
def is_one_of_many(w_function):
    # type: (W_LuaFunction) -> bool
    return w_function.code.assumptions.closures.count == MANY and len(w_function.cells) > 0


def before_call(code, w_context):
    # type: (Code, W_Root) -> None
    _decide(code, w_context, jit.current_trace_length())


@jit.not_in_trace
def _decide(code, w_context, trace_length):
    # type: (Code, W_Root, int) -> None
    if trace_length < 0:
        return
    trace = recorder.trace
    if trace.walks_frozen or not trace.is_short():
        code.may_compile_again = False
    caller, trace.caller = trace.caller, None
    passes_context, trace.passes_context = trace.passes_context, False
    trace.call_has_context = trace.has_room() and (passes_context or (
        w_context is not None and (trace.walks_frozen or code.assumptions.meets_many_tables)))
    if trace.call_has_context:
        # `places.recurs` tells a descent into the data from a recursion, which RPython cannot.
        trace.inlines_call = trace.walks_frozen = True
        trace.call_is_once_only = False
        jit.set_param(None, "max_unroll_recursion", UNLIMITED_LEVELS)
        return
    recurses = caller is code and w_context is None
    # Recursion through one call is a chain. Through more it is a tree, whose paths multiply.
    is_chain = code.call_count <= int(recurses)
    levels = policy.linear_recursion if is_chain else min(policy.tree_recursion, MUTUAL_LEVELS)
    if not recurses:
        helps = caller is not None and recursion.is_part_of_level(caller, code)
        limit = _length_limit(
            trace, w_context, policy.recursion_length if helps else policy.short_trace)
    elif is_chain:
        limit = policy.inline_length
    else:
        levels = recursion.levels_to_inline(trace, code)
        limit = _length_limit(trace, w_context, policy.recursion_length)
    if trace.walks_frozen and not recurses:
        trace.inlines_call = trace.has_room() and len(code.instructions) <= policy.frozen_helper
    else:
        trace.inlines_call = (trace.length <= min(limit, policy.long_trace) or
                              (not recurses and len(code.instructions) <= policy.tiny_function))
    # A recursion through several functions usually walks a tree, with a choice at each call.
    trace.call_is_once_only = trace.inlines_call and not recurses and code.makes_calls and (
        code.is_reentered or trace.starts_function or
        trace.earlier_bridges > policy.recursion_bridges)
    trace.keeps_inlining_callee = is_chain or recurses
    jit.set_param(None, "max_unroll_recursion", levels)


def _length_limit(trace, w_context, least):
    # type: (Trace, W_Root, int) -> int
    # The trace of a whole function is often made again inside the loop that calls it.
    bridges = policy.entry_handicap if trace.starts_function else trace.earlier_bridges
    if w_context is not None:
        return max(policy.inline_length * FROZEN_BONUS // (1 + bridges), least)
    thrift = warmup.thrift()
    return max(policy.inline_length // (1 + bridges * thrift), least // thrift)


def note_lookup_by_name(code, pc):
    # type: (Code, int) -> None
    instruction = code.instructions[pc]
    if not instruction & op.FLAG_C and op.c_of(instruction) < code.parameter_count:
        code.name_parameter = op.c_of(instruction)


@jit.elidable
def _name_parameter(code):
    # type: (Code) -> int
    return code.name_parameter


@jit.elidable
def is_lookup_by_name(code, pc):
    # type: (Code, int) -> bool
    """Passing the name is then as good as passing the table."""
    instruction = code.instructions[pc]
    return (not instruction & op.FLAG_C and op.c_of(instruction) == code.name_parameter and
            not code.does_little)


@jit.not_in_trace
def expect_name(w_name, trace_length):
    # type: (W_String, int) -> None
    if trace_length >= 0:
        recorder.trace.w_name = w_name


def as_expected_name(w_key):
    # type: (W_Root) -> W_Root
    """The name in the green key, if that is equal. It serves only as a key, since C may hold the
    address of the program's own string."""
    w_name = _expected_name(jit.current_trace_length())
    if w_name is not None and isinstance(w_key, W_String) and w_key.equals(w_name):
        return w_name
    return w_key


@jit.elidable
def _expected_name(trace_length):
    # type: (int) -> W_String
    trace = recorder.trace
    return None if trace_length < 0 or trace.is_in_inlined_call else trace.w_name


def _constant_name(code, arguments):
    # type: (Code, List[W_Root]) -> W_String
    number = _name_parameter(code)
    if (number >= 0 and not code.does_little and
            jit.isconstant(known_length(arguments)) and number < len(arguments)):
        w_name = arguments[number]
        if (jit.isconstant(w_name) and isinstance(w_name, W_String) and
                w_name.length() <= MAX_KEY_LENGTH):
            return interned_form(w_name)
    return None


@jit.unroll_safe
def context_of(w_function, code, arguments):
    # type: (W_LuaFunction, Code, List[W_Root]) -> W_Root
    """The constant that becomes part of the green key, so that a real call has code of its own for
    it: a name by which the callee finds a frozen table, as in `allows(parent, action)`, or else the
    first frozen table among the arguments, or else a closure that may hold one.
    """
    w_name = _constant_name(code, arguments)
    if w_name is not None:
        return w_name
    for i in range(MAX_PROFILED_ARGUMENTS):
        if jit.isconstant(known_length(arguments)) and i < len(arguments):
            w_argument = arguments[i]
            if (jit.isconstant(w_argument) and isinstance(w_argument, W_Table) and
                    frozen.folds(w_argument)):
                return w_argument
    if jit.isconstant(w_function) and current_trace.walks_frozen() and is_one_of_many(w_function):
        return w_function
    return None
