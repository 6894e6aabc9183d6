"""Lets the tracer remember what is in the objects that only the trace can reach.

An inlined frame is such an object. If the tracer forgets that one of its registers is a constant,
nothing folds from there on.
"""
from typing import Any

from rpython.jit.metainterp.heapcache import CacheEntry, HeapCache
from rpython.jit.metainterp.history import CONST_NULL, ConstInt
from rpython.jit.metainterp.pyjitpl import MetaInterp

from jit.trace.labels.tracer_parts import descriptors
from toolchain.changes import IS_RPYTHON_0_2_1, add, change, original, replace, replaces

MAX_REGISTERS = 256


class RememberAcrossCalls(object):
    """RPython forgets everything at a call that may look at the frames. If it does look, the tracer
    hears of it, and compiled code leaves by a guard."""

    def stop_tracking_virtualref(self, index):
        # type: (Any, int) -> None
        self.heapcache._escape_box(self.virtualref_boxes[index])
        MetaInterp.stop_tracking_virtualref(self, index)


@change
def keep_private_fields():
    # type: () -> None
    """The heap cache's half of `RememberAcrossCalls`."""
    @replaces(HeapCache)
    def reset_keep_likely_virtuals(memory):
        # type: (Any) -> None
        for cache in memory.heap_cache.itervalues():
            cache.invalidate_unescaped()  # which keeps those that have not escaped
        for items in memory.heap_array_cache.itervalues():
            for cache in items.itervalues():
                cache.invalidate_unescaped()


@change
def remember_across_stores():
    # type: () -> None
    """RPython takes a store through any other name, or at any index, to reach every object."""
    forget = original(CacheEntry, "_clear_cache_on_write")
    store_item = original(HeapCache, "setarrayitem")

    @replaces(CacheEntry)
    def _clear_cache_on_write(cache, target_is_new):
        # type: (Any, bool) -> None
        forget(cache, True)
        if not target_is_new:
            cache._invalidate_unescaped(cache.cache_seen_allocation)

    @replaces(HeapCache)
    def setarrayitem(memory, array, index, value, layout):
        # type: (Any, Any, Any, Any, Any) -> None
        if isinstance(index, ConstInt):
            store_item(memory, array, index, value, layout)
            return
        memory._escape_box(array)
        if layout in memory.heap_array_cache:
            for cache in memory.heap_array_cache[layout].itervalues():
                cache.invalidate_unescaped()


@change
def forget_copied_arrays():
    # type: () -> None
    """RPython overlooks that a copy replaces items which it remembers, and that it stores them."""
    def forget(memory, kind, call, arguments, effects):
        # type: (Any, int, Any, Any, Any) -> None
        for argument in arguments:
            memory._escape_box(argument)
        memory.reset_keep_likely_virtuals()

    replace(HeapCache, "_clear_caches_arraycopy", forget)
    if not IS_RPYTHON_0_2_1:
        replace(HeapCache, "_clear_caches_arraymove", forget)


class RememberNils(object):
    """RPython takes reading an item that it does not remember to let the whole array escape."""

    def execute_new_array_clear(self, layout, length):
        # type: (Any, Any, Any) -> Any
        array = MetaInterp.execute_new_array_clear(self, layout, length)
        if (layout is descriptors(self.staticdata).register and isinstance(length, ConstInt) and
                length.getint() <= MAX_REGISTERS):
            for index in range(length.getint()):
                self.heapcache.getarrayitem_now_known(array, ConstInt(index), CONST_NULL, layout)
        return array


class RememberIntegers(object):
    """An integer never changes, even if it escapes. The counter of an unrolled loop often does."""

    def execute_new_with_vtable(self, descr):
        # type: (Any, Any) -> Any
        self.heapcache.int_value = descriptors(self.staticdata).int_value
        return MetaInterp.execute_new_with_vtable(self, descr)


@change
def keep_integer_fields():
    # type: () -> None
    """The heap cache's half of `RememberIntegers`."""
    forget = original(CacheEntry, "invalidate_unescaped")

    @replaces(CacheEntry)
    def invalidate_unescaped(cache):
        # type: (Any) -> None
        memory = cache.heapcache
        if cache is not memory.heap_cache.get(memory.int_value, None):
            forget(cache)

    add(HeapCache, "int_value", None)
