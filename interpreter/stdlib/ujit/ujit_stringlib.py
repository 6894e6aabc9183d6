"""LuaVela's `ujit.string`."""
from typing import List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument
from interpreter.objects.functions import W_Builtin
from interpreter.objects.numerals import is_space
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.strings.text_search import NOT_FOUND, find_text
from interpreter.objects.values import W_Root
from interpreter.stdlib.strings.substrings import substring
from interpreter.stdlib.support.arguments import Text
from interpreter.stdlib.support.library import Library
from interpreter.vm.runtime import Runtime

library = Library("ujit.string")


@library.function("trim", args=[Text])
def trim(text):
    # type: (str) -> W_Root
    return wrap_string(_trimmed(text))


@jit.elidable
def _trimmed(text):
    # type: (str) -> str
    start = 0
    end = len(text)
    while start < end and is_space(text[start]):
        start += 1
    while start < end and is_space(text[end - 1]):
        end -= 1
    assert end >= 0
    return text[start:end]


@library.function("split", args=[Text, Text])
def split(text, separator):
    # type: (str, str) -> W_Root
    if not separator:
        raise BadArgument(2, "empty separator")
    return W_PieceIterator(text, separator)


class W_PieceIterator(W_Builtin):
    _immutable_fields_ = ["subject", "separator"]

    def __init__(self, subject, separator):
        # type: (str, str) -> None
        self.subject = subject
        self.separator = separator
        self.position = 0

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        start = self.position
        if start > len(self.subject):
            return None
        end = find_text(self.subject, self.separator, start)
        if end == NOT_FOUND:
            end = len(self.subject)
        self.position = end + len(self.separator)
        return substring(self.subject, start, end)
