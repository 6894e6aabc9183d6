"""Remembers what patterns and formats compile to."""
from typing import Callable, Dict, TypeVar

from rpython.rlib import jit
from rpython.tool.sourcetools import func_with_new_name

MAX_ENTRIES = 512
MAX_CACHED_LENGTH = 512
# A full cache admits nothing for this many misses, and then starts afresh. Most texts that are used
# once therefore die young, which is far cheaper for the collector.
MISSES_WHILE_FULL = 16 * MAX_ENTRIES

Compiled = TypeVar("Compiled")


def cached(compile_text):
    # type: (Callable[[str], Compiled]) -> Callable[[str], Compiled]
    """Decorates a function of a string. For a constant string, the call leaves no trace.

    All runtimes share the cache, so a result must hold no Lua value.
    """
    # An instance, because the translator would take the length of a bare dictionary for a constant.
    class Cache(object):
        def __init__(self):
            # type: () -> None
            self.entries = {}  # type: Dict[str, Compiled]
            self.misses = 0

    cache = Cache()

    def lookup(text):
        # type: (str) -> Compiled
        if len(text) > MAX_CACHED_LENGTH:
            return compile_text(text)
        compiled = cache.entries.get(text, None)
        if compiled is not None:
            return compiled
        compiled = compile_text(text)
        if len(cache.entries) < MAX_ENTRIES:
            cache.entries[text] = compiled
        elif cache.misses < MISSES_WHILE_FULL:
            cache.misses += 1
        else:
            cache.misses = 0
            cache.entries.clear()
        return compiled
    return jit.elidable(func_with_new_name(lookup, "cached_" + compile_text.__name__))
