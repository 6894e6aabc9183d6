"""The variables by which a loop moves through frozen data.

An *index* is one from which the key of a load is computed, as `i` in `rules[i]`. A *link* is one
that holds the table of a load, as `node` in `node = node.next`. Both variables of
`key, value = next(rules, key)` count as indexes.

The bounds of a binary search reach the key through a division or a call. Such variables are indexes
only once a trace has found the key to be a constant, since they could be positions in the input.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import data_flow, opcodes as op
from jit.paths.flow import flow_of

if TYPE_CHECKING:
    from interpreter.vm.code import Code
    from jit.paths.unrolling import LoopSite
    from jit.specializing.sites import Site

NO_REGISTER = -1


class Registers(object):
    _immutable_fields_ = ["numbers[*]"]

    def __init__(self, numbers):
        # type: (List[int]) -> None
        self.numbers = numbers


class Candidates(object):
    """What the bytecode says. Whether a load meets frozen tables is known only later."""

    def __init__(self):
        # type: () -> None
        self.links = []  # type: List[int]
        self.indexes = []  # type: List[int]
        # One of each for each index.
        self.loads = []  # type: List[Site]
        self.is_indirect = []  # type: List[bool]

    def add_index(self, register, load, is_indirect):
        # type: (int, Site, bool) -> None
        self.indexes.append(register)
        self.loads.append(load)
        self.is_indirect.append(is_indirect)

    def is_index(self, i):
        # type: (int) -> bool
        load = self.loads[i]
        return load.has_folded_short_list if self.is_indirect[i] else load.has_met_frozen()


@jit.elidable
def indexes(code, site):
    # type: (Code, LoopSite) -> Registers
    candidates = _candidates(code, site)
    numbers = []  # type: List[int]
    for i in range(len(candidates.indexes)):
        if candidates.is_index(i) and candidates.indexes[i] not in numbers:
            numbers.append(candidates.indexes[i])
    return Registers(numbers[:])


@jit.elidable
def links(code, site):
    # type: (Code, LoopSite) -> Registers
    """In a loop that has an index, a table that it carries round is a result, like `best`."""
    if site.links is None:
        site.links = Registers(_candidates(code, site).links[:])
    for i in range(len(site.candidates.loads)):
        if site.candidates.is_index(i):
            return _NO_LINKS
    return site.links


_NO_LINKS = Registers([])


@jit.elidable
def ends_at_nil(code, site, link):
    # type: (Code, LoopSite, int) -> bool
    """Whether an unrolled walk begins with `while link do` or `while link ~= nil do`."""
    test = code.instructions[op.c_of(code.instructions[site.closing_pc])]
    if not site.has_walked_frozen or op.a_of(test) != link:
        return False
    if op.opcode_of(test) == op.TEST:
        return not test & op.FLAG_C
    return (op.opcode_of(test) == op.EQ and bool(test & op.FLAG_C) and bool(test & op.FLAG_B) and
            code.constants[op.b_of(test)] is None)


@try_inline
def limits_loop(code, pc):
    # type: (Code, int) -> bool
    """Whether the instruction is the `#t` of `for i = 1, #t`. Only traces ask."""
    return jit.we_are_jitted() and pc + 2 < len(code.instructions) and (
        op.opcode_of(code.instructions[pc + 2]) == op.FORPREP)


@jit.elidable
def counts_through_frozen(code, site):
    # type: (Code, LoopSite) -> bool
    """For a numeric `for`."""
    length_pc = op.c_of(code.instructions[site.closing_pc]) - 3
    return len(indexes(code, site).numbers) > 0 or (
        length_pc >= 0 and op.opcode_of(code.instructions[length_pc]) == op.LENGTH and
        code.sites[length_pc].has_met_frozen())


def _candidates(code, site):
    # type: (Code, LoopSite) -> Candidates
    if site.candidates is None:
        site.candidates = _examine(code, site.closing_pc)
    return site.candidates


def _examine(code, closing_pc):
    # type: (Code, int) -> Candidates
    closing = code.instructions[closing_pc]
    start = op.c_of(closing)
    own = [False] * code.register_count
    if op.opcode_of(closing) == op.FORLOOP:
        own[op.a_of(closing) + 3] = True
    elif op.opcode_of(closing) == op.LOOP:
        for register in range(op.a_of(closing)):
            own[register] = flow_of(code).is_written(register, start, closing_pc)
    origins = [i if own[i] else NO_REGISTER for i in range(code.register_count)]
    found = Candidates()
    if op.opcode_of(closing) == op.LOOP:
        _add_indirect_indexes(code, start, closing_pc, own, found)
    for pc in range(start, closing_pc):
        instruction = code.instructions[pc]
        opcode, b, c = op.opcode_of(instruction), op.b_of(instruction), op.c_of(instruction)
        if opcode in (op.GETFIELD, op.GETINDEX, op.METHOD) and own[b] and b not in found.links:
            found.links.append(b)
        if opcode == op.GETINDEX and not instruction & op.FLAG_C and origins[c] != NO_REGISTER:
            found.add_index(origins[c], code.sites[pc], False)
        if (opcode == op.CALL and b == 2 and op.opcode_of(closing) == op.LOOP and
                origins[op.a_of(instruction) + 2] != NO_REGISTER):
            found.add_index(origins[op.a_of(instruction) + 2], code.sites[pc], False)
            _add_results(code, pc, own, found)
        origin = NO_REGISTER
        if opcode == op.MOVE or op.ADD <= opcode <= op.MUL:
            for register in data_flow.read(code.prototype, instruction):
                origin = max(origin, origins[register])
        first, stop = data_flow.written(instruction)
        for register in range(first, min(stop, code.register_count)):
            if not own[register]:
                origins[register] = origin
    return found


def _add_results(code, pc, own, found):
    # type: (Code, int, List[bool], Candidates) -> None
    """The site of a call meets frozen tables only if it calls `next`."""
    first, stop = data_flow.written(code.instructions[pc])
    for later in range(pc + 1, pc + 1 + stop - first):
        move = code.instructions[later]
        if (op.opcode_of(move) != op.MOVE or move & op.FLAG_B or
                not first <= op.b_of(move) < stop):
            return
        if own[op.a_of(move)]:
            found.add_index(op.a_of(move), code.sites[pc], False)


def _add_indirect_indexes(code, start, stop, own, found):
    # type: (Code, int, int, List[bool], Candidates) -> None
    sources = [[i] if own[i] else [] for i in range(code.register_count)]  # type: List[List[int]]
    for pc in range(start, stop):
        instruction = code.instructions[pc]
        opcode = op.opcode_of(instruction)
        c = op.c_of(instruction)
        if opcode == op.GETINDEX and not instruction & op.FLAG_C and len(sources[c]) > 1:
            for register in sources[c]:
                found.add_index(register, code.sites[pc], True)
        merged = []  # type: List[int]
        if opcode == op.MOVE or op.ADD <= opcode <= op.DIV or opcode == op.CALL:
            for register in data_flow.read(code.prototype, instruction):
                merged.extend([source for source in sources[register] if source not in merged])
        first, end = data_flow.written(instruction)
        for register in range(first, min(end, code.register_count)):
            if not own[register]:
                sources[register] = merged
