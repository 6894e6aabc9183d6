"""Changes to the x86-64 back end that give shorter or quicker instructions."""
import platform
from typing import Any

from rpython.jit.backend.x86 import assembler, regalloc
from rpython.jit.backend.x86.assembler import Assembler386
from rpython.jit.backend.x86.codebuf import MachineCodeBlockWrapper
from rpython.jit.backend.x86.regloc import X86_64_XMM_SCRATCH_REG, RegLoc
from rpython.jit.backend.x86.rx86 import Conditions, fits_in_32bits
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import add, change_if, original, replace_item, replaces

IS_X86_64 = platform.machine() == "x86_64"
JUMP_BYTES = 5


class LeaveOutVmprof(object):
    """Machine code keeps a list of its frames for vmprof, which is not linked in."""

    def _call_header_vmprof(self):
        # type: () -> None
        pass

    def _call_footer_vmprof(self):
        # type: () -> None
        pass


@change_if(IS_X86_64)
def align_only_loops():
    # type: () -> None
    """RPython pads the code before every label, and code falls through the many labels of joins."""
    place_label, pad = regalloc.oplist[rop.LABEL], original(regalloc.RegAlloc, "flush_loop")

    def place(allocator, label):
        # type: (Any, Any) -> None
        jump = allocator.final_jump_op
        allocator.aligns = jump is not None and jump.getdescr() is label.getdescr()
        place_label(allocator, label)
        allocator.aligns = True

    @replaces(regalloc.RegAlloc)
    def flush_loop(allocator):
        # type: (Any) -> None
        code = allocator.assembler.mc
        # An invalidation writes a jump over the bytes that follow its guard.
        missing = allocator.min_bytes_before_label - code.get_relative_pos()
        if allocator.aligns:
            pad(allocator)
        elif missing > 0:
            for byte in code.MULTIBYTE_NOPs[missing]:
                code.writechar(byte)

    add(regalloc.RegAlloc, "aligns", True)
    replace_item(regalloc.oplist, rop.LABEL, place)


class JumpToLabelsDirectly(object):
    """A bridge does not know its own address yet, so RPython ends it with a jump through a register.
    Once it is known, a plain jump is written over that."""
    far_jump = 0
    far_target = 0

    def closing_jump(self, label):
        # type: (Any, Any) -> None
        start = self.mc.get_relative_pos()
        Assembler386.closing_jump(self, label)
        if (label not in self.target_tokens_currently_compiling and
                self.mc.get_relative_pos() - start >= JUMP_BYTES):
            self.far_jump, self.far_target = start, label._ll_loop_code

    def materialize_loop(self, loop):
        # type: (Any, Any) -> int
        address = Assembler386.materialize_loop(self, loop)
        distance = self.far_target - (address + self.far_jump + JUMP_BYTES)
        if self.far_target != 0 and fits_in_32bits(distance):
            jump = MachineCodeBlockWrapper()
            jump.JMP_l(distance)
            jump.copy_to_raw_memory(address + self.far_jump)
        return address  # type: ignore

    def setup(self, loop):
        # type: (Any, Any) -> None
        self.far_target = 0
        Assembler386.setup(self, loop)


@change_if(IS_X86_64)
def convert_integers_without_waiting():
    # type: () -> None
    """CVTSI2SD keeps half of its target, so it waits for whatever last wrote that register."""

    def convert(backend, operation, arguments, result):
        # type: (Any, Any, Any, Any) -> None
        backend.mc.XORPD(result, result)
        backend.mc.CVTSI2SD(result, arguments[0])

    replace_item(assembler.genop_list, rop.CAST_INT_TO_FLOAT, convert)


@change_if(IS_X86_64)
def compare_floats_without_a_jump():
    # type: () -> None
    """RPython follows a comparison with a jump that is taken unless an operand is NaN. "Above" is
    false for NaN anyway, and a float differs from itself only if the parity flag is set."""
    compare_any = assembler.genop_list[rop.FLOAT_NE]

    def ordering(greater_index, condition):
        # type: (int, int) -> Any
        def compare(backend, operation, arguments, result):
            # type: (Any, Any, Any, Any) -> None
            greater = arguments[greater_index]
            if not isinstance(greater, RegLoc):
                backend.mc.MOVSD(X86_64_XMM_SCRATCH_REG, greater)
                greater = X86_64_XMM_SCRATCH_REG
            backend.mc.UCOMISD(greater, arguments[1 - greater_index])
            backend.flush_cc(condition, result)
        return compare

    def differs(backend, operation, arguments, result):
        # type: (Any, Any, Any, Any) -> None
        if arguments[0] is arguments[1] and isinstance(arguments[0], RegLoc):
            backend.mc.UCOMISD(arguments[0], arguments[0])
            backend.flush_cc(Conditions["P"], result)
        else:
            compare_any(backend, operation, arguments, result)

    replace_item(assembler.genop_list, rop.FLOAT_GT, ordering(0, Conditions["A"]))
    replace_item(assembler.genop_list, rop.FLOAT_GE, ordering(0, Conditions["AE"]))
    replace_item(assembler.genop_list, rop.FLOAT_LT, ordering(1, Conditions["A"]))
    replace_item(assembler.genop_list, rop.FLOAT_LE, ordering(1, Conditions["AE"]))
    replace_item(assembler.genop_list, rop.FLOAT_NE, differs)
