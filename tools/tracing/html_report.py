"""One self-contained page. It has no script, and its policy forbids any."""

import math
from collections import Counter, defaultdict
from typing import DefaultDict, Dict, Iterator, List

from . import summary
from .diagnosis.causes import Cause, Diagnosis
from .diagnosis.weights import is_timed, line_shares
from .findings import Finding, final_findings
from .markup import Markup, element
from .model import Instruction, Log, Operations, Place, Residual, Trace, families
from .page_style import STYLE
from .sources import numbered_lines
from .usage import in_use, replacements
from .wording import (
    counted, declines, describe_fate, describe_operations, describe_residual, describe_totals,
    percent)

# Of one line in one residual. The dump has them all.
MAX_INSTRUCTIONS = 200

_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    '''content="default-src 'none'; style-src 'unsafe-inline'">''')


def render(log: Log, diagnosis: Diagnosis, title: str) -> str:
    page = _Page(log, diagnosis)
    return "<!doctype html>\n" + element(
        "html",
        element("head", _HEAD, element("title", title), element("style", Markup(STYLE))),
        element("body",
                element("h1", title),
                element("p", describe_totals(log), class_="faint"),
                element("section", page.opening(), class_="opening"),
                element("p", "The darker a line, the more time it took. Click a compiled one for "
                        "its operations. Loads: ",
                        element("span", "folded", class_="load folded"),
                        element("span", "not folded", class_="load unfolded"), class_="legend"),
                element("main", element("div", page.listings()),
                        element("aside", page.residuals(), page.traces()))),
        lang="en") + "\n"


