"""The optimizer's loop. Most of a recording only fills inlined frames, or marks instructions."""
from typing import Any, Tuple

from rpython.jit.backend.llsupport.regalloc import RegisterManager
from rpython.jit.metainterp.history import ConstInt
from rpython.jit.metainterp.optimizeopt import info
from rpython.jit.metainterp.optimizeopt.optimizer import (
    BasicLoopInfo, OptimizationResult, Optimizer)
from rpython.jit.metainterp.resoperation import rop

from toolchain.changes import IS_RPYTHON_0_2_1, add, change_if, replaces
from toolchain.jit_speed import encoding


def _operand(operations, number):
    # type: (Any, int) -> Any
    return operations._untag(encoding.word_at(operations, 1 + number)).get_box_replacement()


def _takes_store(operations):
    # type: (Any) -> bool
    """Does what the passes would, if the next operation stores into an object that is virtual."""
    kind = encoding.word_at(operations, 0)
    if kind != rop.SETFIELD_GC and kind != rop.SETARRAYITEM_GC:
        return False
    owner = _operand(operations, 0)
    known = owner.get_forwarded()
    if kind == rop.SETFIELD_GC:
        if not isinstance(known, info.AbstractStructPtrInfo) or not known.is_virtual():
            return False
        field = encoding.descriptor_for(operations, encoding.word_at(operations, 3))
        known.setfield(field, owner, _operand(operations, 1))
        operations.pos += 4
    else:
        index = _operand(operations, 1)
        if not (isinstance(known, info.ArrayPtrInfo) and known.is_virtual() and
                isinstance(index, ConstInt) and 0 <= index.value < known.getlength()):
            return False
        layout = encoding.descriptor_for(operations, encoding.word_at(operations, 4))
        known.setitem(layout, index.value, owner, _operand(operations, 2))
        operations.pos += 5
    operations._count += 1
    return True


@change_if(IS_RPYTHON_0_2_1)
def pass_on_only_what_needs_it():
    # type: () -> None
    """RPython builds every operation and sends it through the passes. First it reads the whole
    recording, to find which could be freed a little earlier."""

    @replaces(Optimizer)
    def propagate_all_forward(optimizer, trace, call_pure_results=None, flush=True):
        # type: (Any, Any, Any, bool) -> Tuple[Any, Any]
        optimizer.trace, optimizer.call_pure_results = trace, call_pure_results
        end = None
        while end is None and not trace.done():
            if _takes_store(trace):
                continue
            optimizer._really_emitted_operation = None
            operation = trace.next()
            kind = operation.getopnum()
            if kind == rop.FINISH or kind == rop.JUMP:
                end = operation
            elif kind == rop.DEBUG_MERGE_POINT and optimizer.optheap.postponed_op is None:
                optimizer._newoperations.append(operation)
            else:
                optimizer.send_extra_operation(operation)
        if flush:
            optimizer.flush()
            if end is not None:
                optimizer.send_extra_operation(end)
        optimizer.resumedata_memo.update_counters(optimizer.metainterp_sd.profiler)
        return (BasicLoopInfo(trace.inputargs, optimizer.quasi_immutable_deps, end),
                optimizer._newoperations)


@change_if(IS_RPYTHON_0_2_1)
def link_the_results_of_passes():
    # type: () -> None
    """RPython grows a list of them for each operation."""

    @replaces(Optimizer)
    def send_extra_operation(self, op, opt=None):  # RPython insists on these names
        # type: (Any, Any, Any) -> None
        if opt is None:
            opt = self.first_optimization
        last = None
        while opt is not None:
            result = opt.propagate_forward(op)
            if result is None:
                break
            result.earlier, last = last, result
            op, opt = result.op, opt.next_optimization
        while last is not None:
            last.callback()
            last = last.earlier

    add(OptimizationResult, "earlier", None)


@change_if(IS_RPYTHON_0_2_1)
def leave_registers_unchecked():
    # type: () -> None
    """RPython goes through all that are in use after each operation, only to assert."""

    @replaces(RegisterManager)
    def _check_invariants(registers):
        # type: (Any) -> None
        pass
