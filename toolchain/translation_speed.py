"""Changes that shorten the build, and leave what it makes as it is."""
from typing import Any

from rpython.annotator.annrpython import RPythonAnnotator
from rpython.flowspace.flowcontext import FlowContext
from rpython.flowspace.model import Constant
from rpython.rlib.unroll import _unroller
from rpython.translator import simplify, transform

from toolchain.changes import backport, change, original, replaces


@backport("4240e89ffbb")
def simplify_only_new_graphs():
    # type: () -> None
    """After each of the thousands of small helpers that rtyping makes, the search for dead
    variables goes through every graph of the program."""

    @replaces(transform)
    def transform_dead_op_vars(annotator, blocks):
        # type: (Any, Any) -> None
        graphs = set(annotator.annotated[block] for block in blocks)
        simplify.transform_dead_op_vars_in_blocks(blocks, graphs)


@change
def join_paths_within_one_iteration():
    # type: () -> None
    """Where paths meet in an unrolled loop, each is compared with those of all earlier iterations,
    which it can never join. The JIT unrolls loops over hundreds of operations."""
    join = original(FlowContext, "mergeblock")

    @replaces(FlowContext)
    def mergeblock(context, block, state):
        # type: (Any, Any, Any) -> None
        iteration = tuple(item.value for item in state.stack
                          if isinstance(item, Constant) and isinstance(item.value, _unroller))
        by_iteration = vars(context).setdefault("joinpoints_by_iteration", {})
        context.joinpoints = by_iteration.setdefault(iteration, {})
        join(context, block, state)


@backport("d68729c3216")
def annotate_in_rounds():
    # type: () -> None
    """The annotator takes blocks in no order. It can flow the same few again and again, with one
    more class each time, while the blocks that would settle them wait. So the blocks that have been
    flowed least go first."""
    visits = {}  # type: Any

    @replaces(RPythonAnnotator)
    def complete_pending_blocks(annotator):
        # type: (Any) -> None
        pending = annotator.pendingblocks
        while pending:
            fewest = min(visits.get(block, 0) for block in pending)
            for block in [block for block in pending if visits.get(block, 0) == fewest]:
                if block in pending:
                    visits[block] = fewest + 1
                    annotator.processblock(pending.pop(block), block)
