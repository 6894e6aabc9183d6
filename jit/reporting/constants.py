"""The constants of compiled code: Lua values, and the VM's own objects in Lua's terms."""
from rpython.rlib.rgc import get_rpy_type_index, try_cast_gcref_to_instance
from rpython.rtyper.annlowlevel import hlstr, llstr
from rpython.rtyper.lltypesystem import lltype, rffi, rstr
from rpython.rtyper.rclass import CLASSTYPE

from interpreter.objects.numerals import format_number
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.runtime import Runtime
from jit.reporting import text
from jit.callbacks import REFERENCE, Reference, callback

_TEXT = lltype.Ptr(rstr.STR)


@callback([REFERENCE], str)
def describe_constant(reference):
    # type: (Reference) -> str
    if not reference:
        return "nil"
    if get_rpy_type_index(reference) == get_rpy_type_index(
            lltype.cast_opaque_ptr(REFERENCE, llstr("any text"))):
        characters = hlstr(lltype.cast_opaque_ptr(_TEXT, reference))
        assert characters is not None
        return text.brief_string(characters)
    w_value = try_cast_gcref_to_instance(W_Root, reference)
    if w_value is not None:
        return text.describe(w_value)
    shape = try_cast_gcref_to_instance(Shape, reference)
    if shape is not None:
        return _describe_shape(shape)
    code = try_cast_gcref_to_instance(Code, reference)
    if code is not None:
        if code.origins is not None:
            return "code<residual %d>" % code.origins.number
        prototype = code.prototype
        return "code<%s:%d>" % (text.escaped(prototype.source.short_name), prototype.first_line)
    if try_cast_gcref_to_instance(Runtime, reference) is not None:
        return "<runtime>"
    return "<internal>"


@callback([float], str)
def describe_float(value):
    # type: (float) -> str
    return "%s" % format_number(value)


@callback([int], str)
def describe_class(address):
    # type: (int) -> str
    name = hlstr(rffi.cast(CLASSTYPE, address).name)
    assert name is not None
    return name


def _describe_shape(shape):
    # type: (Shape) -> str
    count = 0 if shape.is_dictionary() else shape.key_count()
    keys = [text.escaped(shape.key_at(slot).text()) for slot in range(min(count, text.MAX_PAIRS))]
    if count > text.MAX_PAIRS or shape.is_dictionary():
        keys.append("...")
    return "%sshape<%s>" % ("frozen " if shape.read_only else "", ", ".join(keys))
