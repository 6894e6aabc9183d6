"""Where paths meet, they merge unless they hold different constants that are about to be used.

Constants in which the merged paths differ move into registers.
"""
from typing import Any, List

from rpython.rlib.objectmodel import r_ordereddict

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.objects import kinds
from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Number
from interpreter.objects.slots import UNKNOWN
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.residuals.values import W_Dynamic, W_TypeOf
from jit.specialize.paths import Path
from jit.specialize.values import are_same, hash_of_all, is_constant, is_same, kinds_of

# Which constants keep paths apart.
ALL_BUT_NUMBERS, OBJECTS, OPERANDS, NONE = range(4)
MAX_VERSIONS_BY_FLAGS = 4
MAX_VERSIONS_OF_WHILE = 16
MAX_VERSIONS = 128


def merge_alike(paths, cursors):
    # type: (List[Path], List[int]) -> List[Path]
    """For paths at one instruction. `cursors` are registers whose keys steer a loop."""
    opcode = op.opcode_of(paths[0].instruction())
    deciding = []  # type: List[Path]
    if data_flow.is_test(opcode):
        deciding = [path for path in paths if _decides_test(path)]
        paths = [path for path in paths if not _decides_test(path)]
        if not paths:
            return deciding
    if opcode == op.FORLOOP or opcode == op.EACHLOOP:
        groups = _grouped(paths, NONE, cursors)
    elif opcode == op.WHILE:
        groups = _at_most(MAX_VERSIONS_OF_WHILE, paths, OBJECTS, cursors)
    elif opcode in (op.CALL, op.TAILCALL, op.FORPREP, op.EACHPREP):
        groups = _at_most(MAX_VERSIONS, paths, OPERANDS, cursors)
    else:
        groups = _grouped(paths, ALL_BUT_NUMBERS, cursors)
        if len(groups) > MAX_VERSIONS_BY_FLAGS:
            groups = _at_most(MAX_VERSIONS, paths, OBJECTS, cursors)
    return deciding + [_merge(group) for group in groups]


def _decides_test(path):
    # type: (Path) -> bool
    """Then it can as well merge afterwards."""
    instruction = path.instruction()
    return is_constant(path.slots[op.a_of(instruction)]) and (
        op.opcode_of(instruction) == op.TEST or is_constant(path.operand_b()))


def _at_most(limit, paths, level, cursors):
    # type: (int, List[Path], int, List[int]) -> List[List[Path]]
    groups = _grouped(paths, level, cursors)
    return groups if len(groups) <= limit else _grouped(paths, NONE, [])


def _grouped(paths, level, cursors):
    # type: (List[Path], int, List[int]) -> List[List[Path]]
    signatures = [_signature(path, level, cursors) for path in paths]
    if len(paths) == 2:
        return [paths] if are_same(signatures[0], signatures[1]) else [[paths[0]], [paths[1]]]
    groups = r_ordereddict(are_same, hash_of_all)  # type: Any
    for i in range(len(paths)):
        groups.setdefault(signatures[i], []).append(paths[i])
    return groups.values()  # type: ignore


def _signature(path, level, cursors):
    # type: (Path, int, List[int]) -> List[W_Root]
    first_operand = op.a_of(path.instruction())
    signature = []  # type: List[W_Root]
    for register in path.point().read:
        w_value = path.slots[register]
        if not (is_constant(w_value) or isinstance(w_value, W_Dynamic) or
                isinstance(w_value, W_TypeOf)):
            matters = True  # no register can hold it
        elif not is_constant(w_value):
            matters = False
        elif isinstance(w_value, W_Number) or register in cursors:
            matters = register in cursors
        elif level == ALL_BUT_NUMBERS or level == NONE:
            matters = level != NONE
        else:
            matters = (isinstance(w_value, W_Table) or isinstance(w_value, W_Function)) and (
                level == OBJECTS or register >= first_operand)
        signature.append(w_value if matters else UNKNOWN)
    return signature


