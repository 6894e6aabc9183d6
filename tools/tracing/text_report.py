"""The report for a terminal."""

from collections import Counter
from typing import Iterator, List

from .findings import Finding, findings_in
from .model import Log, Trace
from .usage import replacements
from .wording import counted, describe_fate, describe_operations, describe_totals

MAX_BRIDGE_PLACES = 3


def render(log: Log) -> str:
    return "".join(line + "\n" for line in _lines(log))


def _lines(log: Log) -> Iterator[str]:
    if not log.traces:
        yield "Nothing was compiled: no code ran often enough. -Ohotloop=N lowers the bar."
    replaced = replacements(log)
    for root in log.roots:
        fate = describe_fate(root, replaced)
        has_successor = root in replaced or any(
            other.start == root.start and other.number > root.number for other in log.roots)
        yield f"{root.name} at {root.place}" + (f" ({fate})" if fate else "")
        if not (fate and has_successor):
            yield from _details(root)
        yield ""
    aborts = Counter(event for event in log.events if event.kind == "abort")
    for event, count in aborts.items():
        yield f"{counted(count, 'abort')} at {event.place}: {event.reason}"
    yield describe_totals(log)


def _details(root: Trace) -> Iterator[str]:
    yield f"  body: {describe_operations(root.body)}"
    bridges = root.family[1:]
    if bridges:
        places = Counter(bridge.place for bridge in bridges)
        busiest = dict(places.most_common(MAX_BRIDGE_PLACES))
        parts = [f"{count} at {place}" for place, count in busiest.items()]
        if others := len(bridges) - sum(busiest.values()):
            parts.append(f"{others} elsewhere")
        yield "  bridges: " + ", ".join(parts)
    yield from _loads(findings_in(root.family))


def _loads(findings: List[Finding]) -> Iterator[str]:
    rows = list(dict.fromkeys(
        (str(each.place), each.expression, each.outcome) for each in findings))
    place_width = max((len(place) for place, _, _ in rows), default=0)
    width = max((len(expression) for _, expression, _ in rows), default=0)
    advised = set()
    for place, expression, outcome in rows:
        start = f"  {place:{place_width}}  {expression:{width}}  "
        if outcome.folded:
            yield start + ("folded" if outcome.name == "folded" else f"folded: {outcome.reason}")
            continue
        yield f"{start}NOT FOLDED: {outcome.reason}"
        if outcome not in advised:
            advised.add(outcome)
            yield f"{'':{len(start)}}remedy: {outcome.remedy}"
