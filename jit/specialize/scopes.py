"""What the specializer needs to know of a function's bytecode, whatever its data."""
from typing import Dict, List

from interpreter.bytecode import data_flow, opcodes as op
from interpreter.bytecode.liveness import Liveness, named_registers
from interpreter.vm.code import Code
from interpreter.vm.residuals.entering import Anchor
from interpreter.vm.residuals.states import Point
from interpreter.vm.words import UNSEEN, form_of
from jit.code_state import state_of


class Loop(object):
    """From its opening instruction to its last jump back."""

    def __init__(self, code, opening, end):
        # type: (Code, int, int) -> None
        self.opening = opening
        self.end = end
        self.writes = [False] * code.register_count
        for pc in range(opening, end + 1):
            instruction = code.instructions[pc]
            start, stop = data_flow.written(instruction)
            if op.FORPREP <= op.opcode_of(instruction) <= op.EACHLOOP:
                start, stop = op.a_of(instruction), code.register_count
            for register in range(start, min(stop, code.register_count)):
                self.writes[register] = True

    def contains(self, pc):
        # type: (int) -> bool
        return self.opening < pc <= self.end


class Outline(object):
    def __init__(self, code):
        # type: (Code) -> None
        self.code = code
        self.loop_ends = {}  # type: Dict[int, int]  # by the opening pc
        self.loops = {}  # type: Dict[int, Loop]
        # Where paths may meet, or must, since what follows is costly to repeat.
        self.is_meeting = [False] * (len(code.instructions) + 1)
        self.builds_data = False
        self.makes_closures = False
        self.resting_anchors = []  # type: List[Anchor]  # until it meets a frozen table
        self._whole = None  # type: Scope
        self._kept = self._read = None  # type: Liveness
        self._scan()
        self.is_structured = self._check_structure()

    def _scan(self):
        # type: () -> None
        instructions = self.code.instructions
        for pc in range(len(instructions)):
            opcode, target = op.opcode_of(instructions[pc]), op.c_of(instructions[pc])
            if data_flow.jumps_forward(opcode):
                self.is_meeting[target] = True
                self.is_meeting[pc + 1] |= data_flow.is_test(opcode)
            elif data_flow.closes_loop(opcode):
                self.loop_ends[target - 1] = pc
            if opcode == op.CALL or opcode == op.TAILCALL or op.WHILE <= opcode <= op.EACHLOOP:
                self.is_meeting[pc] |= opcode != op.LOOP
            self.makes_closures |= opcode == op.CLOSURE
            self.builds_data |= opcode == op.NEWTABLE and bool(instructions[pc] & op.FLAG_B)

    def _check_structure(self):
        # type: () -> bool
        """`goto` can make loops that overlap, or that are entered in their middle."""
        instructions = self.code.instructions
        openings = [-1]
        enclosing = [-1] * (len(instructions) + 1)
        for pc in range(len(instructions)):
            while openings[-1] >= 0 and self.loop_ends[openings[-1]] < pc:
                openings.pop()
            enclosing[pc] = openings[-1]
            if pc in self.loop_ends:
                if not data_flow.opens_loop(op.opcode_of(instructions[pc])) or (
                        openings[-1] >= 0 and self.loop_ends[pc] > self.loop_ends[openings[-1]]):
                    return False
                openings.append(pc)
            elif op.opcode_of(instructions[pc]) in (op.FORPREP, op.EACHPREP):
                return False
        for pc in range(len(instructions)):
            if data_flow.jumps_forward(op.opcode_of(instructions[pc])) and (
                    enclosing[op.c_of(instructions[pc])] > pc):
                return False
        return -1 not in self.loop_ends

    def loop(self, opening):
        # type: (int) -> Loop
        if opening not in self.loops:
            self.loops[opening] = Loop(self.code, opening, self.loop_ends[opening])
        return self.loops[opening]

    def whole(self):
        # type: () -> Scope
        if self._whole is None:
            self._whole = Scope(self, None)
        return self._whole

    def kept(self):
        # type: () -> Liveness
        if self._kept is None:
            self._kept = Liveness(self.code.prototype, named_registers(self.code.prototype))
        return self._kept

    def read(self):
        # type: () -> Liveness
        if self._read is None:
            self._read = Liveness(self.code.prototype)
        return self._read

    def uses_arg(self):
        # type: () -> bool
        if self.code.prototype.fills_arg:
            for instruction in self.code.instructions:
                start, stop = data_flow.written(instruction)
                if start <= self.code.parameter_count + 1 < stop:
                    return True
            return self.read().is_live(0, self.code.parameter_count + 1)
        return False

    def has_run(self, pc):
        # type: (int) -> bool
        return form_of(self.code.words, pc) != UNSEEN

    def has_profile(self):
        # type: () -> bool
        """The first instruction may be an anchor, which looks as if it had run."""
        return len(self.code.instructions) > 1 and self.has_run(0) and (
            self.has_run(1) or self._has_run_from(2))

    def _has_run_from(self, start):
        # type: (int) -> bool
        for pc in range(start, len(self.code.instructions)):
            if self.has_run(pc) and pc not in self.loop_ends:
                return True
        return False

    def may_index_frozen(self, loop):
        # type: (Loop) -> bool
        """Whether the loop has been seen to load from a frozen table by a key that varies."""
        for pc in range(loop.opening, loop.end):
            instruction = self.code.instructions[pc]
            if op.opcode_of(instruction) == op.GETINDEX and not instruction & op.FLAG_C and (
                    self.code.sites[pc].has_met_frozen() or not self.has_profile()):
                return True
        return False


