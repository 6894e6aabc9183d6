"""What a log says: residuals and traces, under the Lua lines that they came from."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Dict, Iterable, List, NamedTuple, Optional, Set, Tuple

_READS = ("getfield_gc", "getarrayitem_", "getinteriorfield_", "arraylen_", "strlen",
          "strgetitem", "strhash", "raw_load", "gc_load")
_WRITES = ("setfield_", "setarrayitem_", "setinteriorfield_", "strsetitem", "copystrcontent",
           "raw_store", "gc_store")


class Place(NamedTuple):
    """`line` is 0 for code that is not Lua, such as the matcher of a pattern."""
    file: str
    line: int

    @staticmethod
    def parse(text: str) -> "Place":
        match = re.fullmatch(r"(.*):(\d+)(?: [^:]*)?", text)
        return Place(match[1], int(match[2])) if match else Place(text, 0)

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True)
class Operation:
    name: str
    text: str
    place: Place
    # The exit of a guard, the name of a label, or the target of a jump or of a call to a trace.
    link: str = ""

    @property
    def is_join(self) -> bool:
        """A label in the middle of a trace, where other paths come back to it."""
        return self.name == "label" and self.text.endswith(" join")


class Operations(List[Operation]):
    def starting(self, *prefixes: str) -> "Operations":
        return Operations(each for each in self if each.name.startswith(prefixes))

    def at(self, place: Place) -> "Operations":
        return Operations(each for each in self if each.place == place)

    @property
    def names(self) -> List[str]:
        return [each.name for each in self]

    @property
    def guards(self) -> "Operations":
        return self.starting("guard_")

    @property
    def allocations(self) -> "Operations":
        return self.starting("new")

    @property
    def calls(self) -> "Operations":
        return self.starting("call", "cond_call")

    @property
    def reads(self) -> "Operations":
        return self.starting(*_READS)

    @property
    def polls(self) -> "Operations":
        """Loads of the VM's own flags, which are not `reads` of a program's data."""
        return Operations(each for each in self.starting("getfield_raw") if "polled" in each.text)

    @property
    def writes(self) -> "Operations":
        return self.starting(*_WRITES)

    def counts(self) -> Dict[str, int]:
        return {"operations": len(self), "guards": len(self.guards),
                "allocations": len(self.allocations), "calls": len(self.calls),
                "reads": len(self.reads)}

    def __repr__(self) -> str:
        return "[%s]" % "".join(f"\n  {each.place}  {each.text}" for each in self)


@dataclass(frozen=True)
class Load:
    """One table load in one trace or residual. `outcomes.py` lists the outcomes."""
    place: Place
    pc: int
    expression: str
    outcome: str


@dataclass(eq=False)
class Trace:
    """A loop, an entry (a trace from the interpreter that is no loop), or a bridge."""
    kind: str
    number: int
    place: Place
    reason: str
    operations: Operations = field(default_factory=Operations, repr=False)
    loads: List[Load] = field(default_factory=list, repr=False)
    places: Set[Place] = field(default_factory=set, repr=False)  # even those that left no code
    start: str = ""  # the instruction at which a loop or an entry starts
    passes: List[str] = field(default_factory=list, repr=False)  # starts of earlier traces
    exit: str = ""  # the guard at which a bridge starts
    parent: Optional["Trace"] = field(default=None, repr=False)
    bridges: List["Trace"] = field(default_factory=list, repr=False)
    discarded: str = ""  # the reason

    @property
    def name(self) -> str:
        return f"{self.kind} {self.number}"

    @property
    def family(self) -> List["Trace"]:
        """This trace, its bridges and theirs."""
        members = [self]
        for member in members:
            members.extend(member.bridges)
        return sorted(members, key=lambda member: member.number)

    @property
    def body(self) -> Operations:
        """What runs each time round, without the first iteration that RPython peels off."""
        labels = [i for i, each in enumerate(self.operations)
                  if each.name == "label" and not each.is_join]
        start = labels[-1] + 1 if labels and self.kind == "loop" else 0
        return Operations(each for each in self.operations[start:]
                          if each.name not in ("label", "jump"))


@dataclass
class Anchor:
    """Where specializing starts: at a function's first instruction, or at that of a loop."""
    place: Place
    pc: int = 0
    function: int = 0  # its first line

    def __str__(self) -> str:
        if self.pc:
            return f"the loop at {self.place}"
        return f"the function at {Place(self.place.file, self.function or self.place.line)}"


