"""The report for programs. `docs/jit.md` lists its fields."""

import json
from typing import Dict, List

from .assertions import Verdict
from .findings import Finding, final_findings, findings_in
from .model import Log, Place, Trace
from .usage import replacements
from .wording import totals

_Object = Dict[str, object]


def render(log: Log, verdicts: List[Verdict]) -> str:
    replaced = replacements(log)
    return json.dumps({
        "totals": totals(log),
        "traces": [{
            **_trace(log, root),
            "discarded": root.discarded or None,
            "inlined_in": replaced[root].number if root in replaced else None,
            "bridges": [{**_trace(log, bridge), "parent": bridge.parent and bridge.parent.number}
                        for bridge in root.family[1:]],
            "loads": [_load(log, finding) for finding in findings_in(root.family)],
        } for root in log.roots],
        "loads": [_load(log, finding) for finding in final_findings(log)],
        "events": [{"kind": event.kind, **_place(log, event.place), "reason": event.reason}
                   for event in log.events],
        "assertions": [{**verdict.wanted._asdict(), "failures": verdict.failures}
                       for verdict in verdicts],
    }, indent=2) + "\n"


def _place(log: Log, place: Place) -> _Object:
    return {"file": log.path_of(place), "line": place.line}


def _trace(log: Log, trace: Trace) -> _Object:
    return {"kind": trace.kind, "number": trace.number, **_place(log, trace.place),
            "body": trace.body.counts()}


def _load(log: Log, finding: Finding) -> _Object:
    outcome = finding.outcome
    return {**_place(log, finding.place), "expression": finding.expression,
            "folded": outcome.folded, "outcome": outcome.name, "reason": outcome.reason,
            "remedy": outcome.remedy or None}
