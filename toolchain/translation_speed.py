"""Changes that shorten the build, and leave what the program does as it is."""
from typing import Any

from rpython.annotator.annrpython import RPythonAnnotator
from rpython.flowspace.flowcontext import FlowContext
from rpython.flowspace.model import Constant
from rpython.memory.gctransform import shadowcolor
from rpython.memory.gctransform.transform import BaseGCTransformer
from rpython.rlib.unroll import _unroller
from rpython.translator import simplify, transform
from rpython.translator.backendopt import inline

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


@change
def inline_each_helper_once():
    # type: () -> None
    """For each call of one of the collector's helpers, RPython searches the whole function, though
    the first search has inlined them all."""
    inline_all = original(BaseGCTransformer, "inline_helpers_into")

    @replaces(BaseGCTransformer)
    def inline_helpers_into(transformer, graph):
        # type: (Any, Any) -> Any
        inline_calls, inlined = inline.inline_function, set()  # type: Any, Any

        def inline_once(translator, helper, *arguments, **options):
            # type: (Any, Any, *Any, **Any) -> None
            if helper not in inlined:
                inlined.add(helper)
                inline_calls(translator, helper, *arguments, **options)

        inline.inline_function = inline_once
        try:
            return inline_all(transformer, graph)
        finally:
            inline.inline_function = inline_calls


@change
def leave_roots_of_the_instruction_loop():
    # type: () -> None
    """Moving the saves of its roots takes minutes, and puts one before each instruction."""
    move = original(shadowcolor, "move_pushes_earlier")

    @replaces(shadowcolor)
    def move_pushes_earlier(graph, registers):
        # type: (Any, Any) -> None
        if not hasattr(getattr(graph, "func", None), "_is_instruction_loop_"):
            move(graph, registers)
