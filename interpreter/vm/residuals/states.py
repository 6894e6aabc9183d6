"""Frame states: the one map from a residual's instructions back to the original frames."""
from typing import TYPE_CHECKING, Dict, List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Builtin, W_LuaFunction
from interpreter.objects.values import W_Root
from interpreter.vm.frame import WANTS_ALL, Frame, InlinedProtection, StackEntry
from interpreter.vm.residuals.values import concrete, mark_all

if TYPE_CHECKING:
    from interpreter.vm.code import Code

MAX_COUNTED = 50000  # instructions, since a run may never end


class Point(object):
    """An instruction of an original function, and the registers that matter before it."""
    _immutable_fields_ = ["code", "pc", "registers[*]"]

    def __init__(self, code, pc, registers):
        # type: (Code, int, List[int]) -> None
        self.code = code
        self.pc = pc
        self.registers = registers
        # What the side exits of earlier residuals have shown.
        self.is_reached = False
        self.is_volatile = False


class InlinedCall(object):
    _immutable_fields_ = ["caller", "w_function", "tail_calls"]

    def __init__(self, caller, w_function, tail_calls):
        # type: (FrameState, W_Root, int) -> None
        self.caller = caller
        self.w_function = w_function
        self.tail_calls = tail_calls


class FrameState(object):
    """`values` runs beside `point.registers`. `call` is None for the outermost function. That of an
    inlined `pcall` has the point of its caller, and one value: the message handler outside it."""
    _immutable_fields_ = ["point", "values[*]", "call"]

    def __init__(self, point, values, call):
        # type: (Point, List[W_Root], InlinedCall) -> None
        self.point = point
        self.values = values
        self.call = call

    def outermost(self):
        # type: () -> FrameState
        state = self
        while state.call is not None:
            state = state.call.caller
        return state

    def registers_in_use(self, count):
        # type: (int) -> List[int]
        """Of the residual's, which are so many."""
        marks, state = [0] * count, self
        mark_all(state.values, marks, 1)
        while state.call is not None:
            mark_all([state.call.w_function], marks, 1)
            state = state.call.caller
            mark_all(state.values, marks, 1)
        return [register for register in range(count) if marks[register]]

    def fill(self, frame, registers):
        # type: (Frame, List[W_Root]) -> None
        frame.pc = self.point.pc
        for i in range(len(self.values)):
            frame.set(self.point.registers[i], concrete(self.values[i], registers))


class Index(object):
    """Finds the iterations of an unrolled loop that can do anything, given the input."""
    _attrs_ = []  # type: List[str]

    def seek(self, registers, instruction):
        # type: (List[W_Root], int) -> int
        """The pc of the next one, for a SEEK."""
        raise NotImplementedError

    def seek_count(self):
        # type: () -> int
        raise NotImplementedError


class StepCounter(object):
    """Adds up what a few runs of a residual do. Meanwhile no index skips anything."""

    def __init__(self, weights):
        # type: (List[int]) -> None
        """For each instruction, how many of the original it stands for."""
        self.weights = weights
        self.restart()

    def restart(self):
        # type: () -> None
        """It sees only instructions that have no form."""
        self.is_stopped = False
        self.steps = self.instructions = self.calls = self.rules = 0

    def is_full(self):
        # type: () -> bool
        return self.is_stopped or self.instructions > MAX_COUNTED + len(self.weights)

    def counts(self, pc, instruction):
        # type: (int, int) -> bool
        if self.is_full():
            return False
        self.steps += self.weights[pc]
        self.instructions += 1
        self.calls += int(op.opcode_of(instruction) in (op.CALL, op.RELAY, op.CONCAT))
        self.rules += int(op.opcode_of(instruction) == op.SEEK)
        return True

    def stop(self):
        # type: () -> None
        self.is_stopped = True


class Origins(object):
    """What the code of a residual has besides. `states` runs beside the instructions, and has None
    for those that only move values."""
    _immutable_fields_ = ["states[*]", "indexes[*]", "counter"]

    def __init__(self, states, indexes, counter):
        # type: (List[FrameState], List[Index], StepCounter) -> None
        self.counter = counter
        self.is_small = False  # enough to be inlined in a trace
        self.states = states
        self.indexes = indexes
        self.number = 0  # in reports
        # For each residual frame whose locals the program has set, the frames that hold them.
        self.pinned = {}  # type: Dict[Frame, List[StackEntry]]

    def observed_registers(self, count):
        # type: (int) -> List[List[int]]
        """For each pc, those that its frame state refers to."""
        return [[] if state is None else state.registers_in_use(count) for state in self.states]

    def state_near(self, pc):
        # type: (int) -> FrameState
        """Good for its position. The first instruction has one."""
        while self.states[pc] is None:
            pc -= 1
        return self.states[pc]


def inlined_frames(state, registers):
    # type: (FrameState, List[W_Root]) -> List[StackEntry]
    """Outermost first."""
    frames = []  # type: List[StackEntry]
    while state.call is not None:
        w_function = concrete(state.call.w_function, registers)
        if isinstance(w_function, W_Builtin):
            frames.append(InlinedProtection(w_function, concrete(state.values[0], registers)))
        else:
            assert isinstance(w_function, W_LuaFunction)
            frame = Frame(w_function, w_function.code, WANTS_ALL, state.call.tail_calls)
            state.fill(frame, registers)
            frames.append(frame)
        state = state.call.caller
    frames.reverse()
    return frames


@jit.dont_look_inside
def original_frames(frame, outermost, pins):
    # type: (Frame, Frame, bool) -> List[StackEntry]
    """Those that the frame of a residual has inlined. `outermost`, which has started the residual,
    is brought up to date. Pinned frames can be written, and go on in place of the residual."""
    code = frame.w_function.code
    frames = code.origins.pinned.get(frame, None)
    if frames is None:
        registers = [frame.get(register) for register in range(code.register_count)]
        state = code.origins.state_near(frame.pc)
        state.outermost().fill(outermost, registers)
        frames = inlined_frames(state, registers)
        if pins:
            code.origins.pinned[frame] = frames
            code.validity.revoke()
    return frames