def _merge(paths):
    # type: (List[Path]) -> Path
    first = paths[0]
    if len(paths) == 1:
        return first
    merged = first.moved(first.activation, first.walk, first.pc, first.slots[:])
    differing = []  # type: List[int]
    first.begin_marking()
    for register in first.point().registers:
        w_common = _common_value(paths, register)
        if w_common is UNKNOWN:
            differing.append(register)
        else:
            merged.slots[register] = w_common
            first.mark(w_common)
    for register in differing:
        preferred, possible = -1, 0
        for path in paths:
            w_value = path.slots[register]
            possible |= kinds_of(w_value)
            if preferred < 0 and isinstance(w_value, W_Dynamic) and first.is_free(w_value.register):
                preferred = w_value.register
        merged.slots[register] = W_Dynamic(first.take_free(preferred), possible)
    folded = 0
    for path in paths:
        conform(path, merged.slots)
        merged.steps, merged.length = max(merged.steps, path.steps), max(merged.length, path.length)
        folded += path.folded
    merged.folded = folded // len(paths)
    merged.tail, merged.is_at_target = None, False
    label = merged.label()
    for path in paths:
        path.link(label)
    return merged


def _common_value(paths, register):
    # type: (List[Path], int) -> W_Root
    w_common = paths[0].slots[register]
    for path in paths:
        w_value = path.slots[register]
        if not is_same(w_value, w_common):
            if not (isinstance(w_value, W_Dynamic) and isinstance(w_common, W_Dynamic) and
                    w_value.register == w_common.register):
                return UNKNOWN
            w_common = W_Dynamic(w_value.register, w_value.kinds | w_common.kinds)
    return w_common


def generalized(path, registers):
    # type: (Path, List[int]) -> List[W_Root]
    """The path's slots, where those registers may hold anything, and each has a place of its own.
    """
    slots = path.slots[:]
    path.begin_marking()
    for register in path.point().registers:
        if register not in registers:
            path.mark(slots[register])
    homeless = []  # type: List[int]
    for register in registers:
        w_value = slots[register]
        if isinstance(w_value, W_Dynamic) and path.is_free(w_value.register):
            slots[register] = path.unknown(path.take_free(w_value.register))
        else:
            homeless.append(register)
    for register in homeless:
        slots[register] = path.unknown(path.take_free())
    return slots


def conform(path, slots):
    # type: (Path, List[W_Root]) -> None
    """Moves the path's values to where `slots` has them, all at once."""
    targets, sources = [], []  # type: List[int], List[W_Root]
    for register in path.point().registers:
        w_source, w_target = path.slots[register], slots[register]
        if isinstance(w_target, W_Dynamic) and not (
                isinstance(w_source, W_Dynamic) and w_source.register == w_target.register):
            targets.append(w_target.register)
            sources.append(w_source)
    while targets:
        index = _unread_target(targets, sources)
        if index < 0:
            _break_cycle(path, slots, targets, sources)
        else:
            path.move(targets.pop(index), sources.pop(index))


def _register_read_by(w_source):
    # type: (W_Root) -> int
    if isinstance(w_source, W_TypeOf):
        return w_source.w_subject.register
    return w_source.register if isinstance(w_source, W_Dynamic) else -1


def _unread_target(targets, sources):
    # type: (List[int], List[W_Root]) -> int
    for index in range(len(targets)):
        for other in range(len(sources)):
            if other != index and _register_read_by(sources[other]) == targets[index]:
                break
        else:
            return index
    return -1


def _break_cycle(path, slots, targets, sources):
    # type: (Path, List[W_Root], List[int], List[W_Root]) -> None
    path.begin_marking()
    path.mark_values(sources)
    for register in path.point().registers:
        path.mark(slots[register])
    w_saved = W_Dynamic(path.take_free(), kinds.ANY)
    path.move(w_saved.register, W_Dynamic(targets[0], kinds.ANY))
    for index in range(len(sources)):
        if _register_read_by(sources[index]) == targets[0]:
            sources[index] = W_TypeOf(w_saved) if isinstance(sources[index], W_TypeOf) else w_saved
