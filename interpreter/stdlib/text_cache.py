"""Remembers what patterns and formats compile to."""
from typing import Callable, Dict, TypeVar

from rpython.rlib import jit
from rpython.tool.sourcetools import func_with_new_name

MAX_ENTRIES = 512
MAX_CACHED_LENGTH = 512

Compiled = TypeVar("Compiled")


def cached(compile_text):
    # type: (Callable[[str], Compiled]) -> Callable[[str], Compiled]
    """Decorates a function of a string. For a constant string, the call leaves no trace.

    All runtimes share the cache, so a result must hold no Lua value.
    """
    entries = {}  # type: Dict[str, Compiled]

    def lookup(text):
        # type: (str) -> Compiled
        if len(text) > MAX_CACHED_LENGTH:
            return compile_text(text)
        compiled = entries.get(text, None)
        if compiled is None:
            if len(entries) == MAX_ENTRIES:
                entries.clear()
            compiled = entries[text] = compile_text(text)
        return compiled
    return jit.elidable(func_with_new_name(lookup, "cached_" + compile_text.__name__))
