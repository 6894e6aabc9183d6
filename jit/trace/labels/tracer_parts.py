"""What joins need from RPython's tracer and optimizer, in one form for both toolchains."""
from typing import Any, List

from rpython.jit.codewriter import liveness
from rpython.jit.metainterp import compile, history, optimizeopt
from rpython.jit.metainterp.history import FloatFrontendOp, IntFrontendOp, RefFrontendOp
from rpython.jit.metainterp.optimizeopt import info
from rpython.jit.metainterp.optimizeopt.optimizer import Optimizer
from rpython.jit.metainterp.resoperation import rop
from rpython.rlib.objectmodel import specialize
from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.rclass import getinstancerepr

from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import Shape
from interpreter.vm.runtime import Runtime

Box = Any  # For type comments: a constant, or the result of an operation.


class Descriptors(object):
    """How the JIT names some of the VM's own classes and fields."""

    def __init__(self, jit_data):
        # type: (Any) -> None
        rtyper, cpu = jit_data.warmrunnerdesc.rtyper, jit_data.cpu

        def field(owner, name):
            # type: (Any, str) -> Any
            definition = rtyper.annotator.bookkeeper.getuniqueclassdef(owner)
            return cpu.fielddescrof(getinstancerepr(rtyper, definition).object_type, "inst_" + name)

        self.int_value = field(W_Int, "value")
        self.float_value = field(W_Float, "value")
        self.hash = field(W_String, "cached_hash")
        self.kin = field(W_String, "kin")
        self.cached_slots = field(Shape, "cached_slots")
        shape = getinstancerepr(rtyper, rtyper.annotator.bookkeeper.getuniqueclassdef(Shape))
        self.cached_slot = cpu.arraydescrof(shape.object_type.inst_cached_slots.TO)
        self.top = field(Runtime, "top")
        [self.lua_driver_index] = [
            driver.index for driver in jit_data.jitdrivers_sd if driver.jitdriver.name == "lua"]
        frames = jit_data.jitdrivers_sd[self.lua_driver_index].virtualizable_info
        [self.pc] = frames.static_field_descrs
        [self.registers] = frames.array_field_descrs
        [self.register] = frames.array_descrs
        self.token = jit_data.virtualref_info.descr_virtual_token
        self.forced = jit_data.virtualref_info.descr_forced

    def _freeze_(self):
        # type: () -> bool
        return True


@specialize.memo()
def descriptors(jit_data):
    # type: (Any) -> Descriptors
    return Descriptors(jit_data)


if hasattr(liveness, "LivenessIterator"):
    def _live_numbers(frame):
        # type: (Any) -> List[List[int]]
        table = frame.metainterp.staticdata.liveness_info
        start = liveness.decode_offset(frame.jitcode.code, frame.pc + 1)
        offset = start + 3
        numbers = [[], [], []]  # type: List[List[int]]
        for kind in range(3):
            if ord(table[start + kind]) > 0:
                live = liveness.LivenessIterator(offset, ord(table[start + kind]), table)
                for number in live:
                    numbers[kind].append(number)
                offset = live.offset
        return numbers

    def new_optimizer(tracer):
        # type: (Any) -> Any
        return Optimizer(tracer.staticdata, tracer.jitdriver_sd,
                         optimizeopt.build_opt_chain(tracer.jitdriver_sd.warmstate.enable_opts))

    def pointer_info(optimizer, box):
        # type: (Any, Box) -> Any
        return info.getptrinfo(box)

    def new_input(position, value):
        # type: (int, Box) -> Box
        if value.type == "i":
            return IntFrontendOp(position, value.getint())
        if value.type == "f":
            return FloatFrontendOp(position, value.getfloatstorage())
        return RefFrontendOp(position, value.getref_base())

    def finish_history(tracer):
        # type: (Any) -> None
        tracer.history.trace.tracing_done()

    def begin_history(tracer, inputs):
        # type: (Any, List[Box]) -> None
        tracer.create_empty_history(inputs)
        for frame in tracer.framestack:
            frame.parent_snapshot = -1

    def note_attached(tracer, trace):
        # type: (Any, Any) -> None
        """`compile_and_attach` has done it."""

    def record_failing_guard(tracer):
        # type: (Any) -> None
        tracer.generate_guard(rop.GUARD_ALWAYS_FAILS)
