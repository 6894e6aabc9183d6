"""Changes to the choice of registers on x86-64, which save moves, loads and stores."""
from typing import Any, List

from rpython.jit.backend.llsupport.regalloc import RegisterManager
from rpython.jit.backend.llsupport.rewrite import GcRewriterAssembler
from rpython.jit.backend.x86 import jump, regalloc
from rpython.jit.backend.x86.assembler import Assembler386
from rpython.jit.backend.x86.regloc import X86_64_SCRATCH_REG, FrameLoc, RegLoc
from rpython.jit.backend.x86.rx86 import Conditions, fits_in_32bits
from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import IS_RPYTHON_0_2_1, add, change_if, original, replace_item, replaces
from toolchain.jit_features.machine_code import IS_X86_64

# A checkout has another allocator, which knows each use of a value.
HAS_OLD_ALLOCATOR = IS_X86_64 and IS_RPYTHON_0_2_1
OPERATIONS_AHEAD = 64
OPERATIONS_BETWEEN_USES = 16


def _is_an_operand_later(registers, value):
    # type: (Any, Any) -> bool
    return registers.last_operand_use.get(value, -1) >= registers.position  # type: ignore


def _needed_last(registers, candidates):
    # type: (Any, List[Any]) -> Any
    stop = min(registers.position + OPERATIONS_AHEAD, len(registers.operations) - 1)
    for position in range(registers.position, stop):
        operation = registers.operations[position]
        for i in range(operation.numargs()):
            if len(candidates) == 1:
                return candidates[0]
            if operation.getarg(i) in candidates:
                candidates.remove(operation.getarg(i))
    return candidates[0]


@change_if(HAS_OLD_ALLOCATOR)
def spill_what_is_needed_last():
    # type: () -> None
    """RPython spills the value that lives longest, however busy it is. Most values of a trace live
    on only for its guards, which can read them from the frame."""
    prepare = original(regalloc.RegAlloc, "_prepare")
    pick_oldest = original(RegisterManager, "_pick_variable_to_spill")

    @replaces(regalloc.RegAlloc)
    def _prepare(allocator, arguments, operations, references):
        # type: (Any, Any, Any, Any) -> Any
        operations = prepare(allocator, arguments, operations, references)
        allocator.rm.operations = allocator.xrm.operations = operations
        allocator.rm.last_operand_use = allocator.xrm.last_operand_use = allocator.last_real_usage
        return operations

    @replaces(RegisterManager)
    def _pick_variable_to_spill(registers, value, forbidden, selected_reg=None,
                                need_lower_byte=False):
        # type: (Any, Any, Any, Any, bool) -> Any
        idle, busy = None, []
        if selected_reg is None and not need_lower_byte:
            current = registers.operations[registers.position]
            for held in registers.reg_bindings:
                # RPython counts on keeping what the current operation uses up or makes.
                if (held in forbidden or held is current or
                        registers.longevity[held][1] <= registers.position):
                    continue
                if _is_an_operand_later(registers, held):
                    busy.append(held)
                elif registers.frame_manager.get(held) is not None:
                    return held
                elif idle is None or registers.longevity[held][1] > registers.longevity[idle][1]:
                    idle = held
        if idle is not None:
            return idle
        if len(busy) > 1:
            return _needed_last(registers, busy)
        return pick_oldest(registers, value, forbidden, selected_reg, need_lower_byte)

    add(RegisterManager, "operations", None)
    add(RegisterManager, "last_operand_use", None)


def _copy_for_result(registers, operation, operand):
    # type: (Any, Any, Any) -> Any
    """The register that holds the operand, and is to be overwritten with the result."""
    source = registers.reg_bindings.get(operand, None)
    if source is None or not registers.free_regs or not (
            registers.last_operand_use.get(operand, -1) > registers.position or
            registers.longevity[operand][1] == len(registers.operations) - 1):
        return registers.force_result_in_reg(operation, operand, operation.getarglist())
    target = registers.force_allocate_reg(operation)
    registers.assembler.regalloc_mov(source, target)
    return target


def _should_swap(registers, second):
    # type: (Any, Any) -> bool
    return second in registers.reg_bindings and (
        registers.longevity[second][1] == registers.position)


