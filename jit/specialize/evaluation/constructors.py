"""Table constructors, which are always copied."""
from interpreter.bytecode import opcodes as op
from interpreter.objects import kinds
from interpreter.objects.strings.string import W_String
from interpreter.vm.residuals.values import W_Dynamic
from jit.specialize.evaluation import lists
from jit.specialize.paths import Path


def new_table(path):
    # type: (Path) -> None
    instruction, register = path.instruction(), path.destination()
    path.emit_plain(op.NEWTABLE, register, op.b_of(instruction), op.c_of(instruction),
                    instruction & op.FLAG_B)
    path.give(W_Dynamic(register, kinds.TABLE))


def new_record(path):
    # type: (Path) -> None
    instruction, pool = path.instruction(), path.graph.pool
    values = lists.collect(path, op.a_of(instruction))
    first, first_key = path.window(values, 0), len(pool.values)
    for i in range(len(values)):
        w_key = path.activation.code.constants[op.c_of(instruction) + i]
        assert isinstance(w_key, W_String)
        pool.append(w_key)
    path.emit_plain(op.NEWRECORD, first, len(values), first_key)
    path.give(W_Dynamic(first, kinds.TABLE))


def new_list(path):
    # type: (Path) -> None
    values = lists.collect(path, op.a_of(path.instruction()))
    first = path.window(values, 0)
    path.emit_plain(op.NEWLIST, first, len(values), 0, lists.open_flag(values))
    path.give(W_Dynamic(first, kinds.TABLE))


def set_list(path):
    # type: (Path) -> None
    instruction = path.instruction()
    values = lists.collect(path, op.a_of(instruction) + 1)
    first = path.window([path.slots[op.a_of(instruction)]] + values, 0)
    path.emit(op.SETLIST, first, len(values), op.c_of(instruction),
              lists.open_flag(values) | instruction & op.FLAG_C, path.state(), True)
    path.pc += 1


def snapshot(path):
    # type: (Path) -> None
    first = path.window([path.slots[op.a_of(path.instruction())]], 0)
    path.emit(op.SNAPSHOT, first, 0, 0, 0, path.state(), True)
    path.give(W_Dynamic(first, kinds.TSTATE))
