"""Words the reports of `-jv` and `-jdump`. `docs/reports.md` gives their format."""
from typing import Dict, List

from rpython.rlib.debug import have_debug_prints_for
from rpython.rlib.jit import Counters
from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.rgc import try_cast_gcref_to_instance

from interpreter.vm.code import Code
from interpreter.vm.feedback.assumptions import last_change
from interpreter.vm.steps import PC_MASK
from jit.callbacks import REFERENCE, Reference, callback
from jit.reporting import locations, source_lines, text
from jit.reporting.constants import describe_constant  # noqa: F401 (it must be connected)
from jit.reporting.journal import journal, totals
from jit.reporting.output import output

LOOP, ENTRY, BRIDGE = range(3)

ABORT_REASONS = {
    Counters.ABORT_TOO_LONG: "the trace grew too long",
    Counters.ABORT_BRIDGE: "the bridge could not be compiled",
    Counters.ABORT_BAD_LOOP: "the optimizer could not close the loop",
    Counters.ABORT_ESCAPE: "a call needed the frame that was being traced",
    Counters.ABORT_FORCE_QUASIIMMUT: "a value that compiled code takes for constant changed",
}

# By the name of the field that compiled code took for constant.
INVALIDATION_REASONS = {
    "w_constant": "a global, or a field of a module or class, changed",
    "version": "a key was added to the globals, a module or a class",
    "reassigned": "a captured local was assigned to",
    "type_metatables": "the metatable of a type changed",
    "is_broken": "a residual was discarded",
    "epoch": "all compiled code was flushed",
    "has_had_hooks": "a debug hook was set",
}


class _Exit(object):
    """A guard, at which a bridge may start."""

    def __init__(self, name, operation, place):
        # type: (str, str, str) -> None
        self.name = name
        self.operation = operation
        self.place = place


class _Report(object):
    def __init__(self):
        # type: () -> None
        self.exits = {}  # type: Dict[int, _Exit]  # by the address of the guard's descriptor
        self.labels = {}  # type: Dict[int, str]
        self.names = {}  # type: Dict[int, str]  # of loops and entries, by RPython's number
        self.places = {}  # type: Dict[int, str]
        self.starts = {}  # type: Dict[str, int]  # of loops and entries: the last trace there
        self.number = 0
        self.start_trace("", "")

    def start_trace(self, headline, place):
        # type: (str, str) -> None
        self.headline = headline
        self.place = place
        self.depth = -1
        self.depths = []  # type: List[int]  # of the original calls, for each frame in the trace
        self.guard_count = 0
        self.label_count = 0
        self.lines = []  # type: List[str]


_report = _Report()


def _place(location):
    # type: (str) -> str
    """A driver's location without the instruction."""
    end = location.rfind(" #")
    return text.escaped(location[:end] if end > 0 else location)


def _residual_in(location):
    # type: (str) -> str
    mark, end = location.rfind(locations.RESIDUAL_MARK), location.rfind(":")
    if not 0 <= location.rfind(" #") < mark < end:
        return ""
    start = mark + len(locations.RESIDUAL_MARK)
    assert start >= 0 and end >= 0
    return " in residual " + location[start:end]


@callback([], str)
def take_loads():
    # type: () -> str
    """One line for each load that has been traced since the last call."""
    loads = journal.loads
    journal.loads = []
    return "\n".join(loads)


@callback([int, int, str, int])
def begin_trace(kind, token, location, guard_address):
    # type: (int, int, str, int) -> None
    number = _report.number = totals.loops + totals.entries + totals.bridges
    if kind == BRIDGE:
        origin = _report.exits.get(guard_address, None)
        if origin is None:
            origin = _Exit("?", "guard", "?")
        _report.start_trace("[bridge %d] %s: exit %s (%s) is taken often" % (
            number, origin.place, origin.name, origin.operation), origin.place)
        return
    name = _report.names[token] = "%s %d" % ("loop" if kind == LOOP else "entry", number)
    place = _report.places[token] = _place(location)
    _report.start_trace("[%s] %s: %s%s is hot" % (
        name, place, "the loop" if kind == LOOP else "the code from here",
        _residual_in(location)), place)
    _report.starts[location] = number
    _add_line("starts at " + text.escaped(location))


