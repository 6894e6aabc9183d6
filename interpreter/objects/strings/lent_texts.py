"""Gives C one address for equal strings, which is good while any of them is reachable.

A *loan* is the text of the first such string that C has asked for. It no longer moves. The table of
loans is raw memory, which the collector does not see. So when a cycle has not marked a loan's text,
the loan is *in doubt*, and a census of all live strings looks for one with its hash. The text is
then marked after all, or else freed.
"""
import ctypes
import gc
from typing import Any, Dict, Iterable, List

from rpython.rlib import jit, rgc
from rpython.rlib.objectmodel import dont_inline, specialize, try_inline, we_are_translated
from rpython.rlib.rarithmetic import intmask
from rpython.rtyper.annlowlevel import (
    cast_gcref_to_instance, cast_instance_to_gcref, hlstr, llhelper, llstr)
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi
from rpython.rtyper.lltypesystem.rstr import STR

from interpreter.memory.census import BEGIN, COUNT, FINISH, MARKED, PERMANENT, census
from interpreter.objects.strings.long_texts import are_equal
from interpreter.objects.strings.string import (
    NO_KIN, W_BufferedString, W_FlatString, W_String, w_empty)
from interpreter.objects.strings.text_search import address_of

Loan = Any  # For type comments: a pointer to a LOAN.

# `hash` is negated while it is in doubt, and FREE where there is no loan. `text` is an address.
LOAN = lltype.Struct(
    "loan", ("hash", lltype.Signed), ("kin", lltype.Signed), ("text", lltype.Signed))
LOANS = lltype.Array(LOAN, hints={"nolength": True})
FREE = 0
FREE_TAG = "\0"
BYTES_PER_LOAN = 24
BYTES_PER_TEXT = 32  # besides its characters
MIN_CAPACITY = 256
LENGTH_CLASSES = 1 << 14

_NO_LOANS = lltype.malloc(LOANS, 2, flavor="raw", immortal=True, zero=True)
# The lengths of the loans in doubt. They save hashing most other strings.
_doubted_lengths = lltype.malloc(
    rffi.CArray(lltype.Bool), LENGTH_CLASSES, flavor="raw", immortal=True, zero=True)
_w_buffered_sample = W_BufferedString(None, "", 0)
_untranslated_loans = {}  # type: Dict[str, str]


class _Table(object):
    """Open addressing with linear probing, at most half full.

    After the loans comes a byte for each, its *tag*. A server lends mostly new texts, and finds
    their places by the tags alone, which fit in the processor's cache where the loans do not.
    """

    def __init__(self):
        # type: () -> None
        self.loans = _NO_LOANS
        self.mask = 0
        self.count = 0


_table = _Table()


@try_inline
def _tags():
    # type: () -> Any
    start = rffi.cast(lltype.Signed, _table.loans)
    return rffi.cast(rffi.CCHARP, start + (_table.mask + 1) * BYTES_PER_LOAN)


@try_inline
def _tag_of(text_hash):
    # type: (int) -> str
    return chr(abs(text_hash) >> 32 & 0xff | 1)


@jit.elidable
def address_for_c(w_string):
    # type: (W_String) -> int
    """Its bytes end in a zero."""
    text = w_string.text()
    if not we_are_translated():
        text = _untranslated_loans.setdefault(text, text)
        return intmask(ctypes.cast(ctypes.c_char_p(text), ctypes.c_void_p).value)
    wanted = place = w_string.hash()
    while True:
        loan, tag = _table.loans[place & _table.mask], _tags()[place & _table.mask]
        if tag == _tag_of(wanted) and abs(loan.hash) == wanted and _is_for(loan, w_string, text):
            if loan.hash < 0:
                _renew(loan)
            return _characters_at(loan.text)
        if tag == FREE_TAG:
            return _characters_at(_lend(text, wanted, w_string.kin))
        place += 1


def address_of_own_text(text):
    # type: (str) -> int
    """For a text that is no Lua value. It is good while this very text is reachable."""
    return _characters_at(_fix(text))


def _fix(text):
    # type: (str) -> int
    """The address where it will stay. A young text is copied there, ahead of the collector."""
    is_permanent = rffi.cast(rffi.SIGNEDP, llstr(text))[0] & PERMANENT
    if not is_permanent or address_of(text)[len(text)] != "\0":  # forks share its page
        rgc.ll_write_final_null_char(llstr(text))
    return _address_of_object(rgc.move_out_of_nursery(text))


@try_inline
def _address_of_object(text):
    # type: (str) -> int
    return rffi.cast(lltype.Signed, llstr(text))


@try_inline
def _text_at(address):
    # type: (int) -> str
    return hlstr(rffi.cast(lltype.Ptr(STR), address))


@try_inline
def _characters_at(address):
    # type: (int) -> int
    return rffi.cast(lltype.Signed, address_of(_text_at(address)))


@try_inline
def _is_for(loan, w_string, text):
    # type: (Loan, W_String, str) -> bool
    if loan.text == _address_of_object(text) or (loan.kin == w_string.kin and loan.kin != NO_KIN):
        return True
    if not are_equal(_text_at(loan.text), text):
        return False
    loan.kin = w_string.join_kin(loan.kin)
    return True