def outline_of(code):
    # type: (Code) -> Outline
    state = state_of(code)
    if state.outline is None:
        state.outline = Outline(code)
    return state.outline


class ScopedPoint(Point):
    """`read` has those of the registers that instructions, and not only `debug`, may read."""

    def __init__(self, code, pc, registers, read):
        # type: (Code, int, List[int], List[int]) -> None
        Point.__init__(self, code, pc, registers)
        self.read = read


class Scope(object):
    """A function, or one of its loops. The registers that a loop leaves alone do not count."""

    def __init__(self, outline, loop):
        # type: (Outline, Loop) -> None
        self.outline = outline
        self.code = code = outline.code
        self.loop = loop
        self.touches = [True] * code.register_count if loop is None else loop.writes[:]
        if loop is not None:
            for pc in range(loop.opening, loop.end + 1):
                for register in data_flow.read(code.prototype, code.instructions[pc]):
                    self.touches[register] = True
        self.points = [None] * (len(code.instructions) + 1)  # type: List[ScopedPoint]
        self.narrow_points = {}  # type: Dict[int, ScopedPoint]

    def point(self, pc):
        # type: (int) -> ScopedPoint
        if self.points[pc] is None:
            self.points[pc] = self._make_point(pc, self.outline.kept(), self.code.register_count)
        return self.points[pc]

    def narrow_point(self, pc):
        # type: (int) -> ScopedPoint
        """During a call, which has taken its operands, or at a return, which nobody watches."""
        if pc not in self.narrow_points:
            instruction = self.code.instructions[pc]
            opcode = op.opcode_of(instruction)
            if opcode == op.CALL:
                point = self._make_point(pc, self.outline.kept(), op.a_of(instruction))
            elif opcode == op.RETURN or opcode == op.RETURN1:
                point = self._make_point(pc, self.outline.read(), self.code.register_count)
            else:
                point = self.point(pc)
            self.narrow_points[pc] = point
        return self.narrow_points[pc]

    def _make_point(self, pc, liveness, stop):
        # type: (int, Liveness, int) -> ScopedPoint
        registers = [register for register in range(stop)
                     if self.touches[register] and liveness.is_live(pc, register)]
        read = [register for register in registers if self.outline.read().is_live(pc, register)]
        return ScopedPoint(self.code, pc, registers[:], read)