else:
    def _live_numbers(frame):
        # type: (Any) -> List[List[int]]
        live = frame.get_current_position_info()
        return [[live.get_register_index_i(i) for i in range(live.get_register_count_i())],
                [live.get_register_index_r(i) for i in range(live.get_register_count_r())],
                [live.get_register_index_f(i) for i in range(live.get_register_count_f())]]

    def new_optimizer(tracer):
        # type: (Any) -> Any
        passes, _ = optimizeopt.build_opt_chain(
            tracer.staticdata, tracer.jitdriver_sd.warmstate.enable_opts)
        return Optimizer(tracer.staticdata, tracer.jitdriver_sd, passes)

    def pointer_info(optimizer, box):
        # type: (Any, Box) -> Any
        return optimizer.getptrinfo(box)

    def new_input(position, value):
        # type: (int, Box) -> Box
        if value.type == "i":
            box = IntFrontendOp(position)
        elif value.type == "f":
            box = FloatFrontendOp(position)
        else:
            box = RefFrontendOp(position)
        box.copy_value_from(value)
        return box

    def finish_history(tracer):
        # type: (Any) -> None
        """An overflow of the encoding has been raised where it happened."""

    def begin_history(tracer, inputs):
        # type: (Any, List[Box]) -> None
        tracer.history = history.History()
        tracer.history.set_inputargs(inputs, tracer.staticdata)
        for frame in tracer.framestack:
            frame.parent_snapshot = None

    def note_attached(tracer, trace):
        # type: (Any, Any) -> None
        compile.record_loop_or_bridge(tracer.staticdata, trace)

    def record_failing_guard(tracer):
        # type: (Any) -> None
        """No machine frame is null, but the optimizer does not know that."""
        machine_frame = tracer.history.record(rop.FORCE_TOKEN, [], history.CONST_NULL.value)
        tracer.generate_guard(rop.GUARD_TRUE, tracer.history.record(
            rop.PTR_EQ, [machine_frame, history.CONST_NULL], 1))


class Slot(object):
    """A place where the tracer holds a box."""

    def get(self):
        # type: () -> Box
        raise NotImplementedError

    def set(self, box):
        # type: (Box) -> None
        raise NotImplementedError


def _slots_in(name):
    # type: (str) -> Any
    """A class for each list, or RPython would give all of them the type of the slowest."""
    class Item(Slot):
        def __init__(self, owner, index):
            # type: (Any, int) -> None
            self.owner = owner
            self.index = index

        def get(self):
            # type: () -> Box
            return getattr(self.owner, name)[self.index]

        def set(self, box):
            # type: (Box) -> None
            getattr(self.owner, name)[self.index] = box

    return Item


RootFrameSlot = _slots_in("virtualizable_boxes")
InlinedFrameSlot = _slots_in("virtualref_boxes")
_KINDS = unrolling_iterable(
    [(index, kind, _slots_in("registers_" + kind)) for index, kind in enumerate("irf")])


def live_slots(frame, awaits_result):
    # type: (Any, bool) -> List[Slot]
    """The live variables of one of the interpreter's own functions, as the tracer runs it."""
    numbers = _live_numbers(frame)
    slots = []  # type: List[Slot]
    for index, kind, variable in _KINDS:
        for number in numbers[index]:
            if not (awaits_result and frame._result_argcode == kind and
                    number == ord(frame.bytecode[frame.pc - 1])):
                slots.append(variable(frame, number))
    return slots
