"""Loads and stores."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_flags import VALUE_KEYS
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.residuals.values import W_Dynamic
from jit.specialize.evaluation import closures, inlining, lists
from jit.specialize.evaluation.branches import split_by_kind
from jit.specialize.evaluation.speculation import give_expected
from jit.specialize.knowledge import kinds_of_items, peek
from jit.specialize.paths import Path
from jit.specialize.values import is_among, is_constant, is_frozen, kinds_of

# What a search for a field costs in a trace, where a residual knows the name.
STEPS_OF_COMPUTED_KEY = 6


def _name(path):
    # type: (Path) -> W_Root
    return path.activation.code.constants[op.c_of(path.instruction())]


def _note_receiver(path):
    # type: (Path) -> None
    instruction = path.instruction()
    if op.opcode_of(instruction) == op.METHOD:
        path.slots[op.a_of(instruction) + 1] = path.slots[op.b_of(instruction)]


def _give(path, w_value):
    # type: (Path, W_Root) -> None
    _note_receiver(path)
    path.give(w_value)


class _AfterHandler(inlining.Continuation):
    def resume(self, path, values):
        # type: (Path, List[W_Root]) -> None
        _give(path, lists.adjusted(path, values, 1)[0])
        path.walk.arrive(path)


_after_handler = _AfterHandler()


def load(path):
    # type: (Path) -> bool
    instruction, knowledge = path.instruction(), path.walk.knowledge
    opcode = op.opcode_of(instruction)
    w_object = path.slots[op.b_of(instruction)]
    if opcode == op.GETGLOBAL:
        w_object = closures.environment(path)
    w_key = path.operand_c() if opcode == op.GETINDEX else _name(path)
    w_value = UNKNOWN  # type: W_Root
    if is_constant(w_object) and is_constant(w_key):
        w_value = knowledge.index(w_object, w_key)
        if knowledge.w_handler is not None and inlining.inlines(
                path, knowledge.w_handler, [knowledge.w_heir, w_key], _after_handler):
            return False
        if opcode == op.GETINDEX and w_value is not None and is_frozen(w_object):
            path.walk.evaluation.note_key(w_key)
    elif is_constant(w_key) and _is_taken_for_string(path, w_object):
        w_value = knowledge.string_method(w_key)
        if w_value is not UNKNOWN and not is_among(w_object, kinds.STRING):
            split_by_kind(path, w_object, kinds.ANY & ~kinds.STRING).side_exit()
    path.walk.evaluation.loads.note(path.point(), w_object, w_key, w_value is not UNKNOWN)
    if w_value is UNKNOWN:
        _copy_load(path, w_object, w_key)
    else:
        _give(path, w_value)
    return True


def _is_taken_for_string(path, w_object):
    # type: (Path, W_Root) -> bool
    """So is the object of a method call that has met no table."""
    return is_among(w_object, kinds.STRING) or (
        op.opcode_of(path.instruction()) == op.METHOD and kinds_of(w_object) & kinds.STRING != 0 and
        path.activation.code.field_site(path.pc).shape is None and not path.point().is_volatile)


def _copy_load(path, w_object, w_key):
    # type: (Path, W_Root, W_Root) -> None
    if isinstance(w_object, W_Table) and not is_constant(w_key) and (
            not w_object.flags & VALUE_KEYS and
            path.walk.knowledge.metamethod(w_object, metatables.INDEX) is None):
        key, register = path.register_of(w_key), path.destination()
        path.emit(op.LOOKUP, register, path.graph.constant(w_object), key, 0, path.state(), True)
        path.give(W_Dynamic(register, kinds_of_items(w_object, path.graph.any_kind)))
        return
    state, table = path.state(), path.register_of(w_object)
    if isinstance(w_key, W_String):
        opcode, key = op.GETFIELD, path.graph.constant(w_key)
        if op.opcode_of(path.instruction()) == op.GETINDEX:
            path.steps += STEPS_OF_COMPUTED_KEY
    else:
        opcode, key = op.GETINDEX, path.operand(w_key)
    _note_receiver(path)
    register = path.destination()
    path.emit(opcode, register, table, key, 0, state, False)
    give_expected(path, register, peek(w_object, w_key) if is_constant(w_key) else UNKNOWN)


def store(path):
    # type: (Path) -> None
    instruction = path.instruction()
    opcode = op.opcode_of(instruction)
    w_object = path.slots[op.a_of(instruction)]
    if opcode == op.SETGLOBAL:
        opcode, w_object = op.SETFIELD, closures.environment(path)
    table, value = path.register_of(w_object), path.operand(path.operand_b())
    # A key that was computed stays so, since it would give the table another layout as a name.
    key = path.operand(path.operand_c()) if opcode == op.SETINDEX else (
        path.graph.constant(_name(path)))
    path.emit(opcode, table, value, key, 0, path.state(), False)
    path.pc += 1
