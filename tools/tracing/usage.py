"""Which traces a program ended up running. Compiled code keeps no counts, so this is inferred."""

from typing import Dict, List, Set

from .model import Log, Trace, families


def replacements(log: Log) -> Dict[Trace, Trace]:
    """The roots that a later one runs straight through and that none enters, each with that one.

    An inner loop or a function is hot first, and is compiled on its own before its caller is.
    """
    replaced: Dict[Trace, Trace] = {}
    roots = [root for root in log.roots if not root.discarded]
    passed: Dict[Trace, Dict[str, int]] = {
        root: {start: member.number for member in root.family for start in member.passes}
        for root in roots}
    for root in roots:
        for other in roots:
            if other is not root and passed[other].get(root.start, 0) > root.number:
                replaced[root] = other
    pending = [root for root in roots if root not in replaced]
    while pending:
        targets = _targets(pending)
        pending = [root for root in replaced if _is_among(root, targets)]
        for root in pending:
            del replaced[root]
    return replaced


def in_use(log: Log) -> List[Trace]:
    replaced = replacements(log)
    return [root for root in log.roots if not root.discarded and root not in replaced]


def _targets(roots: List[Trace]) -> Set[str]:
    return {operation.link for trace in families(roots)
            for operation in trace.operations.starting("jump", "call_assembler")}


def _is_among(root: Trace, targets: Set[str]) -> bool:
    if root.name in targets or (root.kind == "entry" and "not compiled yet" in targets):
        return True
    return any(label.link in targets
               for trace in root.family for label in trace.operations.starting("label"))
