"""Makes a failing program or input smaller for as long as it fails in the same way."""

import re
from typing import Callable, Iterator, List, Union

from tools.fuzzing.expressions import SIMPLEST
from tools.fuzzing.program import BINDING, STATEMENT, Node

Parts = List[Union[str, Node]]


def shrink_tree(root: Node, still_fails: Callable[[], bool]) -> None:
    """Changes the tree in place. Statements go first, since each takes many nodes with it."""
    def accepts() -> bool:
        return _declares_its_names(root) and still_fails()

    size = None
    while size != len(root.text()):
        size = len(root.text())
        _shrink_below(root, accepts, statements_only=True)
        _shrink_below(root, accepts, statements_only=False)


def _declares_its_names(root: Node) -> bool:
    """Otherwise a program would slip from its fault to a nil that the models treat differently."""
    declared = {node.text() for node in root.descendants() if node.kind == BINDING}
    return declared.issuperset(re.findall(r"v\d+", root.text()))


def _shrink_below(parent: Node, still_fails: Callable[[], bool], statements_only: bool) -> None:
    for node in reversed(parent.parts):
        if isinstance(node, Node):
            if node.kind == STATEMENT or not statements_only:
                _replace(node, still_fails)
            _shrink_below(node, still_fails, statements_only)


def _replace(node: Node, still_fails: Callable[[], bool]) -> None:
    original, size = node.parts, len(node.text())
    for parts in list(_replacements(node)):
        node.parts = parts
        if len(node.text()) < size and still_fails():
            return
    node.parts = original


def _replacements(node: Node) -> Iterator[Parts]:
    if node.kind == STATEMENT:
        yield []
    if node.kind in SIMPLEST:
        yield [SIMPLEST[node.kind]]
    if node.kind == STATEMENT or node.kind in SIMPLEST:
        for inner in node.descendants():
            if inner.kind == node.kind:
                yield [inner]


def shrink_bytes(data: bytes, still_fails: Callable[[bytes], bool]) -> bytes:
    length = len(data) // 2
    while length > 0:
        start = 0
        while start < len(data):
            candidate = data[:start] + data[start + length:]
            if still_fails(candidate):
                data = candidate
            else:
                start += length
        length //= 2
    return data
