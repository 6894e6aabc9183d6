"""Which calls are inlined, and how their paths come back to the caller.

A call is inlined if it has a *context*: a frozen table or a closure that takes the callee further
into the data. One that comes back to a context which is under way stays a call, and so does one
whose context has had large copies already. The callee then finds a residual of its own.
"""
from typing import List

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.functions import W_LuaFunction, W_Userdata
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.feedback.assumptions import MANY
from interpreter.vm.residuals.states import FrameState, InlinedCall
from interpreter.vm.residuals.values import W_ArgTable, W_Pack
from jit.code_state import state_of
from jit.specialize.evaluation import lists
from jit.specialize.evaluation.closures import code_of
from jit.specialize.paths import Activation, Path
from jit.specialize.scopes import outline_of
from jit.specialize.values import W_KnownClosure, are_same, ends_open, is_constant, is_frozen
from jit.specialize.walks import Walk

MAX_DEPTH = 64
MAX_FLOOR = 160
# In instructions: without a context but with a constant argument, and with neither.
MAX_HELPER = 150
MAX_LEAF = 40
# Of a table that has several parents; the size is in nodes.
MAX_LARGE_COPIES, LARGE_COPY = 2, 24
STEPS_PER_CALL = 30  # that a trace of the original cannot inline


class Continuation(object):
    """What the calling instruction does before the call, and with its results."""

    def begin(self, path, state):
        # type: (Path, FrameState) -> FrameState
        """Gives the callee's caller, given the state of the calling frame."""
        return state

    def resume(self, path, values):
        # type: (Path, List[W_Root]) -> None
        raise NotImplementedError


class Caller(object):
    def __init__(self, path, continuation):
        # type: (Path, Continuation) -> None
        self.activation = path.activation
        self.walk = path.walk
        self.state = path.state_at(path.activation.scope.narrow_point(path.pc))
        self.continuation = continuation
        self.beneath_callee = continuation.begin(path, self.state)


class CallWalk(Walk):
    def __init__(self, path, caller, context):
        # type: (Path, Caller, List[W_Root]) -> None
        Walk.__init__(self, path.walk.evaluation)
        self.caller = caller
        self.context = context
        self.graph = path.graph
        self.first_node = len(path.graph.nodes)

    def give_back(self, path, values):
        # type: (Path, List[W_Root]) -> None
        caller, point = self.caller, self.caller.state.point
        slots = [None] * point.code.register_count  # type: List[W_Root]
        for i in range(len(point.registers)):
            slots[point.registers[i]] = caller.state.values[i]
        caller.continuation.resume(
            path.moved(caller.activation, caller.walk, point.pc, slots), values)

    def next_start(self):
        # type: () -> Path
        size = len(self.graph.nodes) - self.first_node
        if size > LARGE_COPY and len(self.context) > 0:
            copies = self.evaluation.copies
            copies[self.context] = copies.get(self.context, 0) + 1
        return None


def _leads_into_data(w_value):
    # type: (W_Root) -> bool
    if isinstance(w_value, W_LuaFunction):
        return w_value.code.assumptions.closures.count == MANY and len(w_value.cells) > 0
    return is_frozen(w_value) or isinstance(w_value, W_KnownClosure)


def context_of(w_function, arguments):
    # type: (W_Root, List[W_Root]) -> List[W_Root]
    """Empty if it has none. Other constants are part of one, as they may say where in it to go."""
    has_context = _leads_into_data(w_function)
    for w_argument in arguments:
        has_context |= _leads_into_data(w_argument)
    if not has_context:
        return []
    return [w_function] + [w_argument for w_argument in arguments
                           if _leads_into_data(w_argument) or is_constant(w_argument)]


def _context_of_names(w_function, arguments):
    # type: (W_Root, List[W_Root]) -> List[W_Root]
    """For a recursion that finds each part by its name."""
    context = []  # type: List[W_Root]
    for w_argument in arguments:
        if isinstance(w_argument, W_String):
            context.append(w_argument)
    if len(context) > 0:
        context.insert(0, w_function)
    return context


def _can_inline(path, code, arguments):
    # type: (Path, Code, List[W_Root]) -> bool
    if path.walk.evaluation.is_preparing():
        code.complete()
    if code.prototype.is_deferred():
        return False  # it has never been called
    outermost, outline = path.graph.code, outline_of(code)
    return (code.runtime is outermost.runtime and code.sandbox is outermost.sandbox and
            outline.is_structured and not outline.builds_data and not outline.uses_arg() and
            path.activation.depth < MAX_DEPTH and path.activation.floor < MAX_FLOOR and
            not (code.is_vararg and ends_open(arguments) and
                 len(arguments) <= code.parameter_count))


