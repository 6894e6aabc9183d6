"""Anchors, at which a function hands over to a residual, and what it does when that has ended."""
from typing import List

from rpython.rlib import jit

from interpreter.bytecode import opcodes as op
from interpreter.objects.values import W_Root
from interpreter.vm.calls import calls, protection, unwinding
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame, InlinedProtection, Yield
from interpreter.vm.instructions.finishing import finish_instruction
from interpreter.vm.residuals.exits import NOT_BEGUN, W_Exit, W_Failure, W_SideExit


class Anchor(object):
    """At the first instruction of a function or of a loop."""
    _attrs_ = []  # type: List[str]

    def run(self, frame):
        # type: (Frame) -> W_Exit
        """Runs a residual in place of the frame's next instructions, or gives None."""
        raise NotImplementedError


def take_exit(frame, code, w_exit):
    # type: (Frame, Code, W_Exit) -> int
    """For a frame that is on the stack. Gives the pc at which it goes on."""
    pc = _restore(frame, w_exit)
    if not isinstance(w_exit, W_SideExit) or _is_not_begun(w_exit, 0):
        return pc
    _begin_method(frame, code, pc)
    return finish_instruction(frame, code, pc, _continue_frames(w_exit, 0))


def take_exit_of_resumed(frame, code, w_exit):
    # type: (Frame, Code, W_Exit) -> int
    """The same for a frame that a yield has taken off the stack."""
    pc = _restore(frame, w_exit)
    return _finish(frame, w_exit, 0) if isinstance(w_exit, W_SideExit) else pc


@jit.unroll_safe
def _restore(frame, w_exit):
    # type: (Frame, W_Exit) -> int
    point = jit.promote(w_exit.point)
    if w_exit.values is not None:
        for i in range(len(point.registers)):
            frame.set(point.registers[i], w_exit.values[i])
    frame.pc = point.pc
    return point.pc


def _is_not_begun(w_exit, callee):
    # type: (W_SideExit, int) -> bool
    """Of the instruction that would have called `w_exit.frames[callee]`."""
    return callee == len(w_exit.frames) and w_exit.w_results is NOT_BEGUN


def _begin_method(frame, code, pc):
    # type: (Frame, Code, int) -> None
    instruction = code.instructions[pc]
    if op.opcode_of(instruction) == op.METHOD:
        frame.set(op.a_of(instruction) + 1, frame.get(op.b_of(instruction)))


@jit.dont_look_inside
def _continue_frames(w_exit, index):
    # type: (W_SideExit, int) -> W_Root
    """Runs the frames from that one inwards to their ends, and gives its results."""
    if index == len(w_exit.frames):
        w_results = w_exit.w_results
        if isinstance(w_results, W_Failure):
            raise w_results.error
        return w_results
    frame = w_exit.frames[index]
    if isinstance(frame, InlinedProtection):
        protected = protection.ProtectedFrame(frame.w_builtin, frame.w_outer_handler)
        return protection.run_protected(
            w_exit.point.code.runtime, protected, _continue_frames, w_exit, index + 1)
    assert isinstance(frame, Frame)
    return calls.run(frame, frame.w_function.code, _finish(frame, w_exit, index + 1))


@jit.dont_look_inside
def _finish(frame, w_exit, callee):
    # type: (Frame, W_SideExit, int) -> int
    """The instruction of a frame that is not on the stack."""
    code = frame.w_function.code
    if _is_not_begun(w_exit, callee):
        return frame.pc
    _begin_method(frame, code, frame.pc)
    frame.push(code.runtime)
    top = frame.back
    try:
        w_results = _continue_frames(w_exit, callee)
    except Yield as suspension:
        suspension.suspend(frame)
        raise
    except unwinding.FAILURES as failure:
        error = unwinding.as_error(failure)
        unwinding.pass_lua_frame(code, frame.pc, frame.tail_calls, error)
        raise error
    finally:
        code.runtime.top = top
    return finish_instruction(frame, code, frame.pc, w_results)