@change_if(HAS_OLD_ALLOCATOR)
def leave_operands_in_place():
    # type: () -> None
    """RPython moves an operand that lives on out of the result's way, so the end of a loop has to
    move it back. Floats are not swapped, since that would change the sign of a NaN."""

    @replaces(regalloc.RegAlloc)
    def _consider_binop_part(allocator, operation, symm=False):
        # type: (Any, Any, bool) -> Any
        first, second = operation.getarg(0), operation.getarg(1)
        if symm and _should_swap(allocator.rm, second):
            first, second = second, first
        source = allocator.loc(second)
        return _copy_for_result(allocator.rm, operation, first), source

    def on_floats(allocator, operation):
        # type: (Any, Any) -> None
        source = allocator.xrm.loc(operation.getarg(1))
        target = _copy_for_result(allocator.xrm, operation, operation.getarg(0))
        allocator.perform(operation, [target, source], target)

    for kind in rop.FLOAT_ADD, rop.FLOAT_SUB, rop.FLOAT_MUL, rop.FLOAT_TRUEDIV:
        replace_item(regalloc.oplist, kind, on_floats)


@change_if(HAS_OLD_ALLOCATOR)
def test_ranges_in_the_scratch_register():
    # type: () -> None
    """`numbers.fits_int` asks only whether a product overflows."""
    multiply = regalloc.oplist[rop.INT_MUL_OVF]

    def test_or_multiply(allocator, operation):
        # type: (Any, Any) -> None
        source, factor = allocator.loc(operation.getarg(0)), operation.getarg(1)
        if (operation in allocator.longevity or not isinstance(source, RegLoc) or
                not isinstance(factor, ConstInt) or not fits_in_32bits(factor.getint())):
            multiply(allocator, operation)
            return
        backend = allocator.assembler
        backend.mc.forget_scratch_register()
        backend.mc.IMUL_rri(X86_64_SCRATCH_REG.value, source.value, factor.getint())
        backend.guard_success_cc = Conditions["NO"]

    replace_item(regalloc.oplist, rop.INT_MUL_OVF, test_or_multiply)


class RotateThroughTheScratchRegister(object):
    """Where the values of a jump trade places, RPython parks one on the stack, and the next
    iteration has to wait for it."""
    parking = None

    def regalloc_push(self, source):
        # type: (Any, Any) -> None
        if self.parking is None:
            Assembler386.regalloc_push(self, source)
        else:
            self.mc.forget_scratch_register()
            self.regalloc_mov(source, self.parking)

    def regalloc_pop(self, target):
        # type: (Any, Any) -> None
        if self.parking is None:
            Assembler386.regalloc_pop(self, target)
        else:
            self.regalloc_mov(self.parking, target)


@change_if(IS_X86_64)
def lend_the_scratch_register():
    # type: () -> None
    """Tells `RotateThroughTheScratchRegister` when that register is free."""
    shuffle = original(jump, "remap_frame_layout")

    @replaces(jump)
    def remap_frame_layout(backend, sources, targets, scratch):
        # type: (Any, List[Any], List[Any], Any) -> Any
        backend.parking = scratch
        for i in range(len(sources)):
            if (sources[i].is_memory_reference() and targets[i].is_memory_reference() and
                    not _is_same_slot(sources[i], targets[i])):
                backend.parking = None  # that move needs it
        moves = shuffle(backend, sources, targets, scratch)
        backend.parking = None
        return moves


def _is_same_slot(source, target):
    # type: (Any, Any) -> bool
    return isinstance(source, FrameLoc) and source._getregkey() == target._getregkey()


@change_if(HAS_OLD_ALLOCATOR)
def load_constants_again():
    # type: () -> None
    """RPython loads a constant object once in a trace, and then has to spill it."""
    load = original(GcRewriterAssembler, "remove_constptr")

    @replaces(GcRewriterAssembler)
    def remove_constptr(rewriter, constant):
        # type: (Any, Any) -> Any
        loaded = load(rewriter, constant)
        if _is_in_recent_use(rewriter._newops, loaded):
            return loaded
        del rewriter.gcrefs_recently_loaded[loaded.getarg(0).getint()]
        return load(rewriter, constant)


def _is_in_recent_use(operations, value):
    # type: (List[Any], Any) -> bool
    for distance in range(1, min(OPERATIONS_BETWEEN_USES, len(operations)) + 1):
        operation = operations[len(operations) - distance]
        kind = operation.getopnum()
        if rop.is_plain_call(kind) or rop.is_call_may_force(kind) or rop.is_call_assembler(kind):
            return False
        if operation is value or operation.numargs() > 0 and operation.getarg(0) is value:
            return True
    return False