@callback([int, str, int, REFERENCE])
def enter_instruction(depth, location, position, code_reference):
    # type: (int, str, int, Reference) -> None
    """`depth` counts inlined calls. The reference is null for a driver that runs no bytecode."""
    if _report.starts.get(location, _report.number) != _report.number:
        _report.starts[location] = _report.number
        _add_line("passes " + text.escaped(location))
    code = try_cast_gcref_to_instance(Code, code_reference) if code_reference else None
    place, depth = _place(location), _original_depth(depth, code, position & PC_MASK)
    if place == _report.place and depth == _report.depth:
        return
    _report.place = place
    _report.depth = depth
    if not output.dump:
        return
    if code is None:
        _report.lines.append(source_lines.heading(depth, place, None, 0))
    else:
        prototype, pc = locations.original_of(code, position & PC_MASK)
        _report.lines.append(source_lines.heading(depth, place, prototype, pc))


def _original_depth(level, code, pc):
    # type: (int, Code, int) -> int
    """The frame of a residual is no call, but holds those that it has inlined."""
    depths = _report.depths
    while len(depths) <= level:
        depths.append(len(depths))
    depth = 0 if level == 0 else depths[level - 1] + 1
    if code is not None and code.origins is not None:
        depth = max(depth - 1, 0) + locations.depth_in_residual(code, pc)
    depths[level] = depth
    return depth


def _add_line(line):
    # type: (str) -> None
    if output.dump:
        _report.lines.append("      %s\n" % line)


add_line = callback([str])(_add_line)


@callback([int, str], str)
def name_exit(address, operation):
    # type: (int, str) -> str
    _report.guard_count += 1
    name = "%d.%d" % (_report.number, _report.guard_count)
    _report.exits[address] = _Exit(name, operation, _report.place)
    return name


@callback([int], str)
def name_label(address):
    # type: (int) -> str
    _report.label_count += 1
    name = _report.labels[address] = "L%d.%d" % (_report.number, _report.label_count)
    return name


@callback([int], str)
def find_label(address):
    # type: (int) -> str
    return _report.labels.get(address, "?")


@callback([int], str)
def find_trace(token):
    # type: (int) -> str
    return _report.names.get(token, "not compiled yet")


@callback([str], str)
def name_descriptor(description):
    # type: (str) -> str
    """The comment on an operation: `W_Table.shape` for `<FieldP module.W_Table.inst_shape 8>`."""
    for word in description.split(" "):
        parts = word.split(".")
        if len(parts) >= 2:
            field = parts[-1]
            return " -- %s.%s" % (parts[-2], field[5:] if field.startswith("inst_") else field)
    return ""


@callback([int])
def end_trace(operation_count):
    # type: (int) -> None
    output.event("%s; %d operations" % (_report.headline, operation_count), "".join(_report.lines))
    _report.lines = []


@callback([int, str, str])
def aborted(reason, first_location, last_location):
    # type: (int, str, str) -> None
    output.event("[abort] %s: %s, at %s" % (
        _place(first_location), ABORT_REASONS.get(reason, "the trace was cut short"),
        _place(last_location)))


@callback([int, str])
def invalidated(token, field_description):
    # type: (int, str) -> None
    field = _field_name(field_description)
    discarded(token, last_change.cause if field == "closures" else INVALIDATION_REASONS.get(
        field, "the VM's '%s' changed" % field))


def discarded(token, reason):
    # type: (int, str) -> None
    output.event("[invalidation] %s: %s is discarded: %s" % (
        _report.places.get(token, "?"), _report.names.get(token, "a trace"), reason))


def _field_name(description):
    # type: (str) -> str
    """From `<FieldP Class.mutate_NAME offset>`."""
    for word in description.split(" "):
        start = word.rfind(".mutate_")
        if start >= 0:
            return word[start + len(".mutate_"):]
    return "?"


def start():
    # type: () -> None
    """Before any Lua code runs."""
    if we_are_translated() and have_debug_prints_for("jit-log-opt"):
        totals.is_reporting = True