def _is_worth_inlining(path, code, arguments, context):
    # type: (Path, Code, List[W_Root], List[W_Root]) -> bool
    activation = path.activation
    is_leaf = len(activation.context) > 0 and _has_constant(arguments)
    while activation is not None:
        if activation.code is code and (_is_same_data(activation.context, context)
                                        if len(context) > 0 else not is_leaf):
            return False
        activation = activation.outer
    if len(context) > 0:
        return path.walk.evaluation.copies.get(context, 0) < MAX_LARGE_COPIES  # type: ignore
    if _has_constant(arguments):
        return len(code.instructions) <= MAX_HELPER and not state_of(code).is_wrapper_of_c
    return len(code.instructions) <= MAX_LEAF and not outline_of(code).loop_ends


def _note_use_of_c(w_function):
    # type: (W_LuaFunction) -> None
    """Nothing of the FFI folds, and it is slow where it is interpreted, as a residual is."""
    for cell in w_function.cells:
        if isinstance(cell.w_stored, W_Cdata) or isinstance(cell.w_stored, W_Userdata):
            state_of(w_function.code).is_wrapper_of_c = True


def _has_constant(arguments):
    # type: (List[W_Root]) -> bool
    for w_argument in arguments:
        if is_constant(w_argument):
            return True
    return False


def _is_under_way(path, code):
    # type: (Path, Code) -> bool
    activation = path.activation
    while activation is not None and activation.code is not code:
        activation = activation.outer
    return activation is not None


def _is_same_data(outer, inner):
    # type: (List[W_Root], List[W_Root]) -> bool
    """A counter, such as of the depth, would make each turn of a cycle look new."""
    data = [w_value for w_value in inner if _leads_into_data(w_value)]
    if not data:
        return are_same(outer, inner)
    return are_same([w_value for w_value in outer if _leads_into_data(w_value)], data)


def inlines(path, w_function, arguments, continuation):
    # type: (Path, W_Root, List[W_Root], Continuation) -> bool
    """Begins the call, unless it is to stay one. A tail call has no continuation."""
    code = code_of(w_function)
    if code is None:
        return False
    context, evaluation = context_of(w_function, arguments), path.walk.evaluation
    if len(context) == 0 and code.assumptions.reads_frozen and _is_under_way(path, code):
        context = _context_of_names(w_function, arguments)
    if (len(context) == 0 and len(code.instructions) > MAX_LEAF and
            isinstance(w_function, W_LuaFunction)):
        _note_use_of_c(w_function)
    if not (_can_inline(path, code, arguments) and
            _is_worth_inlining(path, code, arguments, context) and
            path.walk.knowledge.relies_on_closures(code)):
        evaluation.coverage.note_called(code, len(context) > 0)
        return False
    if len(context) > 0:
        evaluation.advances += 1
        evaluation.coverage.note_passed(code, 0)
        if _leads_into_data(w_function) and is_constant(w_function):
            path.walk.knowledge.meet(w_function, len(code.prototype.upvalues))
    if _is_under_way(path, code):
        path.add_steps(STEPS_PER_CALL)
    slots = _parameters(path, code, arguments)
    if continuation is None:
        caller, tail_calls = caller_of(path), path.activation.call.tail_calls + 1
    else:
        caller, tail_calls = Caller(path, continuation), 0
    path.begin_marking()
    path.mark_values(caller.state.values)
    path.mark_values(caller.beneath_callee.values)
    path.mark(w_function)
    activation = Activation(
        outline_of(code).whole(), w_function, context, path.activation,
        InlinedCall(caller.beneath_callee, w_function, tail_calls), path.above_marks())
    walk = CallWalk(path, caller, context)
    walk.ready.append(path.moved(activation, walk, 0, slots))
    return True


def caller_of(path):
    # type: (Path) -> Caller
    walk = path.walk.of_function()
    assert isinstance(walk, CallWalk)
    return walk.caller


def _parameters(path, code, arguments):
    # type: (Path, Code, List[W_Root]) -> List[W_Root]
    slots = [None] * code.register_count  # type: List[W_Root]
    parameters = lists.adjusted(path, arguments, code.parameter_count)
    for i in range(len(parameters)):
        slots[i] = parameters[i]
    if code.is_vararg:
        extra = [arguments[i] for i in range(code.parameter_count, len(arguments))]
        slots[code.parameter_count] = W_Pack(extra)
        if code.prototype.fills_arg:
            slots[code.parameter_count + 1] = W_ArgTable(code.runtime, extra)
    return slots
