"""What the survey knows of tables and of loads. It keeps no table alive."""
from typing import Dict, List

from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.bytecode.prototype import Prototype
from interpreter.objects.tables.table import W_Table
from interpreter.vm.speculation import frozen

MAX_TABLES = 256
MAX_KEYS = 32


class TableFacts(object):
    def __init__(self, w_table, time):
        # type: (W_Table, int) -> None
        self.source = None  # type: LoadRecord  # the last that gave this table
        self.pairs = frozen.most_pairs(w_table)
        self.counted_at = time
        self.written_at = 0
        self.missed_by = ""  # a call of `ujit.immutable` that stopped at a closure which holds it

    def count_pairs(self, w_table, time):
        # type: (W_Table, int) -> None
        """Finds the writes of `table.insert` and of C, made some time after the last count."""
        pairs = frozen.most_pairs(w_table)
        if pairs != self.pairs and not w_table.is_frozen():
            self.written_at = max(self.written_at, self.counted_at)
        self.pairs = pairs
        self.counted_at = time


class Runs(object):
    """How often the interpreter has run each instruction of one function that is watched."""

    def __init__(self, prototype):
        # type: (Prototype) -> None
        self.prototype = prototype
        self.counts = [0] * len(prototype.instructions)
        self.records = {}  # type: Dict[int, LoadRecord]


class LoadRecord(object):
    """Of one instruction: either its frozen tables, or its mutable ones."""

    def __init__(self, number, runs, pc, state, first_time):
        # type: (int, Runs, int, str, int) -> None
        self.number = number
        self.runs = runs
        self.pc = pc
        self.state = state
        self.first_time = first_time
        self.reads = 0
        self.changes = 0  # of table, from one read to the next
        self.last = None  # type: TableFacts
        self.tables = {}  # type: Dict[TableFacts, int]  # when it first met each
        self.returns = 0  # reads of a table that it has known for over half its time
        self.keys = {}  # type: Dict[str, None]
        self.sources = {}  # type: Dict[LoadRecord, int]
        self.key_sources = {}  # type: Dict[LoadRecord, int]
        self.example = ""
        self.matched_at = ""  # a call that took a string from it for a pattern
        self.copy_of = ""  # the call of `ujit.immutable` that froze a table with the same contents

    def note_table(self, facts):
        # type: (TableFacts) -> None
        self.reads += 1
        self.changes += int(self.last is not None and self.last is not facts)
        self.last = facts
        if facts in self.tables:
            met_at = self.tables[facts]
            self.returns += int(archive.time - met_at > met_at - self.first_time)
        elif len(self.tables) < MAX_TABLES:
            self.tables[facts] = archive.time
        if facts.source is not None:
            self.sources[facts.source] = self.sources.get(facts.source, 0) + 1

    def note_key(self, text, source):
        # type: (str, LoadRecord) -> None
        if len(self.keys) < MAX_KEYS:
            self.keys[text] = None
        if source is not None:
            self.key_sources[source] = self.key_sources.get(source, 0) + 1


class Archive(object):
    def __init__(self):
        # type: () -> None
        self.tables = RWeakKeyDictionary(W_Table, TableFacts)
        self.records = []  # type: List[LoadRecord]
        self.time = 0  # counts reads and writes

    def facts_of(self, w_table):
        # type: (W_Table) -> TableFacts
        facts = self.tables.get(w_table)
        if facts is None:
            facts = TableFacts(w_table, self.time)
            self.tables.set(w_table, facts)
        return facts  # type: ignore[no-any-return]

    def record_of(self, runs, pc, w_table):
        # type: (Runs, int, W_Table) -> LoadRecord
        is_frozen = w_table.is_frozen()
        record = runs.records.get(2 * pc + int(is_frozen), None)
        if record is None:
            state = "frozen" if is_frozen else (
                "mutable" if w_table.shape.namespace is None else "namespace")
            record = LoadRecord(len(self.records) + 1, runs, pc, state, self.time)
            runs.records[2 * pc + int(is_frozen)] = record
            self.records.append(record)
        return record


archive = Archive()
