"""Lua values and names as text that stays on one line of a report."""
from typing import List

from rpython.rlib.rstring import StringBuilder

from interpreter.objects.cdata import W_Cdata
from interpreter.objects.cells import W_Cell
from interpreter.objects.coercion import to_text
from interpreter.objects.functions import W_Builtin, W_Function, W_LuaFunction, W_Userdata
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Number
from interpreter.objects.slots import W_Binding
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Boolean, W_Root, w_true
from interpreter.vm.thread import W_Thread

MAX_STRING_LENGTH = 40
MAX_PAIRS = 4


def escaped(text, special=""):
    # type: (str, str) -> str
    """With Lua's decimal escapes for control characters, and a backslash before `special` ones."""
    result = StringBuilder()
    for character in text:
        code = ord(character)
        if (code < 32 and character != "\t") or code == 127:
            result.append("\\%d%d%d" % (code // 100, code // 10 % 10, code % 10))
        else:
            if character in special:
                result.append("\\")
            result.append(character)
    return result.build()


def quoted(text):
    # type: (str) -> str
    return '"%s"' % escaped(text, '"\\')


def brief_string(text):
    # type: (str) -> str
    if len(text) > MAX_STRING_LENGTH:
        return quoted(text[:MAX_STRING_LENGTH]) + "..."
    return quoted(text)


def describe(w_value):
    # type: (W_Root) -> str
    """It never asks for an identity, since making one would change the order of later keys."""
    if not isinstance(w_value, W_Table):
        return _outline(w_value)
    if w_value.is_weak():
        return "weak{...}"
    pairs = []  # type: List[str]
    position = traversal.next_position(w_value, 0)
    while position != traversal.END and len(pairs) < MAX_PAIRS:
        w_key, w_item = traversal.pair_at(w_value, position)
        if position == len(pairs):
            pairs.append(_outline(w_item))
        elif isinstance(w_key, W_String) and _is_name(w_key.text()):
            pairs.append("%s=%s" % (w_key.text(), _outline(w_item)))
        else:
            pairs.append("[%s]=%s" % (_outline(w_key), _outline(w_item)))
        position = traversal.next_position(w_value, position + 1)
    if position != traversal.END:
        pairs.append("...")
    return "%s{%s}" % ("frozen" if w_value.is_frozen() else "", ", ".join(pairs))


def _outline(w_value):
    # type: (W_Root) -> str
    if w_value is None:
        return "nil"
    if isinstance(w_value, W_Boolean):
        return "true" if w_value is w_true else "false"
    if isinstance(w_value, W_Number):
        return "%s" % to_text(w_value)
    if isinstance(w_value, W_String):
        return brief_string(w_value.text())
    if isinstance(w_value, W_Table):
        return "{...}"
    if isinstance(w_value, W_LuaFunction):
        if w_value.code.origins is not None:
            return "residual<%d>" % w_value.code.origins.number
        prototype = w_value.code.prototype
        return "function<%s:%d>" % (escaped(prototype.source.short_name), prototype.first_line)
    if isinstance(w_value, W_Builtin) and w_value.name:
        return "function<%s>" % w_value.name
    if (isinstance(w_value, W_Function) or isinstance(w_value, W_Userdata) or
            isinstance(w_value, W_LightUserdata) or isinstance(w_value, W_Cdata) or
            isinstance(w_value, W_Thread)):
        return "<%s>" % w_value.type_name()
    # Residuals and traces also hold objects of the VM's own.
    if isinstance(w_value, W_Cell):
        return "<upvalue>"
    return "<field>" if isinstance(w_value, W_Binding) else "<internal>"


def _is_name(text):
    # type: (str) -> bool
    for character in text:
        if not (character.isalnum() or character == "_"):
            return False
    return 0 < len(text) <= MAX_STRING_LENGTH and not text[0].isdigit()
