"""Follows paths, one instruction after another."""
from interpreter.bytecode import opcodes as op
from jit.specialize.evaluation import (
    branches, calls, closures, constructors, loops, operators, tables)
from jit.specialize.paths import UNKNOWN_TOP, Path
from jit.specialize.walks import Evaluation


def evaluate(evaluation, last_step):
    # type: (Evaluation, int) -> bool
    """Goes on until all paths have ended, which gives True, or for about so many steps."""
    while evaluation.walks and evaluation.steps < last_step:
        path = evaluation.walks[-1].next_path()
        if path is None:
            evaluation.walks.pop()
        elif evaluation.is_cut_short:
            path.side_exit()
        else:
            _follow(path)
            evaluation.longest_steps = max(evaluation.longest_steps, path.steps)
    return not evaluation.walks


def _follow(path):
    # type: (Path) -> None
    walk, is_meeting = path.walk, path.activation.scope.outline.is_meeting
    while _run_instruction(path):
        if not walk.contains(path.pc) or is_meeting[path.pc] and not walk.is_alone():
            walk.arrive(path)
            return


def _run_instruction(path):
    # type: (Path) -> bool
    path.walk.evaluation.steps += 1
    path.add_steps(1)
    path.top = UNKNOWN_TOP
    instruction = path.instruction()
    opcode = op.opcode_of(instruction)
    if opcode == op.MOVE:
        path.give(path.operand_b())
    elif opcode == op.LOADNIL:
        for i in range(op.b_of(instruction)):
            path.slots[op.a_of(instruction) + i] = None
        path.pc += 1
    elif opcode == op.NEWCELL:
        closures.new_cell(path)
    elif opcode == op.GETCELL or opcode == op.GETUPVAL:
        closures.read(path)
    elif opcode == op.SETCELL or opcode == op.SETUPVAL:
        closures.write(path)
    elif opcode == op.CLOSURE:
        closures.new_closure(path)

    elif opcode in (op.GETGLOBAL, op.GETFIELD, op.METHOD, op.GETINDEX):
        return tables.load(path)
    elif opcode in (op.SETGLOBAL, op.SETFIELD, op.DEFINE, op.SETINDEX):
        tables.store(path)
    elif opcode == op.NEWTABLE:
        constructors.new_table(path)
    elif opcode == op.NEWRECORD:
        constructors.new_record(path)
    elif opcode == op.NEWLIST:
        constructors.new_list(path)
    elif opcode == op.SETLIST:
        constructors.set_list(path)
    elif opcode == op.SNAPSHOT:
        constructors.snapshot(path)

    elif op.ADD <= opcode <= op.POW:
        operators.calculate(path)
    elif opcode == op.NEGATE:
        operators.negate(path)
    elif opcode == op.LENGTH:
        operators.length(path)
    elif opcode == op.CONCAT:
        operators.concatenate(path)

    elif opcode == op.JUMP:
        path.pc = op.c_of(instruction)
    elif opcode == op.NOT:
        return branches.negate_truth(path)
    elif opcode == op.TEST:
        return branches.test(path)
    elif opcode == op.EQ:
        return branches.equals(path)
    elif op.LT <= opcode <= op.GE:
        return branches.order(path)

    elif opcode == op.CALL or opcode == op.TAILCALL:
        return calls.call(path)
    elif opcode == op.VARARG:
        calls.spread_varargs(path)
    elif opcode == op.WHILE:
        return loops.open_while(path)
    else:
        _end_stretch(path, opcode)
        return False
    return True


def _end_stretch(path, opcode):
    # type: (Path, int) -> None
    if opcode == op.RETURN or opcode == op.RETURN1:
        calls.give_back(path)
    elif opcode == op.LOOP:
        path.walk.repeat(path)
    elif opcode == op.FORPREP:
        loops.open_numeric(path)
    elif opcode == op.FORLOOP:
        loops.close_numeric(path)
    elif opcode == op.EACHPREP:
        loops.open_generic(path)
    else:
        assert opcode == op.EACHLOOP
        loops.close_generic(path)
