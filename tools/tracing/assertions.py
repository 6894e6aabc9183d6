"""`--assert-folded FILE:LINE`."""

import os
from dataclasses import dataclass
from pathlib import PurePath
from typing import List

from .diagnosis.causes import Diagnosis
from .findings import Finding, final_findings
from .model import Log, Place


@dataclass(frozen=True)
class Verdict:
    wanted: Place
    failures: List[str]


def check_folded(log: Log, diagnosis: Diagnosis, lines: List[Place]) -> List[Verdict]:
    """A line without a compiled load fails, so that an assertion cannot outlive its line."""
    findings = final_findings(log)
    verdicts = []
    for wanted in lines:
        found = [each for each in findings if _is_at(log, each.place, wanted)]
        failures = [_explained(each, diagnosis) for each in found if not each.outcome.folded]
        if not found:
            is_compiled = any(_is_at(log, place, wanted) for place in log.compiled_places)
            failures = ["no table load was compiled on this line" if is_compiled else
                        "this line was not compiled: it is not hot, or it has no code"]
        verdicts.append(Verdict(wanted, failures))
    return verdicts


def _explained(finding: Finding, diagnosis: Diagnosis) -> str:
    cause = diagnosis.cause_of(finding)
    return (f"{finding.expression} did not fold: {finding.outcome.reason}; " +
            (cause.remedy or cause.summary))


def _is_at(log: Log, place: Place, wanted: Place) -> bool:
    """The wanted file may be the same file by another path, or the end of its path."""
    if place.line != wanted.line:
        return False
    path = log.path_of(place)
    tail = PurePath(wanted.file).parts
    if path.startswith("...") and os.path.abspath(wanted.file).endswith(path[3:]):
        return True  # RPython's log has only the end of a long name
    return (os.path.realpath(path) == os.path.realpath(wanted.file) or
            PurePath(path).parts[-len(tail):] == tail)
