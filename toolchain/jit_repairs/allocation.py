"""Repairs to the helpers through which the JIT allocates."""
from typing import Any

from rpython.memory.gctransform.framework import BaseFrameworkGCTransformer
from rpython.rtyper.lltypesystem import llmemory, lltype

from toolchain.changes import change, original, replaces


@change
def leave_refused_arrays_uncleared():
    # type: () -> None
    """The function that makes arrays for the JIT clears its result, even a null pointer."""
    clear = original(BaseFrameworkGCTransformer, "emit_raw_memclear")

    @replaces(BaseFrameworkGCTransformer)
    def emit_raw_memclear(transformer, operations, count, item_size, offset, array):
        # type: (Any, Any, Any, Any, Any, Any) -> None
        if array.concretetype == llmemory.GCREF:
            exists = operations.genop("ptr_nonzero", [array], resulttype=lltype.Bool)
            factor = operations.genop("cast_bool_to_int", [exists], resulttype=lltype.Signed)
            count = operations.genop("int_mul", [count, factor], resulttype=lltype.Signed)
        clear(transformer, operations, count, item_size, offset, array)
