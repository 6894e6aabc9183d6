"""A change to `[None] * count`, which each call makes for its registers."""
from typing import Any

from rpython.rlib.objectmodel import specialize
from rpython.rtyper import rlist
from rpython.rtyper.lltypesystem import lltype

from toolchain.changes import change, original, replaces


@specialize.memo()
def _is_cleared_when_made(item_type):
    # type: (Any) -> bool
    return isinstance(item_type, lltype.Ptr) and item_type.TO._gckind == "gc"


@change
def clear_lists_once():
    # type: () -> None
    """The collector clears the pointers of a new list. RPython then stores each null again."""
    allocate_and_fill = original(rlist, "_ll_alloc_and_set_nojit")

    @replaces(rlist)
    def _ll_alloc_and_set_nojit(list_type, count, item):
        # type: (Any, int, Any) -> Any
        if _is_cleared_when_made(list_type.ITEM) and not item:
            return list_type.ll_newlist(count)
        return allocate_and_fill(list_type, count, item)
