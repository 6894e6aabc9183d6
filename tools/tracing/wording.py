"""Phrases that the text and the page share."""

from collections import Counter
from typing import Dict, Tuple

from .model import Log, Operations, Place, Residual, Trace

_PLURALS = {"entry": "entries"}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun if count == 1 else _PLURALS.get(noun, noun + 's')}"


def percent(share: float) -> str:
    return f"{share:.0%}"


def describe_operations(operations: Operations) -> str:
    return ", ".join(counted(count, name[:-1]) for name, count in operations.counts().items())


def describe_residual(residual: Residual) -> str:
    parts = [counted(len(residual.instructions), "instruction")]
    if residual.side_exits:
        parts.append(counted(len(residual.side_exits), "side exit"))
    if residual.indexed_rules:
        parts.append(f"{counted(residual.indexed_rules, 'rule')} indexed")
    return ", ".join(parts)


def declines(log: Log) -> Dict[Tuple[Place, str], int]:
    """What stopped specializing, with its place, and how often."""
    return Counter((each.anchor.place, f"{each.anchor} was not specialized: {each.reason}")
                   for each in log.declines)


def totals(log: Log) -> Dict[str, int]:
    kinds = [each.kind for each in log.traces] + [each.kind for each in log.events]
    return {"residual": len(log.residuals), **{
        kind: kinds.count(kind) for kind in ("loop", "entry", "bridge", "abort", "invalidation")}}


def describe_totals(log: Log) -> str:
    return ", ".join(counted(count, kind) for kind, count in totals(log).items())


def describe_fate(root: Trace, replaced: Dict[Trace, Trace]) -> str:
    """Empty for a trace that is in use."""
    if root.discarded:
        return f"discarded: {root.discarded}"
    return f"later inlined in {replaced[root].name}" if root in replaced else ""
