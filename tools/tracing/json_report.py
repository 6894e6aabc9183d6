"""The report for programs. `docs/reports.md` lists its fields."""

import json
from typing import Dict, List

from .assertions import Verdict
from .diagnosis.causes import Cause, Diagnosis
from .diagnosis.weights import line_shares, total_time
from .findings import Finding, final_findings, findings_in, findings_of
from .model import Log, Place, Residual, Trace
from .summary import activity_shares, verdict
from .usage import replacements
from .wording import totals

_Object = Dict[str, object]


def render(log: Log, diagnosis: Diagnosis, verdicts: List[Verdict]) -> str:
    replaced = replacements(log)
    return json.dumps({
        "totals": totals(log),
        "verdict": verdict(log, diagnosis),
        "causes": [_cause(log, cause) for cause in diagnosis.causes],
        "time": {"seconds": total_time(log) / 1000, **activity_shares(log),
                 "lines": [{**_place(log, place), "share": share}
                           for place, share in line_shares(log).items()]},
        "residuals": [_residual(log, diagnosis, residual) for residual in log.residuals],
        "declined": [{**_place(log, each.anchor.place), "reason": each.reason}
                     for each in log.declines],
        "traces": [{
            **_trace(log, root),
            "discarded": root.discarded or None,
            "inlined_in": replaced[root].number if root in replaced else None,
            "bridges": [{**_trace(log, bridge), "parent": bridge.parent and bridge.parent.number}
                        for bridge in root.family[1:]],
            "loads": [_load(log, diagnosis, finding) for finding in findings_in(root.family)],
        } for root in log.roots],
        "loads": [_load(log, diagnosis, finding) for finding in final_findings(log)],
        "events": [{"kind": event.kind, **_place(log, event.place), "reason": event.reason}
                   for event in log.events],
        "assertions": [{"file": each.wanted.file, "line": each.wanted.line,
                        "failures": each.failures} for each in verdicts],
    }, indent=2) + "\n"


def _place(log: Log, place: Place) -> _Object:
    return {"file": log.path_of(place), "line": place.line}


def _trace(log: Log, trace: Trace) -> _Object:
    return {"kind": trace.kind, "number": trace.number, **_place(log, trace.place),
            "body": trace.body.counts()}


def _residual(log: Log, diagnosis: Diagnosis, residual: Residual) -> _Object:
    return {"number": residual.number, **_place(log, residual.place),
            "instructions": len(residual.instructions), "side_exits": len(residual.side_exits),
            "indexed_rules": residual.indexed_rules, "discarded": residual.discarded or None,
            "lines": [dict(_place(log, place), instructions=len(instructions))
                      for place, instructions in residual.by_line().items()],
            "loads": [_load(log, diagnosis, each) for each in findings_of(log, residual)]}


def _cause(log: Log, cause: Cause) -> _Object:
    loads = dict.fromkeys((finding.place, finding.expression) for finding in cause.loads)
    return {"kind": cause.kind, **_place(log, cause.place), "share": cause.share,
            "summary": cause.summary, "remedy": cause.remedy or None,
            "loads": [dict(_place(log, place), expression=expression)
                      for place, expression in loads]}


def _load(log: Log, diagnosis: Diagnosis, finding: Finding) -> _Object:
    outcome = finding.outcome
    return {**_place(log, finding.place), "expression": finding.expression,
            "folded": outcome.folded, "outcome": outcome.name, "reason": outcome.reason,
            "remedy": diagnosis.remedy_for(finding) or None}
