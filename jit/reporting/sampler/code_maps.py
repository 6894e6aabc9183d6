"""Notes which instruction each stretch of machine code came from. This is part of the JIT.

A trace has a merge point for each instruction, with its depth of inlining. The back end drops them
as it rewrites the operations, so they are first tied to the rewritten ones, and then to offsets.
"""
from typing import Any, List

from rpython.jit.metainterp.resoperation import rop
from rpython.rtyper.annlowlevel import cast_gcref_to_instance, cast_instance_to_gcref
from rpython.rtyper.lltypesystem import lltype

from interpreter.vm.frame import Frame
from interpreter.vm.steps import PC_MASK
from jit.callbacks import REFERENCE, Reference
from jit.reporting.sampler import native
from jit.trace.labels.tracer_parts import descriptors

NO_CODE = lltype.nullptr(REFERENCE.TO)
NONE = -1
# The numbers of one row, as in `struct row`. START counts operations until they are assembled.
START, CALLER, SLOT, PC = range(4)
ROW = 4


class Level(object):
    """One depth of inlining. That of a sort or of tail calls has no code."""

    def __init__(self, code, pc):
        # type: (Reference, int) -> None
        self.code = code
        self.pc = pc
        self.slot = NONE
        self.row = NONE


def levels_at_start(tracer):
    # type: (Any) -> List[Level]
    """A bridge can start inside inlined calls, for which it has no merge points."""
    names = descriptors(tracer.staticdata)
    levels = []  # type: List[Level]
    inlined = 0
    for frame in tracer.framestack:
        driver = frame.jitcode.jitdriver_sd
        if driver is None:
            continue
        level = Level(NO_CODE, 0)
        if driver.index == names.lua_driver_index:
            if not levels:
                _stand_at(level, tracer.virtualizable_boxes[-1].getref_base(), tracer)
            elif inlined < len(tracer.virtualref_boxes):
                _stand_at(level, tracer.virtualref_boxes[inlined].getref_base(), tracer)
                inlined += 2
        levels.append(level)
    return levels


def _stand_at(level, frame, tracer):
    # type: (Level, Reference, Any) -> None
    level.code = cast_instance_to_gcref(cast_gcref_to_instance(Frame, frame).w_function.code)
    level.pc = tracer.cpu.bh_getfield_gc_i(frame, descriptors(tracer.staticdata).pc)


class MapBuilder(object):
    def __init__(self, first_levels, lua_driver_index, operations):
        # type: (List[Level], int, List[Any]) -> None
        self.levels = [Level(level.code, level.pc) for level in first_levels]
        self.depth = len(first_levels) - 1
        self.lua_driver_index = lua_driver_index
        self.operations = operations
        self.rewritten = 0
        self.assembled = 0
        self.has_moved = True
        self.rows = []  # type: List[int]
        self.placed = 0  # the rows before this index have offsets

    def before_rewriting(self, rewriter):
        # type: (Any) -> None
        """For each operation that is no merge point."""
        while self.operations[self.rewritten].getopnum() == rop.DEBUG_MERGE_POINT:
            self._pass_merge_point(self.operations[self.rewritten])
            self.rewritten += 1
        self.rewritten += 1
        if self.has_moved:
            self.has_moved = False
            self._add_rows(rewriter)

    def _pass_merge_point(self, operation):
        # type: (Any) -> None
        self.has_moved = True
        self.depth = operation.getarg(1).getint()
        while len(self.levels) <= self.depth:
            self.levels.append(Level(NO_CODE, 0))
        level, code = self.levels[self.depth], NO_CODE
        if operation.getarg(0).getint() == self.lua_driver_index:
            level.pc = operation.getarg(3).getint() & PC_MASK
            code = operation.getarg(4).getref_base()
        if code != level.code:
            level.code = code
            level.slot = NONE
        level.row = NONE

    def _add_rows(self, rewriter):
        # type: (Any) -> None
        """The innermost level's comes last, so a search by offset finds it."""
        caller = NONE
        for depth in range(self.depth + 1):
            level = self.levels[depth]
            if not level.code:
                continue
            if level.slot == NONE:
                level.slot = rewriter._gcref_index(level.code)
            if level.row == NONE:
                level.row = self._add_row(len(rewriter._newops), caller, level.slot, level.pc)
            caller = level.row

    def _add_row(self, start, caller, slot, pc):
        # type: (int, int, int, int) -> int
        self.rows.append(start)
        self.rows.append(caller)
        self.rows.append(slot)
        self.rows.append(pc)
        return len(self.rows) // ROW - 1

    def before_assembling(self, offset):
        # type: (int) -> None
        """For each rewritten operation, and for their end."""
        while self.placed < len(self.rows) and self.rows[self.placed + START] <= self.assembled:
            self.rows[self.placed + START] = offset
            self.placed += ROW
        self.assembled += 1

    def add_slow_path(self, origin, offset):
        # type: (int, int) -> None
        """It lies after the trace, and belongs to the instruction that jumps to it."""
        low, high = 0, len(self.rows) // ROW
        if high == 0:
            return
        while high - low > 1:
            middle = (low + high) // 2
            if self.rows[middle * ROW + START] < origin:
                low = middle
            else:
                high = middle
        row = low * ROW
        self._add_row(offset, self.rows[row + CALLER], self.rows[row + SLOT], self.rows[row + PC])

    def finish(self, address, size, trace_number):
        # type: (int, int, int) -> None
        rows = self.rows
        if not rows:
            return
        code_map = native.new_map(address, size, trace_number, len(rows) // ROW)
        if code_map:
            for row in range(0, len(rows), ROW):
                native.add_row(code_map, rows[row + START], rows[row + CALLER], rows[row + SLOT],
                               rows[row + PC])
            native.finish_map(code_map)


class _Compilation(object):
    def __init__(self):
        # type: () -> None
        self.first_levels = None  # type: List[Level]
        self.lua_driver_index = 0
        self.builder = None  # type: MapBuilder

    def follow(self, tracer):
        # type: (Any) -> None
        """Whenever a tracer starts or goes on, since they can nest."""
        self.first_levels = tracer.first_levels
        self.lua_driver_index = descriptors(tracer.staticdata).lua_driver_index
        references = tracer.staticdata.virtualref_info
        native.describe_references(references.descr.tid, references.descr_forced.offset)

    def leave(self):
        # type: () -> None
        self.first_levels = self.builder = None

    def begin_map(self, operations):
        # type: (List[Any]) -> None
        """The stub that stands in for code that is not compiled yet has no merge points."""
        self.builder = None
        for operation in operations:
            if operation.getopnum() == rop.DEBUG_MERGE_POINT:
                levels = self.first_levels if self.first_levels is not None else []
                self.builder = MapBuilder(levels, self.lua_driver_index, operations)
                return


compilation = _Compilation()
