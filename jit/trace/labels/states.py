"""All that the code after a label takes for granted, as a graph of nodes.

The graph has a root for each value that the tracer holds. Its leaves are constants and the
arguments of the label. Objects that the optimizer has not allocated, such as inlined frames and
numbers, are inner nodes, so they stay unallocated across a jump.
"""
from typing import Any, List

from jit.trace.labels.tracer_parts import Box


class Node(object):
    _attrs_ = []  # type: List[str]


class Constant(Node):
    def __init__(self, box):
        # type: (Box) -> None
        self.box = box


class Argument(Node):
    def __init__(self, known_class):
        # type: (Box) -> None
        self.known_class = known_class  # or None


class Number(Node):
    """It has no identity, so any equal number will do. `field` tells an integer from a float."""

    def __init__(self, field, value):
        # type: (Any, Node) -> None
        self.field = field
        self.value = value
        self.takes_integers = False


class Unallocated(Node):
    """An object, whose parts are its fields, or an array."""

    def __init__(self, layout, is_array, is_cleared):
        # type: (Any, bool, bool) -> None
        self.layout = layout
        self.is_array = is_array
        self.is_cleared = is_cleared
        self.parts = []  # type: List[Node]


class State(object):
    def __init__(self, roots, top, arguments):
        # type: (List[Node], Node, List[Argument]) -> None
        self.roots = roots
        self.top = top  # a value that has yet to be stored in `Runtime.top`, or None
        self.arguments = arguments
