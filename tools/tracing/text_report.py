"""The report for a terminal."""

from collections import Counter
from typing import Iterator, List

from . import summary
from .diagnosis.causes import Diagnosis
from .diagnosis.weights import is_timed
from .findings import Finding, findings_in, findings_of
from .model import Log, Residual, Trace
from .usage import replacements
from .wording import (
    counted, declines, describe_fate, describe_operations, describe_residual, describe_totals,
    percent)

MAX_BRIDGE_PLACES = 3
MAX_INSTRUCTIONS = 4  # of a line
WIDTH = 100


def render(log: Log, diagnosis: Diagnosis, lists_all: bool) -> str:
    lines = list(_first_screen(log, diagnosis))
    if lists_all:
        lines += [*_every_residual(log, diagnosis), *_every_trace(log, diagnosis)]
    elif log.has_code:
        lines.append("--all lists every residual, trace and load.")
    return "".join(line + "\n" for line in [*lines, describe_totals(log)])


def _first_screen(log: Log, diagnosis: Diagnosis) -> Iterator[str]:
    if log.has_code or is_timed(log):
        yield summary.describe_time(log)
    yield summary.verdict(log, diagnosis)
    yield from summary.specialized(log)
    yield from summary.remarks(log, diagnosis)
    yield ""
    causes = summary.leading_causes(diagnosis)
    for cause in causes:
        yield f"{percent(cause.share):>4}  {cause.summary}"
        yield f"      loads: {summary.describe_loads(cause)}"
        if cause.remedy:
            yield f"      remedy: {cause.remedy}"
    if causes:
        yield ""
    if lines := list(summary.busiest_lines(log)):
        yield from ["The busiest lines:", *(_shortened(line) for line in lines), ""]


def _shortened(line: str) -> str:
    return line if len(line) <= WIDTH else line[:WIDTH - 3] + "..."


def _every_residual(log: Log, diagnosis: Diagnosis) -> Iterator[str]:
    for residual in log.residuals:
        fate = f" (discarded: {residual.discarded})" if residual.discarded else ""
        yield f"{residual.name} of {residual.anchor}: {describe_residual(residual)}{fate}"
        if not (fate and any(other.anchor == residual.anchor and other.number > residual.number
                             for other in log.residuals)):
            yield from _beside_source(log, residual)
            yield from _loads(findings_of(log, residual), diagnosis)
        yield ""
    for (_, words), count in declines(log).items():
        yield words + (f" ({count} times)" if count > 1 else "")
    if log.declines:
        yield ""


def _beside_source(log: Log, residual: Residual) -> Iterator[str]:
    for place, instructions in residual.by_line().items():
        yield _shortened(f"  {place} | {log.quoted_lines.get(place, '').strip()}")
        for instruction in instructions[:MAX_INSTRUCTIONS]:
            yield _shortened(f"      {instruction.pc} {instruction.text}")
        if len(instructions) > MAX_INSTRUCTIONS:
            yield f"      and {len(instructions) - MAX_INSTRUCTIONS} more"


def _every_trace(log: Log, diagnosis: Diagnosis) -> Iterator[str]:
    replaced = replacements(log)
    for root in log.roots:
        fate = describe_fate(root, replaced)
        has_successor = root in replaced or any(
            other.start == root.start and other.number > root.number for other in log.roots)
        yield f"{root.name} at {root.place}" + (f" ({fate})" if fate else "")
        if not (fate and has_successor):
            yield from _details(root, diagnosis)
        yield ""
    aborts = Counter(event for event in log.events if event.kind == "abort")
    for event, count in aborts.items():
        yield f"{counted(count, 'abort')} at {event.place}: {event.reason}"


def _details(root: Trace, diagnosis: Diagnosis) -> Iterator[str]:
    yield f"  body: {describe_operations(root.body)}"
    bridges = root.family[1:]
    if bridges:
        places = Counter(bridge.place for bridge in bridges)
        busiest = dict(places.most_common(MAX_BRIDGE_PLACES))
        parts = [f"{count} at {place}" for place, count in busiest.items()]
        if others := len(bridges) - sum(busiest.values()):
            parts.append(f"{others} elsewhere")
        yield "  bridges: " + ", ".join(parts)
    yield from _loads(findings_in(root.family), diagnosis)


def _loads(findings: List[Finding], diagnosis: Diagnosis) -> Iterator[str]:
    rows = {(str(each.place), each.expression, each.outcome): each for each in findings}
    place_width = max((len(place) for place, _, _ in rows), default=0)
    width = max((len(expression) for _, expression, _ in rows), default=0)
    explained = set()
    for (place, expression, outcome), finding in rows.items():
        start = f"  {place:{place_width}}  {expression:{width}}  "
        if outcome.folded:
            yield start + ("folded" if outcome.name == "folded" else f"folded: {outcome.reason}")
            continue
        yield f"{start}NOT FOLDED: {outcome.reason}"
        cause = diagnosis.cause_of(finding)
        if cause not in explained:
            explained.add(cause)
            yield f"{'':{len(start)}}" + (
                f"remedy: {cause.remedy}" if cause.remedy else f"cause: {cause.summary}")
