"""Calls and returns."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.functions import W_Builtin, W_LuaFunction
from interpreter.objects.numbers import W_Number
from interpreter.objects.values import W_Root, w_true
from interpreter.vm import metatables
from interpreter.vm.residuals.states import FrameState, InlinedCall
from interpreter.vm.residuals.values import W_Dynamic
from jit.specialize.evaluation import builtins, inlining, lists, matches
from jit.specialize.evaluation.branches import split_by_kind
from jit.specialize.paths import Path
from jit.specialize.values import ends_open, is_among, kinds_of, unpacked


class _AfterCall(inlining.Continuation):
    def resume(self, path, values):
        # type: (Path, List[W_Root]) -> None
        lists.give_results(path, values)
        path.walk.arrive(path)


_after_call = _AfterCall()


class _Protected(_AfterCall):
    """An error leaves the residual, and finds a real `pcall` around the frames that it passes."""

    def __init__(self, w_builtin, w_handler):
        # type: (W_Builtin, W_Root) -> None
        self.w_builtin = w_builtin
        self.w_handler = w_handler
        self.saved = 0

    def begin(self, path, state):
        # type: (Path, FrameState) -> FrameState
        self.saved = path.reserve(1)
        path.emit_plain(op.PROTECT, self.saved, path.operand(self.w_handler), 0)
        values = [path.unknown(self.saved)]  # type: List[W_Root]
        return FrameState(state.point, values, InlinedCall(state, self.w_builtin, 0))

    def resume(self, path, values):
        # type: (Path, List[W_Root]) -> None
        path.emit_plain(op.PROTECT, self.saved, self.saved, 0)
        success = [w_true]  # type: List[W_Root]
        _AfterCall.resume(self, path, success + values)


def _inlines_protected(path, w_builtin, arguments):
    # type: (Path, W_Builtin, List[W_Root]) -> bool
    count = 1 if w_builtin.name == "_G.pcall" else 2 if w_builtin.name == "_G.xpcall" else 0
    if not 0 < count <= len(arguments) - int(ends_open(arguments)):
        return False
    w_handler = None if count == 1 else arguments[1]
    if count == 2 and not is_among(w_handler, kinds.LUA_FUNCTION | kinds.BUILTIN):
        return False
    return inlining.inlines(
        path, arguments[0], arguments[count:], _Protected(w_builtin, w_handler))


def call(path):
    # type: (Path) -> bool
    instruction = path.instruction()
    w_callee = path.slots[op.a_of(instruction)]
    arguments = lists.collect(path, op.a_of(instruction) + 1)
    if isinstance(w_callee, W_Builtin) and _inlines_protected(path, w_callee, arguments):
        return False
    if is_among(w_callee, kinds.BUILTIN):
        _call_builtin(path, w_callee, arguments)
        return True
    w_handler = path.walk.knowledge.metamethod(w_callee, metatables.CALL)
    if isinstance(w_handler, W_LuaFunction):
        arguments.insert(0, w_callee)
        w_callee = w_handler
    if op.opcode_of(instruction) == op.TAILCALL:
        _tail_call(path, w_callee, arguments)
        return False
    if inlining.inlines(path, w_callee, arguments, _after_call):
        return False
    path.walk.evaluation.leave_call(w_callee, arguments)
    _copy(path, w_callee, arguments, None)
    return True


def _call_builtin(path, w_callee, arguments):
    # type: (Path, W_Root, List[W_Root]) -> None
    results = None  # type: List[W_Root]
    if isinstance(w_callee, W_Builtin):
        results = builtins.results_of(path, w_callee, arguments)
        if results is None:
            results = matches.begin(path, w_callee, arguments)
    if results is None:
        _copy(path, w_callee, arguments, builtins.purity_of(w_callee, arguments))
        return
    if len(results) == 1 and isinstance(results[0], W_Number):
        for w_argument in arguments:
            path.walk.evaluation.note_derived(results[0], w_argument)
    lists.give_results(path, results)


def _copy(path, w_callee, arguments, purity):
    # type: (Path, W_Root, List[W_Root], builtins.Purity) -> None
    instruction = path.instruction()
    has_one_result = purity is not None and purity.result != builtins.SEVERAL
    is_open = bool(instruction & op.FLAG_C) and not has_one_result
    count = 1 if has_one_result or is_open else op.c_of(instruction)
    first = path.window([w_callee] + arguments, count)
    flags = lists.open_flag(arguments) | (op.FLAG_C if is_open else 0)
    path.emit(op.CALL, first, len(arguments), 0 if is_open else count, flags, path.state(),
              purity is not None)
    results = []  # type: List[W_Root]
    for register in range(first, first + count):
        if has_one_result:
            results.append(W_Dynamic(register, purity.result))
        else:
            results.append(path.unknown_values(register) if is_open else path.unknown(register))
    lists.give_results(path, results)


def _tail_call(path, w_callee, arguments):
    # type: (Path, W_Root, List[W_Root]) -> None
    if path.activation.call is None:
        path.walk.evaluation.leave_call(w_callee, arguments)
        path.walk.evaluation.exit(path)  # only the function's own frame can give up its place
    elif is_among(w_callee, kinds.LUA_FUNCTION):
        if not inlining.inlines(path, w_callee, arguments, None):
            path.walk.evaluation.leave_call(w_callee, arguments)
            _relay(path, w_callee, arguments)
    elif kinds_of(w_callee) & (kinds.LUA_FUNCTION | kinds.BUILTIN):
        # A built-in leaves the calling frame on the stack, and a Lua function does not.
        kind = kinds.LUA_FUNCTION if kinds_of(w_callee) & kinds.LUA_FUNCTION else kinds.BUILTIN
        path.walk.ready.append(split_by_kind(path, w_callee, kind))
        path.walk.ready.append(path)
    else:
        path.side_exit()


def _relay(path, w_callee, arguments):
    # type: (Path, W_Root, List[W_Root]) -> None
    first, replaced = path.window([w_callee] + arguments, 0), path.activation.call
    path.emit(op.RELAY, first, len(arguments), replaced.tail_calls + 1,
              lists.open_flag(arguments) | op.FLAG_C, replaced.caller, False)
    results = [path.unknown_values(first)]  # type: List[W_Root]
    path.walk.of_function().give_back(path, results)


def give_back(path):
    # type: (Path) -> None
    instruction = path.instruction()
    if path.activation.call is None:
        path.walk.evaluation.exit(path)
    elif op.opcode_of(instruction) == op.RETURN1:
        path.walk.of_function().give_back(path, [path.operand_b()])
    else:
        path.walk.of_function().give_back(path, lists.collect(path, op.a_of(instruction)))


def spread_varargs(path):
    # type: (Path) -> None
    lists.give_results(path, unpacked(path.slots[path.activation.code.parameter_count]))
