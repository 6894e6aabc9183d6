"""The function that `string.gmatch` returns."""
from typing import List

from interpreter.objects.functions import W_Builtin
from interpreter.objects.strings.string import joined
from interpreter.objects.values import NO_VALUES, W_Root
from interpreter.stdlib.strings.patterns.captures import match_results
from interpreter.stdlib.strings.patterns.compiler import compile_pattern
from interpreter.stdlib.strings.patterns.matcher import search
from interpreter.vm.runtime import Runtime


class W_MatchIterator(W_Builtin):
    _immutable_fields_ = ["subject", "pattern"]

    def __init__(self, subject, source, follows_luajit):
        # type: (str, str, bool) -> None
        self.subject = subject
        # Here a leading caret is an ordinary character.
        is_caret_first = len(source) > 0 and source[0] == "^"
        self.pattern = compile_pattern(
            joined("%", source) if is_caret_first else source, follows_luajit)
        self.position = 0

    def invoke(self, runtime, arguments):
        # type: (Runtime, List[W_Root]) -> W_Root
        pattern = self.pattern
        if self.position > len(self.subject) or not search(pattern, self.subject, self.position):
            return NO_VALUES
        self.position = pattern.resume_position()
        return match_results(pattern, self.subject)
