"""Changes to the x86-64 back end that shorten a call from one trace to another."""
from typing import Any, List

from rpython.jit.backend.llsupport.jitframe import JITFRAME
from rpython.jit.backend.llsupport.rewrite import GcRewriterAssembler
from rpython.jit.backend.x86.arch import FRAME_FIXED_SIZE, THREADLOCAL_OFS, WORD
from rpython.jit.backend.x86.assembler import Assembler386
from rpython.jit.backend.x86.regloc import (
    X86_64_XMM_SCRATCH_REG, ImmedLoc, eax, ebp, ecx, edi, esi, esp, imm)
from rpython.jit.metainterp.history import ConstInt
from rpython.rlib.unroll import unrolling_iterable

from toolchain.changes import IS_RPYTHON_0_2_1, ToolchainMismatch, change_if, replaces
from toolchain.jit_features.machine_code import IS_X86_64

ENTRY_FROM_C = (
    "\x55\x53\x41\x54\x41\x55\x41\x56\x41\x57"  # push rbp, rbx, r12 to r15
    "\x50"                                      # push rax, for alignment
    "\xe8\x10\x00\x00\x00"                      # call what follows this string
    "\x59"                                      # pop rcx
    "\x41\x5f\x41\x5e\x41\x5d\x41\x5c\x5b\x5d"  # pop r15 to r12, rbx, rbp
    "\xc3"                                      # ret
    "\xcc\xcc\xcc\xcc")
# Neighbours in a frame of machine code that start as null.
NULL_PAIRS = [("jf_descr", "jf_force_descr"), ("jf_extra_stack_depth", "jf_savedata"),
              ("jf_guard_exc", "jf_forward")]
_FIRSTS = unrolling_iterable([first for first, _ in NULL_PAIRS])


class SaveRegistersOnlyForC(object):
    """A trace keeps nothing in a register across a call of another, which yet saves six."""

    def _call_header_with_stack_check(self):
        # type: (Any) -> None
        for byte in ENTRY_FROM_C:
            self.mc.writechar(byte)
        Assembler386._call_header_with_stack_check(self)

    def _call_header(self):
        # type: (Any) -> None
        self.mc.SUB_ri(esp.value, FRAME_FIXED_SIZE * WORD)
        self.mc.MOV_sr(THREADLOCAL_OFS, esi.value)
        self.mc.MOV_rr(ebp.value, edi.value)
        self._call_header_shadowstack(self.cpu.gc_ll_descr.gcrootmap)

    def _call_footer(self):
        # type: (Any) -> None
        self.mc.MOV_rr(eax.value, ebp.value)
        self._call_footer_shadowstack(self.cpu.gc_ll_descr.gcrootmap)
        self.mc.ADD_ri(esp.value, FRAME_FIXED_SIZE * WORD)
        self.mc.RET()

    def _call_assembler_emit_call(self, address, frame, unused):
        # type: (Any, Any, Any, Any) -> None
        assert isinstance(address, ImmedLoc)
        Assembler386._call_assembler_emit_call(
            self, imm(address.value + len(ENTRY_FROM_C)), frame, unused)

    def redirect_call_assembler(self, old, new):
        # type: (Any, Any, Any) -> None
        _move_entries([old, new], len(ENTRY_FROM_C))
        Assembler386.redirect_call_assembler(self, old, new)
        _move_entries([old, new], -len(ENTRY_FROM_C))


def _move_entries(loops, distance):
    # type: (List[Any], int) -> None
    for loop in loops:
        loop._ll_function_addr += distance


class ClearFramesInPairs(object):
    """RPython clears six fields of the callee's frame one by one."""

    def malloc_cond_varsize_frame(self, free, top, size, references):
        # type: (Any, int, int, Any, Any) -> None
        Assembler386.malloc_cond_varsize_frame(self, free, top, size, references)
        zero = X86_64_XMM_SCRATCH_REG.value
        self.mc.XORPS_xx(zero, zero)
        for name in _FIRSTS:
            self.mc.MOVUPS_mx((ecx.value, self.cpu.get_ofs_of_frame_field(name)), zero)


@change_if(IS_X86_64 and IS_RPYTHON_0_2_1)
def leave_frames_uncleared():
    # type: () -> None
    """`ClearFramesInPairs` clears them."""
    if not set(NULL_PAIRS) <= set(zip(JITFRAME._names, JITFRAME._names[1:])):
        raise ToolchainMismatch("the frames of compiled code have changed")

    @replaces(GcRewriterAssembler)
    def gen_malloc_frame(rewriter, sizes):
        # type: (Any, int) -> Any
        fields = rewriter.gc_ll_descr.getframedescrs(rewriter.cpu)
        frame = rewriter.gen_malloc_nursery_varsize_frame(
            rewriter.emit_getfield(ConstInt(sizes), fields.jfi_frame_size))
        rewriter.gen_initialize_tid(frame, fields.arraydescr.tid)
        length = rewriter.emit_getfield(ConstInt(sizes), fields.jfi_frame_depth)
        rewriter.gen_initialize_len(frame, length, fields.arraydescr.lendescr)
        return rewriter.get_box_replacement(frame)