# The table

@dont_inline
def _lend(text, text_hash, kin):
    # type: (str, int, int) -> int
    if 2 * _table.count >= _table.mask:
        if _table.mask == 0:
            _ask_for_censuses()
        _resize(max(2 * (_table.mask + 1), MIN_CAPACITY))
    address = _fix(text)
    _put(text_hash, kin, address)
    _table.count += 1
    return address


@try_inline
def _put(text_hash, kin, address):
    # type: (int, int, int) -> None
    tags, mask = _tags(), _table.mask
    place = abs(text_hash) & mask
    while tags[place] != FREE_TAG:
        place = (place + 1) & mask
    tags[place] = _tag_of(text_hash)
    loan = _table.loans[place]
    loan.hash, loan.kin, loan.text = text_hash, kin, address


def _resize(capacity):
    # type: (int) -> None
    old_loans, old_mask = _table.loans, _table.mask
    with_tags = capacity + capacity // BYTES_PER_LOAN + 1
    _table.loans = lltype.malloc(LOANS, with_tags, flavor="raw", zero=True, track_allocation=False)
    _table.mask = capacity - 1
    census.raw_bytes = with_tags * BYTES_PER_LOAN
    for place in range(old_mask + 1):
        loan = old_loans[place]
        if loan.hash != FREE:
            _put(loan.hash, loan.kin, loan.text)
    if old_mask != 0:
        lltype.free(old_loans, flavor="raw", track_allocation=False)


def _remove_doubted():
    # type: () -> None
    """Puts the others in again, from the start of a run on, so that no gap hides one."""
    loans, mask, start = _table.loans, _table.mask, 0
    while loans[start].hash != FREE:
        start += 1
    for place in range(start, start + mask + 1):
        loan = loans[place & mask]
        text_hash, loan.hash = loan.hash, FREE
        _tags()[place & mask] = FREE_TAG
        if text_hash > 0:
            _put(text_hash, loan.kin, loan.text)
        _table.count -= int(text_hash < 0)


def _shrink():
    # type: () -> None
    capacity = MIN_CAPACITY
    while capacity < 4 * _table.count:
        capacity *= 2
    if capacity <= _table.mask:
        try:
            _resize(capacity)
        except MemoryError:
            pass  # The large one serves as well.


# The census

def _ask_for_censuses():
    # type: () -> None
    census.flat_sample = rffi.cast(lltype.Signed, cast_instance_to_gcref(w_empty))
    census.buffered_sample = rffi.cast(lltype.Signed, cast_instance_to_gcref(_w_buffered_sample))
    census.begin = llhelper(BEGIN, _begin_census)
    census.count = llhelper(COUNT, _count_string)
    census.finish = llhelper(FINISH, _finish_census)


@try_inline
def _header_of_text(loan):
    # type: (Loan) -> Any
    return rffi.cast(rffi.SIGNEDP, loan.text)


def _begin_census(min_bytes):
    # type: (int) -> bool
    for length in range(LENGTH_CLASSES):
        _doubted_lengths[length] = False
    doubted_bytes = 0
    for place in range(_table.mask + 1):
        loan = _table.loans[place]
        if loan.hash != FREE and not _header_of_text(loan)[0] & (MARKED | PERMANENT):
            loan.hash = -loan.hash
            length = len(_text_at(loan.text))
            _doubted_lengths[length & (LENGTH_CLASSES - 1)] = True
            doubted_bytes += BYTES_PER_LOAN + BYTES_PER_TEXT + length
    if doubted_bytes > min_bytes:
        return True
    for place in range(_table.mask + 1):
        if _table.loans[place].hash < 0:
            _renew(_table.loans[place])
    return False


def _count_string(address):
    # type: (int) -> None
    w_string = cast_gcref_to_instance(W_String, rffi.cast(llmemory.GCREF, address))
    if w_string.cached_hash > 0:
        _renew_all_with(w_string.cached_hash)
    elif w_string.has_bytes() and _doubted_lengths[w_string.length() & (LENGTH_CLASSES - 1)]:
        _renew_all_with(w_string.hash_in_place())


def _finish_census():
    # type: () -> None
    for text_hash in _hashes_of_prebuilt_strings():
        _renew_all_with(text_hash)
    _remove_doubted()
    _shrink()


@specialize.memo()
def _hashes_of_prebuilt_strings():
    # type: () -> List[int]
    """They are on none of the collector's pages."""
    return sorted({item.hash() for item in gc.get_objects() if type(item) is W_FlatString})


def _renew_all_with(text_hash):
    # type: (int) -> None
    loans, mask = _table.loans, _table.mask
    place = text_hash & mask
    while loans[place].hash != FREE:
        if loans[place].hash == -text_hash:
            _renew(loans[place])
        place = (place + 1) & mask


def _renew(loan):
    # type: (Loan) -> None
    loan.hash = -loan.hash
    _header_of_text(loan)[0] |= MARKED


def take_untranslated_census(live_objects):
    # type: (Iterable[Any]) -> None
    if _untranslated_loans:
        live_texts = {item.text() for item in live_objects if isinstance(item, W_String)}
        for text in set(_untranslated_loans) - live_texts:
            del _untranslated_loans[text]
