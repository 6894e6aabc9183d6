"""Tests. Each way of one that stays learns the kinds that its operand can have there."""
from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.equality import raw_equals
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root, w_false, w_true
from interpreter.vm import metatables
from interpreter.vm.instructions import comparison
from interpreter.vm.residuals.values import W_TypeOf
from interpreter.vm.steps import branch
from jit.specialize.paths import Path
from jit.specialize.values import is_among, is_constant, kinds_of
from jit.specialize.walks import branch_off, go_on

TRUTHY = kinds.ANY & ~kinds.FALSY
SINGLETONS = kinds.NIL | kinds.FALSE | kinds.TRUE
MAY_HAVE_EQ = kinds.TABLE | kinds.TSTATE | kinds.OTHER
_MIRRORED = {op.EQ: op.EQ, op.LT: op.GT, op.GT: op.LT, op.LE: op.GE, op.GE: op.LE}


def split_by_kind(path, w_value, mask):
    # type: (Path, W_Root, int) -> Path
    """The path goes on where the value is of none of those kinds, and the result where it is."""
    register = path.register_of(w_value)
    if mask == TRUTHY:
        path.emit_plain(op.TEST, register, 0, 0, op.FLAG_C)
    else:
        path.emit_plain(op.IS, register, mask, 0, op.FLAG_C)
    other = path.fork()
    other.refine(w_value, mask)
    path.refine(w_value, ~mask)
    return other


def _decide(path, holds):
    # type: (Path, bool) -> bool
    path.pc = branch(path.instruction(), path.pc, holds)
    return True


def _take_both(failing, holding):
    # type: (Path, Path) -> bool
    _decide(holding, True)
    branch_off(holding)
    _decide(failing, False)
    return go_on(failing)


def _test_kind(path, w_value, mask):
    # type: (Path, W_Root, int) -> bool
    if is_among(w_value, mask) or is_among(w_value, ~mask):
        return _decide(path, is_among(w_value, mask))
    return _take_both(path, split_by_kind(path, w_value, mask))


def test(path):
    # type: (Path) -> bool
    return _test_kind(path, path.slots[op.a_of(path.instruction())], TRUTHY)


def negate_truth(path):
    # type: (Path) -> bool
    """It becomes a test, since its result is mostly tested next."""
    w_value = path.slots[op.b_of(path.instruction())]
    if not is_among(w_value, kinds.FALSY) and not is_among(w_value, TRUTHY):
        truthy = split_by_kind(path, w_value, TRUTHY)
        truthy.give(w_false)
        path.give(w_true)
        path.walk.arrive(truthy)
        path.walk.arrive(path)
        return False
    path.give(w_true if is_among(w_value, kinds.FALSY) else w_false)
    return True


def equals(path):
    # type: (Path) -> bool
    w_left, w_right = path.slots[op.a_of(path.instruction())], path.operand_b()
    for w_type, w_name in [(w_left, w_right), (w_right, w_left)]:
        if isinstance(w_type, W_TypeOf) and isinstance(w_name, W_String) and (
                w_name.text() in kinds.BY_TYPE_NAME):
            return _test_kind(path, w_type.w_subject, kinds.BY_TYPE_NAME[w_name.text()])
    left, right = kinds_of(w_left), kinds_of(w_right)
    is_raw = not (left | right) & kinds.CDATA and not _may_ask_metatable(path, w_left, w_right)
    if is_raw:
        if is_constant(w_left) and is_constant(w_right):
            return _decide(path, raw_equals(w_left, w_right))
        if not left & right or left == right and _is_singleton(left):
            return _decide(path, left == right)
    if is_raw and is_constant(w_left):
        w_left, w_right, right = w_right, w_left, left
    holding = _compare(path, op.EQ, w_left, w_right, is_raw)
    if is_constant(w_right) and not right & kinds.CDATA:
        holding.refine(w_left, right | kinds.CDATA)
        if _is_singleton(right):
            path.refine(w_left, ~right)
    return _take_both(path, holding)


def _is_singleton(possible):
    # type: (int) -> bool
    return possible & ~SINGLETONS == 0 and possible & (possible - 1) == 0


def _may_ask_metatable(path, w_left, w_right):
    # type: (Path, W_Root, W_Root) -> bool
    if not kinds_of(w_left) & kinds_of(w_right) & MAY_HAVE_EQ:
        return False
    knowledge = path.walk.knowledge
    return (not (is_constant(w_left) and w_left is w_right) and
            knowledge.metamethod(w_left, metatables.EQ) is not None and
            knowledge.metamethod(w_right, metatables.EQ) is not None)


def order(path):
    # type: (Path) -> bool
    opcode = op.opcode_of(path.instruction())
    w_left, w_right = path.slots[op.a_of(path.instruction())], path.operand_b()
    if is_constant(w_left):
        opcode, w_left, w_right = _MIRRORED[opcode], w_right, w_left
    if isinstance(w_left, W_Number) and isinstance(w_right, W_Number):
        return _decide(path, _are_in_order(path, opcode, w_left, w_right))
    is_quiet = is_among(w_left, kinds.NUMBER) and is_among(w_right, kinds.NUMBER)
    holding = _compare(path, opcode, w_left, w_right, is_quiet)
    if isinstance(w_right, W_Number):  # anything else has raised an error
        holding.refine(w_left, kinds.NUMBER | kinds.CDATA)
        path.refine(w_left, kinds.NUMBER | kinds.CDATA)
    return _take_both(path, holding)


def _are_in_order(path, opcode, w_left, w_right):
    # type: (Path, int, W_Root, W_Root) -> bool
    if opcode == op.GT or opcode == op.GE:
        w_left, w_right = w_right, w_left
    if opcode == op.LT or opcode == op.GT:
        return comparison.less_than(path.graph.code.runtime, w_left, w_right)
    return comparison.less_equal(path.graph.code.runtime, w_left, w_right)


def _compare(path, opcode, w_left, w_right, is_quiet):
    # type: (Path, int, W_Root, W_Root, bool) -> Path
    """Gives the way on which the comparison holds."""
    left, right = path.register_of(w_left), path.operand(w_right)
    path.emit(opcode, left, right, 0, op.FLAG_C, path.state(), is_quiet)
    return path.fork()
