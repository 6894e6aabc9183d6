"""`cdata[key]`: elements, fields and constants, and failing those the type's metatable."""
from rpython.rlib import jit

from interpreter.ffi import words
from interpreter.ffi.data import metatypes, reading, writing
from interpreter.ffi.data.mismatches import describe, unknown_size
from interpreter.ffi.data.values import W_Integral, W_Located, W_Type, W_Typed
from interpreter.ffi.types.compatibility import item_of
from interpreter.ffi.types.model import (
    CONST, Array, BitField, Complex, Constant, CType, Member, Pointer, Record, Reference)
from interpreter.ffi.types.names import name_of
from interpreter.objects.errors import Fault
from interpreter.objects.functions import W_Function
from interpreter.objects.numbers import W_Float, W_Int, W_Number, checked_key
from interpreter.objects.strings.string import W_String
from interpreter.objects.values import W_Root
from interpreter.vm import metatables
from interpreter.vm.calls import calls
from interpreter.vm.instructions import indexing
from interpreter.vm.runtime import Runtime
from interpreter.vm.speculation import stores


def _is_index(w_key):
    # type: (W_Root) -> bool
    return isinstance(w_key, W_Number) or isinstance(w_key, W_Integral)


def _index(plain, w_key):
    # type: (CType, W_Root) -> int
    if isinstance(w_key, W_Int):
        index = w_key.value
    elif isinstance(w_key, W_Float):
        index = words.from_float(w_key.value, False)
    else:
        assert isinstance(w_key, W_Integral)
        index = w_key.word
    return index & 1 if isinstance(plain, Complex) else index


def _sized(item):
    # type: (CType) -> CType
    if item.size() < 0:
        raise unknown_size()
    return item


def _subject(w_cdata):
    # type: (W_Typed) -> CType
    """The type that names are looked up in, with its qualifiers."""
    ctype = w_cdata.known_type()
    plain = ctype.plain
    if isinstance(plain, Reference) or (
            isinstance(plain, Pointer) and isinstance(plain.target.plain, Record)):
        return plain.target
    return ctype


def _member(w_cdata, w_key):
    # type: (W_Typed, W_Root) -> Member
    """A type has only its constants."""
    record = _subject(w_cdata).plain
    if not isinstance(record, Record) or not isinstance(w_key, W_String):
        return None
    member = jit.promote(record.layout.find(w_key.text()))
    return None if isinstance(w_cdata, W_Type) and not isinstance(member, Constant) else member


def _complex_part(plain, w_key):
    # type: (CType, W_Root) -> int
    if isinstance(plain, Complex) and isinstance(w_key, W_String):
        name = w_key.text()
        return 0 if name == "re" else 1 if name == "im" else -1
    return -1


def get(runtime, w_object, w_key):
    # type: (Runtime, W_Root, W_Root) -> W_Root
    w_cdata = reading.dereferenced(w_object)
    assert isinstance(w_cdata, W_Typed)
    if isinstance(w_cdata, W_Located):
        plain = w_cdata.value_type()
        item = item_of(plain)
        if item is not None:
            if _is_index(w_key):
                return reading.load(_sized(item), w_cdata, 0, _index(plain, w_key))
            part = _complex_part(plain, w_key)
            if part >= 0:
                return reading.load(item, w_cdata, 0, part)
    member = _member(w_cdata, w_key)
    if member is None:
        return _inherited(runtime, w_cdata, w_key)
    if isinstance(member, Constant):
        return W_Int(member.value)
    assert isinstance(w_cdata, W_Located)
    if isinstance(member, BitField):
        return reading.load_bits(member, w_cdata)
    return reading.load(member.ctype, w_cdata, member.offset, 0)


def _inherited(runtime, w_cdata, w_key):
    # type: (Runtime, W_Typed, W_Root) -> W_Root
    w_handler = metatypes.metamethod(runtime, w_cdata.known_type(), metatables.INDEX)
    if w_handler is not None:
        w_value = indexing.index_through(runtime, w_handler, w_cdata, w_key)
        if w_value is not None or isinstance(w_handler, W_Function):
            return w_value
    raise _no_such_member(w_cdata, w_key)


def put(runtime, w_object, w_key, w_value):
    # type: (Runtime, W_Root, W_Root, W_Root) -> None
    w_cdata = reading.dereferenced(w_object)
    assert isinstance(w_cdata, W_Typed)
    if isinstance(w_cdata, W_Located):
        plain = w_cdata.value_type()
        item = item_of(plain)
        if item is not None and (_is_index(w_key) or _complex_part(plain, w_key) >= 0):
            if item.is_read_only() or not (isinstance(plain, Pointer) or isinstance(plain, Array)):
                raise constant_location()
            writing.store(runtime, _sized(item), w_cdata, 0, _index(plain, w_key), w_value)
            return
    member = _member(w_cdata, w_key)
    if _subject(w_cdata).qualifiers & CONST or member is not None and (
            isinstance(member, Constant) or member.ctype.is_read_only()):
        raise constant_location()
    if member is not None:
        assert isinstance(w_cdata, W_Located)
        writing.store_member(runtime, member, w_cdata, 0, w_value)
        return
    w_handler = metatypes.metamethod(runtime, w_cdata.known_type(), stores.NEWINDEX)
    if w_handler is None:
        raise _no_such_member(w_cdata, w_key)
    if isinstance(w_handler, W_Function):
        calls.call_one(runtime, w_handler, [w_cdata, checked_key(w_key), w_value])
    else:
        indexing.set_index(runtime, w_handler, w_key, w_value)


def constant_location():
    # type: () -> Fault
    return Fault("attempt to write to constant location")


def _no_such_member(w_cdata, w_key):
    # type: (W_Typed, W_Root) -> Fault
    name = name_of(_subject(w_cdata).plain)
    if isinstance(w_key, W_String):
        return Fault("'%s' has no member named '%s'" % (name, w_key.text()))
    return Fault("'%s' cannot be indexed with '%s'" % (name, describe(w_key)))
