"""Lists of values: arguments, results and `...`. The last of a list may be open."""
from typing import List

from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root
from interpreter.vm.residuals.values import W_Dynamic
from jit.specialize.paths import Path
from jit.specialize.values import ends_open, packed, unpacked


def collect(path, first):
    # type: (Path, int) -> List[W_Root]
    """The b operands of the instruction, from that register on."""
    instruction = path.instruction()
    values = [path.slots[first + i] for i in range(op.b_of(instruction))]
    if instruction & op.FLAG_B:
        values.extend(unpacked(values.pop()))
    return values


def open_flag(values):
    # type: (List[W_Root]) -> int
    return op.FLAG_B if ends_open(values) else 0


def adjusted(path, values, count):
    # type: (Path, List[W_Root], int) -> List[W_Root]
    closed = len(values) - int(ends_open(values))
    result = [values[i] if i < closed else None for i in range(count)]
    if closed < len(values) and closed < count:
        w_open = values[-1]
        assert isinstance(w_open, W_Dynamic)
        path.protect(values)
        first = path.reserve(count - closed)
        path.emit_plain(op.SPREAD, first, w_open.register, count - closed)
        for i in range(closed, count):
            result[i] = path.unknown(first + i - closed)
    return result


def store(path, first, values):
    # type: (Path, int, List[W_Root]) -> None
    for i in range(len(values)):
        path.slots[first + i] = values[i]


def give_results(path, values):
    # type: (Path, List[W_Root]) -> None
    """Ends a call or a VARARG."""
    instruction = path.instruction()
    if instruction & op.FLAG_C:
        path.give(packed(values))
    else:
        store(path, op.a_of(instruction), adjusted(path, values, op.c_of(instruction)))
        path.pc += 1
