"""What translation adds to the syntax tree, and the pieces that wait to become part of one."""
from typing import List

from interpreter.compiler import syntax
from interpreter.compiler.translation.instructions import NO_TARGET, Instruction, Slot


class Piece(object):
    """`start` is its first instruction, and `depth` that of its tree."""
    start = None  # type: Instruction
    depth = 0
    slot = None  # type: Slot  # that it gives a value


class Value(Piece):
    def __init__(self, start, node, depth, slot):
        # type: (Instruction, syntax.Expression, int, Slot) -> None
        self.start = start
        self.node = node
        self.depth = depth
        self.slot = slot

    def finished(self, is_local):
        # type: (bool) -> syntax.Expression
        return self.node

    def put_after(self, detours):
        # type: (List[Piece]) -> None
        node = self.node
        if isinstance(node, MethodName):
            node.receiver = Choice.of(detours, node.receiver)
        else:
            self.node = Choice.of(detours, node)


class Branch(Piece):
    """A jump if the node has the `truth`. With a slot, it leaves the node's value there."""

    def __init__(self, start, node, depth, slot, jump, truth):
        # type: (Instruction, syntax.Expression, int, Slot, Instruction, bool) -> None
        self.start = start
        self.node = node
        self.depth = depth
        self.slot = slot
        self.jump = jump
        self.truth = truth


class Arrival(Piece):
    """Of the forward jumps to `pc`."""

    def __init__(self, start, pc):
        # type: (Instruction, int) -> None
        self.start = start
        self.pc = pc


class Detour(Piece):
    """Tests whose ways all meet again without a value, as in `(f() or true) and x`."""

    def __init__(self, pieces, depth):
        # type: (List[Piece], int) -> None
        self.start = pieces[0].start
        self.pieces = pieces
        self.depth = depth


class Choice(syntax.Expression):
    """What `and`, `or` and comparisons have become: every way to `end` gives one value."""

    def __init__(self, pieces, end):
        # type: (List[Piece], int) -> None
        self.pieces = pieces
        self.end = end

    @staticmethod
    def of(detours, node):
        # type: (List[Piece], syntax.Expression) -> syntax.Expression
        """The node's value, which is computed after the detours and at once."""
        choice = Choice(detours + [Value(None, node, 0, None)], NO_TARGET)
        choice.line = node.line
        return choice


class Followed(syntax.Expression):
    """The node's value, which waits for a detour."""

    def __init__(self, node, detour):
        # type: (syntax.Expression, Piece) -> None
        self.node = node
        self.detour = detour
        self.line = node.line


class Amended(syntax.Expression):
    """A constructor, and stores into its table that come after all its items."""

    def __init__(self, constructor, stores):
        # type: (syntax.Constructor, List[Store]) -> None
        self.constructor = constructor
        self.stores = stores


class Store(object):
    """The key is None for an item."""

    def __init__(self, key, value, line):
        # type: (syntax.Expression, syntax.Expression, int) -> None
        self.key = key
        self.value = value
        self.line = line


class MethodName(syntax.Expression):
    """The first result of a METHOD. The second is a Receiver."""

    def __init__(self, receiver, name):
        # type: (syntax.Expression, str) -> None
        self.receiver = receiver
        self.name = name


class Receiver(syntax.Expression):
    pass
