"""LuaJIT's `string.format`: `%s` and `%q` take any value, zero bytes stay, and there is `%p`."""
import sys
from typing import List

from rpython.rlib import jit
from rpython.rlib.rstring import StringBuilder

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.luajit_numerals import luajit_text, untied_decimals, untied_digits
from interpreter.objects.numbers import W_Number
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Boolean, W_Root, is_short_constant
from interpreter.stdlib.base.baselib import address_text, plain_text
from interpreter.stdlib.strings.formatting import directives
from interpreter.stdlib.strings.formatting.directives import Directive
from interpreter.stdlib.strings.formatting.layout import DEFAULT_FLOAT_PRECISION, Layout
from interpreter.stdlib.strings.formatting.parser import parse_with
from interpreter.stdlib.strings.formatting.template import Template
from interpreter.stdlib.support.arguments import argument, check_float, check_int
from interpreter.stdlib.support.text_cache import cached
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.runtime import Runtime

DELETE = 127


class _AnyValue(Directive):
    def text(self, arguments, position):
        # type: (List[W_Root], int) -> str
        w_value = argument(arguments, position)
        text = luajit_text(w_value)
        return plain_text(w_value).text() if text is None else text

    def may_be_long(self):
        # type: () -> bool
        return True


class _String(_AnyValue):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return self.layout.bytes(self.text(arguments, position))


class _Quoted(_AnyValue):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return _quoted(self.text(arguments, position))


@jit.elidable
def _quoted(text):
    # type: (str) -> str
    output = StringBuilder(len(text) + 2)
    output.append('"')
    for i in range(len(text)):
        character = text[i]
        if character in '"\\\n':
            output.append("\\")
        elif character < " " or ord(character) == DELETE:
            digits = str(ord(character))
            digit_follows = i + 1 < len(text) and text[i + 1].isdigit()
            output.append("\\" + "0" * (3 - len(digits) if digit_follows else 0) + digits)
            continue
        output.append(character)
    output.append('"')
    return output.build()


class _Character(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return self.layout.aligned(chr(check_int(arguments, position) & 0xff))


class _Pointer(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        w_value = argument(arguments, position)
        if w_value is None or isinstance(w_value, W_Number) or isinstance(w_value, W_Boolean):
            return "NULL"
        if isinstance(w_value, W_String):
            return "0x%x" % (w_value.hash() & sys.maxint)
        return "NULL" if w_value.address() == 0 else address_text(w_value)


class _Float(Directive):
    def convert(self, arguments, position):
        # type: (List[W_Root], int) -> str
        return _floating(self.layout, check_float(arguments, position))


@jit.elidable
def _floating(layout, value):
    # type: (Layout, float) -> str
    conversion = layout.conversion
    if value != value:
        text = "nan" if conversion.islower() else "NAN"
        return layout.aligned(" " + text if layout.positive_sign == " " else text)
    precision = layout.precision if layout.precision >= 0 else DEFAULT_FLOAT_PRECISION
    if conversion in "fF":
        value = untied_decimals(value, precision)
    elif conversion in "eE":
        value = untied_digits(value, precision + 1)
    elif conversion in "gG":
        value = untied_digits(value, max(precision, 1))
    return layout.floating(value)


def _directive_for(layout):
    # type: (Layout) -> Directive
    conversion = layout.conversion
    if conversion == "s":
        return _String(layout)
    if conversion == "q":
        return _Quoted(layout)
    if conversion == "c":
        return _Character(layout)
    if conversion == "p":
        return _Pointer(layout)
    return _Float(layout) if conversion in "aAeEfFgG" else directives.directive_for(layout)


@cached
def _parse(source):
    # type: (str) -> Template
    return parse_with(_directive_for, source)


def converted_by_metamethod(runtime, w_value):
    # type: (Runtime, W_Root) -> W_Root
    """What its `__tostring` gives, or else the value. All cdata counts as having one."""
    w_handler = metatables.metamethod(runtime, w_value, metatables.TOSTRING)
    if w_handler is not None:
        return calls.call_one(runtime, w_handler, [w_value])
    return plain_text(w_value) if isinstance(w_value, W_Cdata) else w_value


@jit.look_inside_iff(lambda runtime, template, arguments:
                     jit.isconstant(template) and is_short_constant(len(arguments)))
def _with_objects_converted(runtime, template, arguments):
    # type: (Runtime, Template, List[W_Root]) -> List[W_Root]
    converted = [None] * len(arguments)  # type: List[W_Root]
    for i in range(len(arguments)):
        w_value = arguments[i]
        if (0 < i <= len(template.directives) and not isinstance(w_value, W_String) and
                isinstance(template.directives[i - 1], _AnyValue)):
            w_value = converted_by_metamethod(runtime, w_value)
        converted[i] = w_value
    return converted


def format_as_luajit(runtime, source, arguments):
    # type: (Runtime, str, List[W_Root]) -> str
    """The first argument is the format itself."""
    template = _parse(source)
    return template.fill(_with_objects_converted(runtime, template, arguments))