class _Page:
    def __init__(self, log: Log, diagnosis: Diagnosis) -> None:
        self._log = log
        self._diagnosis = diagnosis
        self._shares = line_shares(log) if is_timed(log) else {}
        self._replaced = replacements(log)
        self._in_use = set(families(in_use(log)))
        self._findings: DefaultDict[Place, List[Finding]] = defaultdict(list)
        for finding in final_findings(log):
            self._findings[finding.place].append(finding)
        self._operations: DefaultDict[Place, Dict[Trace, Operations]] = defaultdict(dict)
        for trace in log.traces:
            for operation in trace.body:
                self._operations[operation.place].setdefault(trace, Operations()).append(operation)
        self._left: DefaultDict[Place, Dict[Residual, List[Instruction]]] = defaultdict(dict)
        for residual in log.residuals:
            for place, instructions in residual.by_line().items():
                self._left[place][residual] = instructions
        self._hot = {*self._findings, *log.compiled_places}
        self._marked = {*self._hot, *self._shares}
        self._files = list(dict.fromkeys([
            *(place.file for place in self._shares), *log.paths,
            *sorted(place.file for place in self._hot if place.line)]))

    def opening(self) -> Iterator[Markup]:
        log = self._log
        if log.has_code:
            yield element("p", summary.describe_time(log))
            yield element("p", element("strong", summary.verdict(log, self._diagnosis)))
        for remark in [*summary.specialized(log), *summary.remarks(log, self._diagnosis)]:
            yield element("p", remark)
        yield element("ol", map(self._cause, summary.leading_causes(self._diagnosis)))

    def _cause(self, cause: Cause) -> Markup:
        return element(
            "li", element("strong", percent(cause.share)), " ", _with_code(cause.summary), " ",
            self._link(cause.place, "show"),
            element("p", f"Loads: {summary.describe_loads(cause)}", class_="faint"),
            [element("p", f"Remedy: {cause.remedy}.")] if cause.remedy else [], class_="cause")

    def listings(self) -> Iterator[Markup]:
        if not self._files:
            yield element("p", "Nothing was compiled: no code ran often enough.")
        for file in self._files:
            lines = {place.line: "" for place in self._marked if place.file == file and place.line}
            lines.update(numbered_lines(self._log, file))
            yield element("h2", self._log.paths.get(file, file))
            yield element("div", (self._line(Place(file, number), lines[number])
                                  for number in sorted(lines)), class_="listing")

    def _line(self, place: Place, text: str) -> Markup:
        number = element("span", str(place.line), class_="number")
        share = self._shares.get(place, 0.0)
        time = element("span", f"{share:.1%}" if share else "", title="of the time of the run",
                       class_="share")
        # The root lets small shares show beside the largest.
        heat = f"--share: {math.sqrt(share / max(self._shares.values())) if share else 0:.2f}"
        if place not in self._hot:
            return element("div", number, time, element("code", text), class_="row", style=heat,
                           id=self._anchor(place))
        loads = {(each.expression, each.outcome): each for each in self._findings[place]}
        marks = [element("span", expression, title=outcome.reason,
                         class_="load folded" if outcome.folded else "load unfolded")
                 for expression, outcome in loads]
        advice = [self._advice(each) for each in loads.values() if not each.outcome.folded]
        shown = self._operations_at(place)
        count = element("span", counted(max(map(len, shown.values()), default=0), "op"),
                        title="the most in one trace", class_="faint")
        return element(
            "details",
            element("summary", number, time, element("span", element("code", text), marks), count,
                    class_="row", style=heat),
            element("div", advice, self._instruction_lists(place), self._operation_lists(shown),
                    class_="inside"),
            id=self._anchor(place))

    def _advice(self, finding: Finding) -> Markup:
        cause = self._diagnosis.cause_of(finding)
        return element(
            "p", element("code", finding.expression), f" did not fold: {finding.outcome.reason}. ",
            element("span", "Cause: ", _with_code(cause.summary), ".",
                    f" Remedy: {cause.remedy}." if cause.remedy else "", class_="faint"))

    def _instruction_lists(self, place: Place) -> Iterator[Markup]:
        """Those of the residuals in use. For a line that is in none, those of the last."""
        left = self._left[place]
        for residual in [each for each in left if not each.discarded] or list(left)[-1:]:
            lines = [f"{each.pc} {each.text}" for each in left[residual][:MAX_INSTRUCTIONS]]
            if others := len(left[residual]) - len(lines):
                lines.append(f"and {others} more")
            yield element("h3", element("a", residual.name, href=f"#residual-{residual.number}"))
            yield element("pre", "\n".join(lines)) if lines else element(
                "p", "No instruction is left of this line.", class_="faint")

    def _operations_at(self, place: Place) -> Dict[Trace, Operations]:
        """Those of the traces in use. For a line that is in none, those of the others."""
        everywhere = self._operations[place]
        used = {trace: each for trace, each in everywhere.items() if trace in self._in_use}
        return used if any(place in trace.places for trace in self._in_use) else everywhere

    def _operation_lists(self, shown: Dict[Trace, Operations]) -> Iterator[Markup]:
        if not shown:
            yield element("p", "No trace has an operation of this line.", class_="faint")
        for trace, operations in shown.items():
            yield element("h3", element("a", trace.name, href=f"#trace-{trace.number}"))
            yield element("pre", "\n".join(operation.text for operation in operations))

    def residuals(self) -> Iterator[Markup]:
        if self._log.residuals:
            yield element("h2", "Residuals")
        for residual in sorted(self._log.residuals, key=lambda each: bool(each.discarded)):
            fate = residual.discarded and f"discarded: {residual.discarded}"
            yield element(
                "section", element("h3", f"{residual.name} at ", self._link(residual.place)),
                element("p", fate or describe_residual(residual)),
                class_="residual unused" if fate else "residual", id=f"residual-{residual.number}")
        if self._log.declines:
            yield element("h2", "What stopped specializing")
            yield element("ul", (element("li", words, " ", self._link(place, "show"))
                                 for place, words in declines(self._log)), class_="declined")

    def traces(self) -> Iterator[Markup]:
        yield element("h2", "Loops and their bridges")
        for root in sorted(self._log.roots, key=lambda root: root not in self._in_use):
            fate = describe_fate(root, self._replaced)
            yield element(
                "section", element("h3", f"{root.name} at ", self._link(root.place)),
                element("p", fate or describe_operations(root.body)),
                element("ul", map(self._bridge, root.family[1:])),
                class_="trace unused" if fate else "trace", id=f"trace-{root.number}")
        aborts = Counter(event for event in self._log.events if event.kind == "abort")
        if aborts:
            yield element("h2", "Aborts")
            yield element("ul", (
                element("li", f"{count} at ", self._link(event.place), f": {event.reason}")
                for event, count in aborts.items()))

    def _bridge(self, bridge: Trace) -> Markup:
        origin = f" from {bridge.parent.name}" if bridge.parent else ""
        return element("li", f"{bridge.name}{origin} at ", self._link(bridge.place),
                       element("span", f", {counted(len(bridge.body), 'op')}", class_="faint"),
                       id=f"trace-{bridge.number}")

    def _link(self, place: Place, text: str = "") -> str:
        if place.line and place in self._marked:
            return element("a", text or str(place), href="#" + self._anchor(place))
        return "" if text else str(place)

    def _anchor(self, place: Place) -> str:
        return f"line-{self._files.index(place.file) + 1}-{place.line}"


def _with_code(text: str) -> List[str]:
    return [element("code", part) if i % 2 else part for i, part in enumerate(text.split("`"))]
