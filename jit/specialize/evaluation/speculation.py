"""Guards, for a value that can change but would let much fold. Where one fails, it is not tried
again."""
from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Function
from interpreter.objects.values import W_Root
from jit.specialize.paths import Path
from jit.specialize.values import is_frozen


def give_expected(path, register, w_present):
    # type: (Path, int, W_Root) -> None
    """Ends a load into that register, which would give `w_present` if it ran now."""
    a = op.a_of(path.instruction())
    path.give(path.unknown(register))
    if (isinstance(w_present, W_Function) or is_frozen(w_present)) and not path.point().is_volatile:
        path.emit_plain(op.SAME, register, path.graph.constant(w_present), 0)
        path.fork().side_exit()
        path.slots[a] = w_present
