"""`string.gsub`: replaces the matches of a pattern."""
from typing import Tuple

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.objects.coercion import to_text
from interpreter.objects.errors import BadArgument, LibraryError
from interpreter.objects.functions import W_Function
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, wrap_string
from interpreter.objects.strings.text_search import NOT_FOUND, find_text
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, W_Values, is_true
from interpreter.stdlib.strings.patterns.captures import capture, capture_list
from interpreter.stdlib.strings.patterns.matcher import search
from interpreter.stdlib.strings.patterns.pattern import Pattern
from interpreter.vm.calls.calls import call_one
from interpreter.vm.instructions.indexing import index
from interpreter.vm.runtime import Runtime


class Replacement(object):
    def append_to(self, output, pattern, text):
        # type: (StringBuilder, Pattern, str) -> None
        """Appends what takes the place of the pattern's latest match."""
        raise NotImplementedError


class FixedText(Replacement):
    def __init__(self, fixed):
        # type: (str) -> None
        self.fixed = fixed

    def append_to(self, output, pattern, text):
        # type: (StringBuilder, Pattern, str) -> None
        if len(self.fixed) == 1:
            output.append(self.fixed[0])
        else:
            output.append(self.fixed)


class Template(Replacement):
    def __init__(self, template):
        # type: (str) -> None
        self.template = template

    def append_to(self, output, pattern, text):
        # type: (StringBuilder, Pattern, str) -> None
        template = self.template
        position = 0
        while position < len(template):
            character = template[position]
            position += 1
            if character != "%":
                output.append(character)
                continue
            # After a final `%`, the reference reads the zero byte that ends a C string.
            character = template[position] if position < len(template) else "\0"
            position += 1
            if character == "0":
                _append_part(output, text, pattern.start, pattern.end)
            elif "1" <= character <= "9":
                output.append(to_text(capture(pattern, text, ord(character) - ord("1"))))
            else:
                output.append(character)


class Computed(Replacement):
    """A table to index or a function to call."""

    def __init__(self, runtime, w_source):
        # type: (Runtime, W_Root) -> None
        self.runtime = runtime
        self.w_source = w_source

    def append_to(self, output, pattern, text):
        # type: (StringBuilder, Pattern, str) -> None
        start = pattern.start
        end = pattern.end
        if isinstance(self.w_source, W_Table):
            w_value = index(self.runtime, self.w_source, capture(pattern, text, 0))
        else:
            w_value = call_one(self.runtime, self.w_source, capture_list(pattern, text))
        if not is_true(w_value):
            _append_part(output, text, start, end)
            return
        replacement = to_text(w_value)
        if replacement is None:
            raise LibraryError("invalid replacement value (a %s)" % w_value.type_name())
        output.append(replacement)


def _replacement_for(runtime, w_replacement):
    # type: (Runtime, W_Root) -> Replacement
    if isinstance(w_replacement, W_Table) or isinstance(w_replacement, W_Function):
        return Computed(runtime, w_replacement)
    template = to_text(w_replacement)
    if template is None:
        raise BadArgument(3, "string/function/table expected")
    return FixedText(template) if find_text(template, "%", 0) == NOT_FOUND else Template(template)


def _append_part(output, text, start, end):
    # type: (StringBuilder, str, int, int) -> None
    assert 0 <= start <= end
    if start < end:
        output.append_slice(text, start, end)


def substitute(runtime, w_text, pattern, w_replacement, limit):
    # type: (Runtime, W_String, Pattern, W_Root, int) -> W_Root
    """The new string and the number of matches."""
    replacement = _replacement_for(runtime, w_replacement)
    text = w_text.text()
    if limit <= 0 or not search(pattern, text, 0):
        return W_Values([w_text, W_Int(0)])
    result, count = _replace_matches(text, pattern, replacement, limit)
    return W_Values([wrap_string(result), W_Int(count)])


@jit.dont_look_inside
def _replace_matches(text, pattern, replacement, limit):
    # type: (str, Pattern, Replacement, int) -> Tuple[str, int]
    """From the pattern's latest match on."""
    output = StringBuilder(len(text))
    copied = 0
    count = 0
    while True:
        _append_part(output, text, copied, pattern.start)
        copied = pattern.end
        resume = pattern.resume_position()
        replacement.append_to(output, pattern, text)
        count += 1
        check_interrupt()
        if (count == limit or pattern.anchored or resume > len(text) or
                not search(pattern, text, resume)):
            break
    _append_part(output, text, copied, len(text))
    return output.build(), count
