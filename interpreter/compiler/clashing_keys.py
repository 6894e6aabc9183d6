"""Constructors such as `{false, [1] = true}`, by which programs tell LuaJIT from Lua 5.1.

In Lua 5.1 the item wins, and in LuaJIT the later of the two literals.
"""
from typing import List

from interpreter.compiler import syntax


def resolve_clashes(fields):
    # type: (List[syntax.Field]) -> None
    """Gives an item that is a literal the value of a later literal with its index as the key."""
    items = []  # type: List[syntax.Field]
    for field in fields:
        key = field.key
        if key is None:
            items.append(field)
        elif (isinstance(key, syntax.NumberLiteral) and 1 <= key.value <= len(items) and
              key.value == int(key.value) and isinstance(field.value, syntax.Literal)):
            item = items[int(key.value) - 1]
            if isinstance(item.value, syntax.Literal):
                item.value = field.value
