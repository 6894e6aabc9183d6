"""Which code a program ended up running. Compiled code keeps no counts, so this is inferred."""

from typing import Dict, List, Set

from .model import Log, Residual, Trace, families


def replacements(log: Log) -> Dict[Trace, Trace]:
    """The roots that a later one runs straight through and that none enters, each with that one.

    An inner loop or a function is hot first, and is compiled on its own before its caller is.
    """
    roots = [root for root in log.roots if not root.discarded]
    passed = {root: {start: member.number for member in root.family for start in member.passes}
              for root in roots}
    targets = {root: _targets([root]) for root in roots}
    replaced: Dict[Trace, Trace] = {}
    for root in roots:
        for other in reversed(roots):
            if (other is not root and passed[other].get(root.start, 0) > root.number and
                    not _is_among(root, targets[other]) and _last(other, replaced) is not root):
                replaced[root] = other
                break
    pending = [root for root in roots if root not in replaced]
    while pending:
        entered = _targets(pending)
        pending = [root for root in replaced if _is_among(root, entered)]
        for root in pending:
            del replaced[root]
    return {root: _last(root, replaced) for root in replaced}


def _last(root: Trace, replaced: Dict[Trace, Trace]) -> Trace:
    while root in replaced:
        root = replaced[root]
    return root


def in_use(log: Log) -> List[Trace]:
    replaced = replacements(log)
    return [root for root in log.roots if not root.discarded and root not in replaced]


def residuals_in_use(log: Log) -> List[Residual]:
    return [residual for residual in log.residuals if not residual.discarded]


def end_of_warm_up(log: Log, residual: Residual) -> int:
    """The number of the last trace before it took over. It may stand aside until it is traced."""
    own = [root.number for root in log.roots if f" residual={residual.number}:" in root.start]
    return own[0] - 1 if own else residual.earlier_traces


def _targets(roots: List[Trace]) -> Set[str]:
    return {operation.link for trace in families(roots)
            for operation in trace.operations.starting("jump", "call_assembler")}


def _is_among(root: Trace, targets: Set[str]) -> bool:
    if root.name in targets or (root.kind == "entry" and "not compiled yet" in targets):
        return True
    return any(label.link in targets
               for trace in root.family for label in trace.operations.starting("label"))
