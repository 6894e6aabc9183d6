"""What the profiler needs of the x86-64 back end. Elsewhere it sees only interpreted frames."""
from typing import Any, List

from rpython.jit.backend.llsupport.gc import GcLLDescription
from rpython.jit.backend.llsupport.jitframe import JITFRAME
from rpython.jit.backend.llsupport.rewrite import GcRewriterAssembler
from rpython.jit.backend.x86 import arch
from rpython.jit.backend.x86.assembler import Assembler386
from rpython.jit.backend.x86.codebuf import MachineCodeBlockWrapper, SlowPath
from rpython.jit.backend.x86.regloc import ebx
from rpython.rlib.debug import have_debug_prints_for

from jit.reporting.journal import totals
from jit.reporting.sampler import native
from jit.reporting.sampler.code_maps import compilation
from toolchain.changes import ToolchainMismatch, change_if, original, replaces
from toolchain.jit_features.machine_code import IS_X86_64

# Words of the C frame of compiled code, as in `lua_stack.c`. The first was vmprof's.
SHADOW_SLOT = 19
THREAD_LOCALS_SLOT = 22
# Of its frame in the heap, counting the header.
CALL_GUARD_SLOT = 3


class MarkRunningCode(object):
    """Nothing on the C stack tells a frame of compiled code from the remains of one."""

    def _call_header_shadowstack(self, roots):
        # type: (Any, Any) -> None
        Assembler386._call_header_shadowstack(self, roots)
        self.mc.MOV_sr(SHADOW_SLOT * arch.WORD, ebx.value)

    def _call_footer_shadowstack(self, roots):
        # type: (Any, Any) -> None
        self.mc.MOV_si(SHADOW_SLOT * arch.WORD, 0)
        Assembler386._call_footer_shadowstack(self, roots)


class MapMachineCode(object):
    """RPython's own map has no lines, and loses track of inlined calls at a join."""

    def patch_gcref_table(self, loop, address):
        # type: (Any, Any, int) -> None
        Assembler386.patch_gcref_table(self, loop, address)
        builder, compilation.builder = compilation.builder, None
        if builder is not None:
            builder.finish(address, self.mc.get_relative_pos(break_basic_block=False),
                           totals.loops + totals.entries + totals.bridges + 1)


@change_if(IS_X86_64)
def note_where_operations_go():
    # type: () -> None
    """Follows each operation through the back end, for `MapMachineCode`."""
    if (arch.THREADLOCAL_OFS != THREAD_LOCALS_SLOT * arch.WORD or
            JITFRAME._names[CALL_GUARD_SLOT - 1] != "jf_force_descr"):
        raise ToolchainMismatch("the frames of compiled code have changed")
    prepare = original(GcRewriterAssembler, "remove_bridge_exception")
    rewrite_access = original(GcRewriterAssembler, "transform_to_gc_load")
    mark = original(MachineCodeBlockWrapper, "mark_op")
    generate_slow_path = original(SlowPath, "generate")

    @replaces(GcRewriterAssembler)
    def remove_bridge_exception(rewriter, operations):
        # type: (Any, List[Any]) -> List[Any]
        operations = prepare(rewriter, operations)
        compilation.begin_map(operations)
        return operations

    @replaces(GcRewriterAssembler)
    def transform_to_gc_load(rewriter, operation):
        # type: (Any, Any) -> bool
        if compilation.builder is not None:
            compilation.builder.before_rewriting(rewriter)
        return rewrite_access(rewriter, operation)

    @replaces(MachineCodeBlockWrapper)
    def mark_op(code, operation):
        # type: (Any, Any) -> None
        if have_debug_prints_for("jit-log"):  # RPython's own list is only for its log
            mark(code, operation)
        if compilation.builder is not None:
            compilation.builder.before_assembling(code.get_relative_pos(break_basic_block=False))

    @replaces(SlowPath)
    def generate(path, backend, code):
        # type: (Any, Any, Any) -> None
        if compilation.builder is not None:
            compilation.builder.add_slow_path(
                path.cond_jump_addr, code.get_relative_pos(break_basic_block=False))
        generate_slow_path(path, backend, code)

    @replaces(GcLLDescription)
    def freeing_block(description, start, stop):
        # type: (Any, int, int) -> None
        native.drop_maps(start, stop)
