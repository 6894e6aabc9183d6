"""A profile as text: the shares of functions and lines, folded stacks, and the lines of a dump."""
from typing import Dict, List

from rpython.rlib.listsort import make_timsort_class

from jit.reporting import text
from jit.reporting.sampler.activity import COMPILING, NAMES
from jit.reporting.sampler.samples import Call, Time

# In thousandths of the time: a row is shown from this share of its own, or this with its callees.
MIN_OWN_SHARE = 10
MIN_TOTAL_SHARE = 100
NO_LUA_CODE = "(no Lua code)"
UNKNOWN_CALLERS = "..."
LONG_NAMES = ["compiled code", "interpreter", "compiling", "collector", "C"]


class _Row(object):
    def __init__(self, name):
        # type: (str) -> None
        self.name = name
        self.own = 0
        self.total = 0
        self.parts = [0] * len(NAMES)
        self.last_counted = None  # type: Time

    def add(self, time):
        # type: (Time) -> None
        self.own += time.milliseconds
        self.parts[time.kind] += time.milliseconds

    def add_to_total(self, time):
        # type: (Time) -> None
        """Once, however often a recursion has the function on the stack."""
        if self.last_counted is not time:
            self.last_counted = time
            self.total += time.milliseconds


def _comes_first(left, right):
    # type: (_Row, _Row) -> bool
    if left.own != right.own:
        return left.own > right.own
    return left.total > right.total if left.total != right.total else left.name < right.name


_RowSort = make_timsort_class(lt=_comes_first)


class _Rows(object):
    def __init__(self):
        # type: () -> None
        self.by_name = {}  # type: Dict[str, _Row]

    def named(self, name):
        # type: (str) -> _Row
        if name not in self.by_name:
            self.by_name[name] = _Row(name)
        return self.by_name[name]

    def largest_first(self):
        # type: () -> List[_Row]
        rows = self.by_name.values()
        _RowSort(rows).sort()
        return rows


def _function_name(call):
    # type: (Call) -> str
    if call is None:
        return NO_LUA_CODE
    if call.file is None:
        return UNKNOWN_CALLERS
    return "%s:%d" % (text.escaped(call.file), call.first_line)


def _line_name(time):
    # type: (Time) -> str
    return NO_LUA_CODE if time.call is None else "%s:%d" % (text.escaped(time.call.file), time.line)


def _padded(cell, width):
    # type: (str, int) -> str
    return " " * (width - len(cell)) + cell


def _percent(part, whole, width):
    # type: (int, int, int) -> str
    tenths = (2000 * part + whole) // (2 * whole)
    return _padded("%d.%d%%" % (tenths // 10, tenths % 10), width)


def _column_width(kind):
    # type: (int) -> int
    return max(len(NAMES[kind]), len("100.0%")) + 2


def shares(times):
    # type: (List[Time]) -> str
    whole, functions, lines = _Row(""), _Rows(), _Rows()
    samples = 0
    for time in times:
        samples += time.samples
        whole.add(time)
        lines.named(_line_name(time)).add(time)
        function = functions.named(_function_name(time.call))
        function.add(time)
        function.add_to_total(time)
        call = time.call
        while call is not None:
            if call.file is not None:
                functions.named(_function_name(call)).add_to_total(time)
            call = call.caller
    if samples == 0:
        return "Profile: no samples; too little processor time was used\n"
    result = ["Profile: %d ms of processor time, %d sample%s\n\n" % (
        whole.own, samples, "" if samples == 1 else "s")]
    for kind in range(len(NAMES)):
        result.append("%s  %s\n" % (_percent(whole.parts[kind], whole.own, 7), LONG_NAMES[kind]))
    _add_table(result, functions, whole.own, "function", True)
    _add_table(result, lines, whole.own, "line", False)
    return "".join(result)


def _add_table(result, rows, whole, subject, has_totals):
    # type: (List[str], _Rows, int, str, bool) -> None
    result.append("\n    own   total" if has_totals else "\n    own")
    for kind in range(len(NAMES)):
        result.append(_padded(NAMES[kind], _column_width(kind)))
    result.append("  %s\n" % subject)
    others = rest = 0
    for row in rows.largest_first():
        if row.own * 1000 < MIN_OWN_SHARE * whole and row.total * 1000 < MIN_TOTAL_SHARE * whole:
            others += int(row.own > 0)
            rest += row.own
            continue
        result.append(_percent(row.own, whole, 7))
        if has_totals:
            result.append(_percent(row.total, whole, 8))
        for kind in range(len(NAMES)):
            part, width = row.parts[kind], _column_width(kind)
            result.append(_percent(part, whole, width) if part > 0 else _padded("-", width))
        result.append("  %s\n" % row.name)
    if others > 0:
        result.append("%s  in %d more\n" % (_percent(rest, whole, 7), others))


def folded(times):
    # type: (List[Time]) -> str
    """A line for each stack, outermost first, with its milliseconds."""
    stacks = _Rows()
    for time in times:
        names = ["[%s]" % NAMES[time.kind]] if time.kind >= COMPILING or time.call is None else []
        call = time.call
        while call is not None:
            names.append(_function_name(call).replace(";", ","))
            call = call.caller
        names.reverse()
        stacks.named(";".join(names)).add(time)
    return "".join(["%s %d\n" % (row.name, row.own) for row in stacks.largest_first()])


def for_dump(times):
    # type: (List[Time]) -> str
    rows = _Rows()
    for time in times:
        name = "%s, trace %d, at %s" % (NAMES[time.kind], time.trace, _line_name(time))
        rows.named(name).add(time)
    return "".join(["[time] %d ms: %s\n" % (row.own, row.name) for row in rows.largest_first()])
