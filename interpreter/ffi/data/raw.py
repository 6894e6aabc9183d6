"""Memory by its address. Untranslated, it is reached through ctypes.

An *owner* is the object of the collector that keeps an address good: a block or a string.
Whoever uses the address afterwards must `keep` the owner.
"""
import ctypes
from typing import Any, Tuple

from rpython.rlib import jit
from rpython.rlib.objectmodel import keepalive_until_here, specialize, try_inline, we_are_translated
from rpython.rlib.rarithmetic import intmask, r_singlefloat
from rpython.rtyper.annlowlevel import cast_instance_to_gcref
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.ffi.types.layout import round_up
from interpreter.objects.strings import lent_texts
from interpreter.objects.strings.string import W_String
from interpreter.objects.strings.text_search import address_of

Owner = Any  # For type comments: a GCREF.
NO_OWNER = lltype.nullptr(llmemory.GCREF.TO)

# Its bytes follow a header of two words, so they are aligned as those of malloc are.
BLOCK = lltype.GcArray(lltype.Char)
BLOCK_ALIGNMENT = 16
# A block costs a call of malloc, so small requests share one. A survivor holds on to all of it.
MAX_SHARED_REQUEST = 64
SHARED_BLOCK_SIZE = 256

_HOST_TYPES = {
    rffi.SIGNEDCHAR: ctypes.c_int8, rffi.UCHAR: ctypes.c_uint8, rffi.SHORT: ctypes.c_int16,
    rffi.USHORT: ctypes.c_uint16, rffi.INT: ctypes.c_int32, rffi.UINT: ctypes.c_uint32,
    rffi.LONG: ctypes.c_int64, rffi.FLOAT: ctypes.c_float, rffi.DOUBLE: ctypes.c_double}
_HEADER = ExternalCompilationInfo(includes=["string.h"])
_memmove = rffi.llexternal("memmove", [rffi.VOIDP, rffi.VOIDP, lltype.Signed], lltype.Void,
                           compilation_info=_HEADER, _nowrapper=True)
_memset = rffi.llexternal("memset", [rffi.VOIDP, rffi.INT, lltype.Signed], lltype.Void,
                          compilation_info=_HEADER, _nowrapper=True)
_strlen = rffi.llexternal("strlen", [rffi.CCHARP], lltype.Signed,
                          compilation_info=_HEADER, _nowrapper=True)


@try_inline
def keep(owner):
    # type: (Owner) -> None
    """In traces too: see `toolchain/jit_features/keeping.py`."""
    keepalive_until_here(owner)


@specialize.memo()
def _pointer_type(item_type):
    # type: (Any) -> Any
    return rffi.CArrayPtr(item_type)


@specialize.arg(0)
@try_inline
def _items(item_type, address, index):
    # type: (Any, int, int) -> Tuple[Any, int]
    """RPython's assertions refuse a negative index. A trace needs it for its addressing mode."""
    items = rffi.cast(_pointer_type(item_type), address)
    if jit.we_are_jitted():
        return items, index
    return rffi.ptradd(items, index), 0


def _host_item(item_type, address, index):
    # type: (Any, int, int) -> Any
    host_type = _HOST_TYPES[item_type]  # type: Any
    return host_type.from_address(address + index * ctypes.sizeof(host_type))


@specialize.arg(0)
@try_inline
def _get(item_type, address, index):
    # type: (Any, int, int) -> int
    if not we_are_translated():
        return int(_host_item(item_type, address, index).value)
    items, index = _items(item_type, address, index)
    return rffi.cast(lltype.Signed, items[index])


@specialize.arg(0)
@try_inline
def _set(item_type, address, index, word):
    # type: (Any, int, int, int) -> None
    if we_are_translated():
        items, index = _items(item_type, address, index)
        items[index] = rffi.cast(item_type, word)
    else:
        _host_item(item_type, address, index).value = word


def load_word(width, is_signed, address, index):
    # type: (int, bool, int, int) -> int
    """Item `index` of an array of integers of `width` bytes."""
    if width == 4:
        return _get(rffi.INT, address, index) if is_signed else _get(rffi.UINT, address, index)
    if width == 8:
        return _get(rffi.LONG, address, index)
    if width == 2:
        return _get(rffi.SHORT, address, index) if is_signed else _get(rffi.USHORT, address, index)
    return _get(rffi.SIGNEDCHAR, address, index) if is_signed else _get(rffi.UCHAR, address, index)


def store_word(width, address, index, word):
    # type: (int, int, int, int) -> None
    if width == 4:
        _set(rffi.INT, address, index, word)
    elif width == 8:
        _set(rffi.LONG, address, index, word)
    elif width == 2:
        _set(rffi.SHORT, address, index, word)
    else:
        _set(rffi.SIGNEDCHAR, address, index, word)


