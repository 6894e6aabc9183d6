"""Looks at each instruction before the interpreter runs it."""
from typing import List

from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.bytecode import opcodes as op
from interpreter.objects.functions import W_Builtin, W_LuaFunction, W_Next
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, first
from interpreter.process import attention
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from jit.reporting import locations, text
from jit.reporting.outcomes import LOADS
from jit.reporting.sampler.activity import activity
from jit.reporting.survey import missed_data
from jit.reporting.survey.records import LoadRecord, Runs, archive

# Of one instruction. This bounds the cost of code that is never compiled.
MAX_RUNS = 20000
RECENT_STRINGS = 16

_STORES = [op.SETGLOBAL, op.SETFIELD, op.DEFINE, op.SETINDEX]
_IS_LOAD = [opcode in LOADS for opcode in range(len(op.NAMES))]
_IS_STORE = [opcode in _STORES for opcode in range(len(op.NAMES))]
_IS_WATCHED = [opcode in LOADS + _STORES + [op.FORPREP, op.CALL, op.TAILCALL]
               for opcode in range(len(op.NAMES))]


class Survey(object):
    def __init__(self):
        # type: () -> None
        self.is_on = self.is_watching = False
        self.w_immutable = None  # type: W_Root
        self.all_runs = RWeakKeyDictionary(Code, Runs)
        self.last_code = None  # type: Code
        self.last_runs = None  # type: Runs
        # A load whose result the next instruction will find in a register.
        self.loading = None  # type: LoadRecord
        self.loading_frame = None  # type: Frame
        self.loading_code = None  # type: Code
        self.loading_pc = 0
        self.strings = [None] * RECENT_STRINGS  # type: List[W_String]
        self.string_sources = [None] * RECENT_STRINGS  # type: List[LoadRecord]
        self.string_count = 0

    def start(self, w_immutable):
        # type: (W_Root) -> None
        """The argument is the function `ujit.immutable`."""
        self.is_on = True
        self.w_immutable = w_immutable
        self.watch()

    def watch(self):
        # type: () -> None
        self.is_watching = True
        attention.raise_for_interpreter()

    def looks_away(self):
        # type: () -> bool
        """For a run that is timed, which must be as fast as ever. False if it was not watching."""
        was_watching, self.is_watching = self.is_watching, False
        return was_watching

    def observe(self, frame, code, pc):
        # type: (Frame, Code, int) -> None
        if self.loading is not None:
            if self.loading_frame is frame and self.loading_code is code:
                self._note_results(self.loading, frame, code, pc)
            self._await_results(None, None, None, 0)
        instruction = code.instructions[pc]
        opcode = op.opcode_of(instruction)
        if pc != 0 and not _IS_WATCHED[opcode]:
            return
        runs = self._runs_of(code)
        runs.counts[pc] += 1
        if runs.counts[pc] > MAX_RUNS:
            return
        if opcode == op.CALL or opcode == op.TAILCALL:
            self._note_call(frame, code, pc, instruction)
        elif _IS_LOAD[opcode] or _IS_STORE[opcode]:
            w_table = _table_of(frame, opcode, instruction)
            if not isinstance(w_table, W_Table):
                return
            archive.time += 1
            if _IS_STORE[opcode]:
                archive.facts_of(w_table).written_at = archive.time
            else:
                record = archive.record_of(runs, pc, w_table)
                self._note_load(frame, record, instruction, w_table)
                self._await_results(record, frame, code, pc)

    def _await_results(self, record, frame, code, pc):
        # type: (LoadRecord, Frame, Code, int) -> None
        self.loading = record
        self.loading_frame = frame
        self.loading_code = code
        self.loading_pc = pc

    def _runs_of(self, code):
        # type: (Code) -> Runs
        if code is not self.last_code:
            runs = self.all_runs.get(code)
            if runs is None:
                runs = Runs(code.prototype)
                self.all_runs.set(code, runs)
            self.last_code = code
            self.last_runs = runs
        return self.last_runs

    def _note_call(self, frame, code, pc, instruction):
        # type: (Frame, Code, int, int) -> None
        a, arguments = op.a_of(instruction), op.b_of(instruction)
        w_callee = frame.get(a)
        if not isinstance(w_callee, W_Builtin) or arguments == 0:
            return
        w_first = first(frame.get(a + 1))
        if w_callee.__class__ is self.w_immutable.__class__:
            missed_data.note_call(locations.line_at(code.prototype, pc), w_first)
        elif isinstance(w_callee, W_Next) or w_callee.name == "rawget":
            # It is no load, so what it finds has the source of its table.
            if isinstance(w_first, W_Table):
                self._await_results(archive.facts_of(w_first).source, frame, code, pc)
        elif arguments > 1 and (w_callee.name == "string.find" or w_callee.name == "string.match"):
            w_pattern = first(frame.get(a + 2))
            source = self._source_of(w_pattern) if isinstance(w_pattern, W_String) else None
            if source is not None and not source.matched_at:
                source.matched_at = locations.line_at(code.prototype, pc)

    def _note_load(self, frame, record, instruction, w_table):
        # type: (Frame, LoadRecord, int, W_Table) -> None
        facts = archive.facts_of(w_table)
        facts.count_pairs(w_table, archive.time)
        record.note_table(facts)
        if record.reads & (record.reads - 1) == 0:
            record.example = text.describe(w_table)
            if not w_table.is_frozen():
                record.copy_of = missed_data.call_that_froze_original(w_table)
        if op.opcode_of(instruction) == op.GETINDEX and not instruction & op.FLAG_C:
            w_key = frame.get(op.c_of(instruction))
            if isinstance(w_key, W_String):
                record.note_key(w_key.text(), self._source_of(w_key))

    def _source_of(self, w_key):
        # type: (W_String) -> LoadRecord
        for age in range(1, RECENT_STRINGS + 1):
            index = (self.string_count - age) % RECENT_STRINGS
            if self.strings[index] is w_key:
                return self.string_sources[index]
        return None

    def _note_results(self, record, frame, code, pc):
        # type: (LoadRecord, Frame, Code, int) -> None
        instruction, following = code.instructions[self.loading_pc], self.loading_pc + 1
        opcode, a = op.opcode_of(instruction), op.a_of(instruction)
        if opcode != op.EACHPREP and opcode != op.EACHLOOP:
            if pc == following:
                self._note_result(record, frame.get(a))
                if opcode == op.CALL and not instruction & op.FLAG_C and op.c_of(instruction) > 1:
                    self._note_result(record, frame.get(a + 1))
        elif pc == (following if opcode == op.EACHPREP else op.c_of(instruction)):
            for variable in range(min(op.b_of(instruction), 2)):
                self._note_result(record, frame.get(a + 3 + variable))

    def _note_result(self, record, w_value):
        # type: (LoadRecord, W_Root) -> None
        if isinstance(w_value, W_Table):
            archive.facts_of(w_value).source = record
        elif isinstance(w_value, W_String):
            self.strings[self.string_count % RECENT_STRINGS] = w_value
            self.string_sources[self.string_count % RECENT_STRINGS] = record
            self.string_count += 1


def _table_of(frame, opcode, instruction):
    # type: (Frame, int, int) -> W_Root
    if opcode == op.GETGLOBAL or opcode == op.SETGLOBAL:
        return frame.w_function.w_environment
    a = op.a_of(instruction)
    if opcode == op.EACHPREP or opcode == op.EACHLOOP:
        return None if isinstance(frame.get(a), W_LuaFunction) else frame.get(a + 1)
    return frame.get(a if _IS_STORE[opcode] else op.b_of(instruction))


survey = Survey()


def is_watching():
    # type: () -> bool
    return survey.is_watching


def before_instruction(frame):
    # type: (Frame) -> None
    activity().is_excluded = 1
    try:
        survey.observe(frame, frame.w_function.code, frame.pc)
    finally:
        activity().is_excluded = 0
