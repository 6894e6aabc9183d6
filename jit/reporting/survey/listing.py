"""The survey as lines of a dump. `docs/reports.md` gives their format."""
from typing import Dict, Tuple

from rpython.rlib.unroll import unrolling_iterable

from interpreter.bytecode import naming, opcodes as op
from interpreter.bytecode.prototype import Prototype
from jit.parameters import POLICY_DEFAULTS, policy
from jit.reporting import outcomes, text
from jit.reporting.survey.records import LoadRecord, archive

NO_LOOP = -1

_parameter_names = unrolling_iterable([name for name, _, _ in POLICY_DEFAULTS])


def lines():
    # type: () -> str
    result = ["[parameters]"]
    for name in _parameter_names:
        result.append(" %s=%d" % (name, getattr(policy, name)))
    result.append("\n")
    for record in archive.records:
        result.append(_line(record))
    return "".join(result)


def _line(record):
    # type: (LoadRecord) -> str
    prototype, pc, counts = record.runs.prototype, record.pc, record.runs.counts
    written = written_at = pairs = 0
    missed_by = ""
    for facts, met_at in record.tables.items():
        if facts.written_at > met_at and record.state != "frozen":
            written += 1
            written_at = max(written_at, facts.written_at)
        pairs = max(pairs, facts.pairs)
        missed_by = missed_by or facts.missed_by
    kind, name = _holder(prototype, pc)
    loop = _walking_loop(prototype, pc)
    words = [
        "[survey %d] %s:%d #%d:" % (
            record.number, text.escaped(prototype.source.short_name), prototype.lines[pc], pc),
        "state=%s reads=%d tables=%d changes=%d written=%d pairs=%d keys=%d calls=%d" % (
            record.state, record.reads, len(record.tables), record.changes, written, pairs,
            len(record.keys), counts[0]),
        "returns=%d began=%d written_at=%d" % (record.returns, record.first_time, written_at),
        "function=%d key=%s" % (prototype.first_line, _key_kind(prototype, pc, loop))]
    if loop != NO_LOOP:
        words.append("loop=%d loop_line=%d loop_end=%d passes=%d" % (
            loop, prototype.lines[loop], op.c_of(prototype.instructions[loop]), counts[loop]))
    for label, value in [
            ("expression", outcomes.expression_at(prototype, pc)), ("kind", kind), ("name", name),
            ("sources", _tallies(record.sources)), ("key_sources", _tallies(record.key_sources)),
            ("example", record.example), ("copy_of", record.copy_of),
            ("matched_at", record.matched_at),
            ("missed_by", "" if record.state == "frozen" else missed_by)]:
        if value:
            words.append("%s=%s" % (label, text.quoted(value)))
    return " ".join(words) + "\n"


def _tallies(sources):
    # type: (Dict[LoadRecord, int]) -> str
    return " ".join(["%d:%d" % (source.number, count) for source, count in sources.items()])


def _key_kind(prototype, pc, loop):
    # type: (Prototype, int, int) -> str
    instruction = prototype.instructions[pc]
    if loop != NO_LOOP:
        return "loop"
    is_computed = op.opcode_of(instruction) == op.GETINDEX and not instruction & op.FLAG_C
    return "computed" if is_computed else "constant"


def _walking_loop(prototype, pc):
    # type: (Prototype, int) -> int
    """The opening instruction of the `for` whose steps this load takes."""
    instruction = prototype.instructions[pc]
    opcode = op.opcode_of(instruction)
    if opcode == op.EACHPREP:
        return pc
    if opcode == op.EACHLOOP:
        return op.c_of(instruction) - 1
    if opcode == op.GETINDEX and not instruction & op.FLAG_C:
        for opening in range(pc - 1, -1, -1):
            loop = prototype.instructions[opening]
            if (op.opcode_of(loop) == op.FORPREP and op.c_of(loop) > pc and
                    op.a_of(loop) + 3 == op.c_of(instruction)):
                return opening
    return NO_LOOP


def _holder(prototype, pc):
    # type: (Prototype, int) -> Tuple[str, str]
    """What the program calls the table: the kind of variable, and its name."""
    instruction = prototype.instructions[pc]
    opcode = op.opcode_of(instruction)
    if opcode == op.GETGLOBAL:
        return "global", "_G"
    if opcode != op.EACHPREP and opcode != op.EACHLOOP:
        return naming.describe_register(prototype, pc, op.b_of(instruction))
    # The argument of `pairs` was in the register where its table is now.
    opening = _walking_loop(prototype, pc)
    is_called = opening > 0 and op.opcode_of(prototype.instructions[opening - 1]) == op.CALL
    return naming.describe_register(prototype, opening - int(is_called), op.a_of(instruction) + 1)
