"""Remembers what patterns and formats compile to."""
from typing import Callable, Dict, TypeVar

from rpython.rlib import jit
from rpython.tool.sourcetools import func_with_new_name

FIRST_CAPACITY = 512
MAX_CACHED_LENGTH = 512
MAX_CHARACTERS = FIRST_CAPACITY * MAX_CACHED_LENGTH
# A full cache admits nothing for this many misses, so most texts that are used once die young,
# which is far cheaper for the collector. It then grows if most of it was used meanwhile, as a long
# list of patterns is, and otherwise starts afresh.
MISSES_WHILE_FULL = 16384
GROWTH = 4

Compiled = TypeVar("Compiled")


def cached(compile_text):
    # type: (Callable[[str], Compiled]) -> Callable[[str], Compiled]
    """Decorates a function of a string. For a constant string, the call leaves no trace.

    All runtimes share the cache, so a result must hold no Lua value.
    """
    class Entry(object):
        def __init__(self, compiled):
            # type: (Compiled) -> None
            self.compiled = compiled
            self.last_round = -1

    class Cache(object):
        def __init__(self):
            # type: () -> None
            self.entries = {}  # type: Dict[str, Entry]
            self.capacity = FIRST_CAPACITY
            self.characters = self.round = self.used = self.misses = 0

        def add(self, text, compiled):
            # type: (str, Compiled) -> None
            if len(self.entries) < self.capacity and self.characters < MAX_CHARACTERS:
                self.entries[text] = Entry(compiled)
                self.characters += len(text)
            elif self.misses < MISSES_WHILE_FULL:
                self.misses += 1
            else:
                if 2 * self.used >= len(self.entries):
                    self.capacity = GROWTH * len(self.entries)
                else:
                    self.entries.clear()
                    self.capacity, self.characters = FIRST_CAPACITY, 0
                self.round += 1
                self.used = self.misses = 0

    cache = Cache()

    def lookup(text):
        # type: (str) -> Compiled
        if len(text) > MAX_CACHED_LENGTH:
            return compile_text(text)
        entry = cache.entries.get(text, None)
        if entry is None:
            compiled = compile_text(text)
            cache.add(text, compiled)
            return compiled
        if entry.last_round != cache.round:
            entry.last_round = cache.round
            cache.used += 1
        return entry.compiled
    return jit.elidable(func_with_new_name(lookup, "cached_" + compile_text.__name__))