def load_real(width, address, index):
    # type: (int, int, int) -> float
    if not we_are_translated():
        return _host_item(rffi.FLOAT if width == 4 else rffi.DOUBLE, address, index).value
    if width == 4:
        singles, index = _items(rffi.FLOAT, address, index)
        return float(singles[index])
    doubles, index = _items(rffi.DOUBLE, address, index)
    return doubles[index]


def store_real(width, address, index, value):
    # type: (int, int, int, float) -> None
    if not we_are_translated():
        _host_item(rffi.FLOAT if width == 4 else rffi.DOUBLE, address, index).value = value
    elif width == 4:
        singles, index = _items(rffi.FLOAT, address, index)
        singles[index] = r_singlefloat(value)
    else:
        doubles, index = _items(rffi.DOUBLE, address, index)
        doubles[index] = value


def copy(target, source, size):
    # type: (int, int, int) -> None
    if we_are_translated():
        _memmove(rffi.cast(rffi.VOIDP, target), rffi.cast(rffi.VOIDP, source), size)
    else:
        ctypes.memmove(target, source, size)


def fill(target, byte, size):
    # type: (int, int, int) -> None
    if we_are_translated():
        _memset(rffi.cast(rffi.VOIDP, target), rffi.cast(rffi.INT, byte), size)
    else:
        ctypes.memset(target, byte & 0xff, size)


def text_length(address):
    # type: (int) -> int
    if we_are_translated():
        return _strlen(rffi.cast(rffi.CCHARP, address))
    return len(ctypes.string_at(address))


@jit.dont_look_inside
def text_at(address, size, owner):
    # type: (int, int, Owner) -> str
    if not we_are_translated():
        return ctypes.string_at(address, size)
    text = rffi.charpsize2str(rffi.cast(rffi.CCHARP, address), size)
    keep(owner)
    return text


@jit.dont_look_inside
def copy_text(target, text, size):
    # type: (int, str, int) -> None
    """`size` may include a final zero."""
    count = min(size, len(text))
    if we_are_translated():
        copy(target, rffi.cast(lltype.Signed, address_of(text)), count)
        keepalive_until_here(text)
    else:
        ctypes.memmove(target, text, count)
    fill(target + count, 0, size - count)


class _Holder(object):
    def __init__(self, owner):
        # type: (Owner) -> None
        self.owner = owner


@jit.elidable
def _holder_of(w_string):
    # type: (W_String) -> _Holder
    return _Holder(owner_of_string(w_string))


def address_of_string(w_string):
    # type: (W_String) -> int
    """A trace that folds the address, or takes it out of a loop, must still refer to the string."""
    address = lent_texts.address_for_c(w_string)
    keep(_holder_of(w_string).owner if jit.isconstant(w_string) else owner_of_string(w_string))
    return address


def owner_of_string(w_string):
    # type: (W_String) -> Owner
    return cast_instance_to_gcref(w_string) if we_are_translated() else w_string


class _Source(object):
    """The block that small requests are cut from, and the owner of the last request."""

    def __init__(self):
        # type: () -> None
        self.shared = NO_OWNER
        self.free = self.end = 0
        self.latest = NO_OWNER


_source = _Source()


def allocate(size, alignment):
    # type: (int, int) -> Tuple[int, Owner]
    """Zeroed memory."""
    address = _allocate(size, alignment)
    owner, _source.latest = _source.latest, NO_OWNER
    return address, owner


@jit.dont_look_inside
def _allocate(size, alignment):
    # type: (int, int) -> int
    if size > MAX_SHARED_REQUEST or alignment > BLOCK_ALIGNMENT:
        return round_up(_new_block(size + max(alignment - BLOCK_ALIGNMENT, 0)), alignment)
    size = round_up(max(size, 1), BLOCK_ALIGNMENT)
    if _source.free + size > _source.end:
        _source.free = _new_block(SHARED_BLOCK_SIZE)
        _source.end = _source.free + SHARED_BLOCK_SIZE
        _source.shared = _source.latest
    _source.latest = _source.shared
    _source.free += size
    return _source.free - size


def _new_block(size):
    # type: (int) -> int
    if not we_are_translated():
        _source.latest = ctypes.create_string_buffer(size + BLOCK_ALIGNMENT)
        return round_up(intmask(ctypes.addressof(_source.latest)), BLOCK_ALIGNMENT)
    block = lltype.malloc(BLOCK, size, nonmovable=True)
    _source.latest = lltype.cast_opaque_ptr(llmemory.GCREF, block)
    start = rffi.cast(
        lltype.Signed, llmemory.cast_ptr_to_adr(block) + llmemory.itemoffsetof(BLOCK, 0))
    fill(start, 0, size)
    return start
