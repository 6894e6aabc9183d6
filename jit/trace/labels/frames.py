"""Finds the Lua frames of a trace and their constants, and so its join point."""
from typing import Any, List

from rpython.jit.metainterp.history import CONST_NULL, Const, ConstInt

from interpreter.vm.steps import PC_MASK
from jit.trace.joins import points, roles
from jit.trace.labels.tracer_parts import Box, descriptors


class InlinedFrame(object):
    def __init__(self, box, registers, register_roles):
        # type: (Box, Box, str) -> None
        self.box = box
        self.registers = registers  # None if the tracer does not know the array
        self.roles = register_roles


class LuaFrames(object):
    def __init__(self, tracer, position, restarts_loop):
        # type: (Any, int, bool) -> None
        self.tracer = tracer
        self.position = position
        self.root_roles = ""
        self.inlined = []  # type: List[InlinedFrame]
        points.begin_frames()
        inlined_count = len(tracer.virtualref_boxes) // 2
        if self.has_root():
            self._visit_root(position if inlined_count == 0 else -1, restarts_loop)
        for i in range(inlined_count):
            self._visit_inlined(tracer.virtualref_boxes[2 * i],
                                position if i == inlined_count - 1 else -1, restarts_loop)
        self.point = points.point_hash()
        self.context = points.context_hash()

    def has_root(self):
        # type: () -> bool
        """The trace of a sort or of tail calls has only inlined frames."""
        return self.tracer.jitdriver_sd.virtualizable_info is not None

    def _visit_root(self, position, restarts_loop):
        # type: (int, bool) -> None
        boxes = self.tracer.virtualizable_boxes  # the pc, the registers, the frame
        self.root_roles = points.add_frame(boxes[-1].getref_base(), position, restarts_loop)
        for register in range(len(self.root_roles)):
            self._visit_register(register, self.root_roles, boxes[1 + register])

    def _visit_inlined(self, frame, position, restarts_loop):
        # type: (Box, int, bool) -> None
        memory, names = self.tracer.heapcache, descriptors(self.tracer.staticdata)
        register_roles = points.add_frame(frame.getref_base(), position, restarts_loop)
        registers = memory.getfield(frame, names.registers) if memory.is_unescaped(frame) else None
        self.inlined.append(InlinedFrame(frame, registers, register_roles))
        if registers is not None:
            for register in range(len(register_roles)):
                self._visit_register(register, register_roles, memory.getarrayitem(
                    registers, ConstInt(register), names.register))

    def _visit_register(self, register, register_roles, box):
        # type: (int, str, Box) -> None
        if box is None or register_roles[register] == roles.DEAD:
            return
        value_field = descriptors(self.tracer.staticdata).int_value
        if isinstance(box, Const) or isinstance(
                self.tracer.heapcache.getfield(box, value_field), Const):
            points.add_constant(register)

    def clear_leftovers(self):
        # type: () -> None
        """Dead registers and the last pc tell by which path the trace has come."""
        tracer, names = self.tracer, descriptors(self.tracer.staticdata)
        pc = ConstInt(self.position & PC_MASK)
        if self.has_root():
            for register in range(len(self.root_roles)):
                if self.root_roles[register] == roles.DEAD:
                    tracer.virtualizable_boxes[1 + register] = CONST_NULL
            if not self.inlined:
                tracer.virtualizable_boxes[0] = pc
            tracer.synchronize_virtualizable()
        for frame in self.inlined:
            if frame.registers is None:
                continue
            if frame is self.inlined[-1]:
                tracer.execute_setfield_gc(names.pc, frame.box, pc)
            for register in range(len(frame.roles)):
                if frame.roles[register] == roles.DEAD:
                    index = ConstInt(register)
                    known = tracer.heapcache.getarrayitem(frame.registers, index, names.register)
                    if not isinstance(known, Const) or known.nonnull():
                        tracer.execute_setarrayitem_gc(
                            names.register, frame.registers, index, CONST_NULL)