@dataclass(frozen=True)
class Instruction:
    pc: int  # in the residual
    text: str
    place: Place
    depth: int  # of inlined calls


@dataclass(eq=False)
class Residual:
    """What the specializer has left of a function or a loop."""
    number: int
    anchor: Anchor
    indexed_rules: int
    earlier_traces: int  # the number of the last trace before it
    instructions: List[Instruction] = field(default_factory=list, repr=False)
    loads: List[Load] = field(default_factory=list, repr=False)
    places: Set[Place] = field(default_factory=set, repr=False)  # of instructions and of loads
    discarded: str = ""  # the reason

    @property
    def name(self) -> str:
        return f"residual {self.number}"

    @property
    def place(self) -> Place:
        return self.anchor.place

    @property
    def side_exits(self) -> List[Instruction]:
        return [each for each in self.instructions if each.text == "side exit"]

    def by_line(self) -> Dict[Place, List[Instruction]]:
        lines: Dict[Place, List[Instruction]] = {place: [] for place in sorted(self.places)}
        for instruction in self.instructions:
            lines.setdefault(instruction.place, []).append(instruction)
        return lines


@dataclass(frozen=True)
class Decline:
    """An attempt to specialize that has left no residual."""
    anchor: Anchor
    reason: str


@dataclass(frozen=True)
class Event:
    """The abort or the invalidation of a trace."""
    kind: str
    place: Place
    reason: str


class Time(NamedTuple):
    milliseconds: int
    activity: str
    trace: int  # the number of the one that was running, or 0
    place: Place


class Loop(NamedTuple):
    """A `for`, from one instruction to another, and how often the interpreter began it."""
    place: Place
    start: int
    end: int
    passes: int


@dataclass(frozen=True, eq=False)
class Sighting:
    """What the interpreter saw at one load: of its frozen tables, or of its mutable ones."""
    place: Place
    pc: int
    expression: str
    state: str  # frozen, mutable or namespace
    key: str  # constant, computed, or the variable of `loop`
    kind: str  # of the variable that holds the table
    name: str
    example: str
    copy_of: str  # these two are places of `ujit.immutable`
    missed_by: str
    matched_at: Optional[Place]  # a call that took a string from it for a pattern
    function: int  # its first line
    calls: int
    reads: int
    tables: int
    changes: int
    returns: int  # reads of a table that it had met long before
    written: int
    began: int  # these two are times, on a clock that counts the survey's loads and stores
    written_at: int
    pairs: int
    keys: int  # of those that are strings
    loop: Optional[Loop]
    sources: Dict[int, int] = field(repr=False)  # how often each other sighting gave the table
    key_sources: Dict[int, int] = field(repr=False)

    @property
    def is_frozen(self) -> bool:
        return self.state == "frozen"


@dataclass
class Log:
    traces: List[Trace] = field(default_factory=list)
    residuals: List[Residual] = field(default_factory=list)
    declines: List[Decline] = field(default_factory=list)
    events: List[Event] = field(default_factory=list)
    paths: Dict[str, str] = field(default_factory=dict)  # of files, by their names in places
    quoted_lines: Dict[Place, str] = field(default_factory=dict)
    # These three are empty without `-jsurvey`.
    times: List[Time] = field(default_factory=list)
    sightings: Dict[int, Sighting] = field(default_factory=dict)
    parameters: Dict[str, int] = field(default_factory=dict)

    def of_kind(self, *kinds: str) -> List[Trace]:
        return [trace for trace in self.traces if trace.kind in kinds]

    @property
    def roots(self) -> List[Trace]:
        """Loops and entries, and the bridges of any that the log lacks."""
        return [trace for trace in self.traces if trace.parent is None]

    @property
    def has_code(self) -> bool:
        return bool(self.traces or self.residuals)

    @property
    def compiled_places(self) -> Set[Place]:
        return set().union(*(each.places for each in self.traces),
                           *(each.places for each in self.residuals))

    @cached_property
    def surveyed(self) -> Set[Tuple[Place, int]]:
        """The instructions that have sightings. For a log that has been read to its end."""
        return {(each.place, each.pc) for each in self.sightings.values()}

    def path_of(self, place: Place) -> str:
        return self.paths.get(place.file, place.file)


def families(roots: Iterable[Trace]) -> List[Trace]:
    return [member for root in roots for member in root.family]
