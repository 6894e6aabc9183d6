"""The C stack, and the collector's stack of references: see `interpreter/process/c_stack.c`."""
from typing import Any

from rpython.memory.gctransform.shadowstack import ShadowStackPool, ShadowStackRootWalker
from rpython.rlib import rstack
from rpython.rtyper.lltypesystem import llmemory

from interpreter.process import native
from toolchain.changes import change, original, replace, replaces

# The words of `struct evicted_roots`.
NEXT, START, END = range(3)


@change
def grow_the_stacks():
    # type: () -> None
    """RPython allocates all of the shadow stack at once, and takes the C stack to have one size."""
    replace(rstack, "_stack_too_big_slowpath", native.grow_stack)

    @replaces(ShadowStackPool)
    def _prepare_unused_stack(pool):
        # type: (Any) -> None
        pool.unused_full_stack = llmemory.cast_int_to_adr(native.shadow_stack())


@change
def find_evicted_roots():
    # type: () -> None
    """Calls that wait in the host's code may have been moved off the stacks."""
    walk = original(ShadowStackRootWalker, "walk_stack_roots")

    @replaces(ShadowStackRootWalker)
    def walk_stack_roots(walker, visit, is_minor=False):
        # type: (Any, Any, bool) -> None
        walk(walker, visit, is_minor)
        stack = walker.gcdata
        start, end = stack.root_stack_base, stack.root_stack_top
        evicted = llmemory.cast_int_to_adr(native.evicted_roots())
        while evicted:
            stack.root_stack_base = evicted.address[START]
            stack.root_stack_top = evicted.address[END]
            walk(walker, visit, is_minor)
            evicted = evicted.address[NEXT]
        stack.root_stack_base, stack.root_stack_top = start, end
