"""A thread's stack as text, in the formats of LuaJIT's profiler."""
from typing import List

from rpython.rlib.rstring import StringBuilder

from interpreter.vm.debugging import introspection
from interpreter.vm.debugging.introspection import Description
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import W_Thread


def dump_stack(runtime, thread, layout, depth):
    # type: (Runtime, W_Thread, str, int) -> str
    """`layout` is repeated for `depth` levels, outermost first if that is negative."""
    levels = introspection.describe_levels(runtime, thread, abs(depth))
    if depth < 0:
        levels.reverse()
    return _lay_out(levels, layout)


def _lay_out(levels, layout):
    # type: (List[Description], str) -> str
    text = StringBuilder()
    has_paths = False
    end = 0
    for level in levels:
        for letter in layout:
            if letter == "p":
                has_paths = True
            elif letter == "Z":
                end = text.getlength()
            elif letter in "fFl":
                text.append(_place(level, letter, has_paths))
            else:
                text.append(letter)
    assert end >= 0
    return text.build()[:end] if end > 0 else text.build()


def _place(level, letter, has_paths):
    # type: (Description, str, bool) -> str
    is_lua = level.lines is not None
    if letter != "l":
        kind, name = level.kind_and_name()
        if kind:
            return "%s:%s" % (_module(level, has_paths), name) if letter == "F" and is_lua else name
    if not is_lua:
        return level.short_source
    return "%s:%d" % (_module(level, has_paths),
                      level.current_line if letter == "l" else level.first_line)


def _module(level, has_paths):
    # type: (Description, bool) -> str
    source = level.source
    if not source.startswith("@") and not source.startswith("="):
        return "[string]"
    return source[1 if has_paths else max(source.rfind("/"), 0) + 1:]
