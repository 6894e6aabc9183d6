"""Tells the C files where the VM keeps what a sample reads."""
from rpython.rlib.objectmodel import instantiate
from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.rtyper.lltypesystem.lloperation import llop

from interpreter.bytecode import opcodes
from interpreter.bytecode.prototype import Prototype, Source
from interpreter.memory.layout import offset_of, type_of
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.tables.table import W_Table
from interpreter.vm.calls.stack import ThreadBoundary
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.residuals.states import FrameState, InlinedCall, Origins, Point
from interpreter.vm.runtime import Runtime
from jit.reporting.sampler import native

# In the order of `struct layout`, after the two ends of the shadow stack.
TYPES = [Frame, W_LuaFunction, W_Table, ThreadBoundary]
FIELDS = [
    (Runtime, "inst_top"), (Frame, "inst_back"), (Frame, "inst_parent"),
    (ThreadBoundary, "inst_waiting"), (Frame, "inst_w_function"), (Frame, "inst_pc"),
    (Frame, "inst_registers"), (Frame, "vable_token"), (W_LuaFunction, "inst_code"),
    (Code, "inst_runtime"), (Code, "inst_prototype"), (Prototype, "inst_instructions"),
    (Prototype, "inst_lines"), (Prototype, "inst_first_line"), (Prototype, "inst_source"),
    (Source, "inst_short_name"),
    (Code, "inst_origins"), (Origins, "inst_states"), (FrameState, "inst_point"),
    (FrameState, "inst_call"), (InlinedCall, "inst_caller"), (InlinedCall, "inst_w_function"),
    (Point, "inst_code"), (Point, "inst_pc")]
ENCODING = [opcodes.opcode_of(-1), opcodes.CALL, opcodes.TAILCALL, opcodes.encode(0, 1, 0, 0, 0),
            opcodes.MAX_A]

_types = unrolling_iterable(TYPES)
_fields = unrolling_iterable(FIELDS)


def describe():
    # type: () -> None
    # RPython would otherwise keep these fields in the specializer's subclass.
    point = instantiate(Point)
    point.code, point.pc = None, 0
    values = [rffi.cast(lltype.Signed, llop.gc_adr_of_root_stack_base(llmemory.Address)),
              rffi.cast(lltype.Signed, llop.gc_adr_of_root_stack_top(llmemory.Address))]
    for cls in _types:
        values.append(type_of(cls))
    for owner, name in _fields:
        values.append(offset_of(owner, name))
    values.extend(ENCODING)
    with lltype.scoped_alloc(rffi.SIGNEDP.TO, len(values)) as words:
        for i in range(len(values)):
            words[i] = values[i]
        native.set_layout(rffi.cast(rffi.VOIDP, words))
