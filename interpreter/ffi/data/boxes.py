"""The address of cdata itself, as `lua_topointer` and `%p` give it.

LuaJIT has every value in memory, so C code reads a pointer or a number through that address. Here
such a value gets its memory, a *box*, when it is first asked for.
"""
from rpython.rlib import jit
from rpython.rlib.rweakref import RWeakKeyDictionary

from interpreter.ffi.data import raw
from interpreter.ffi.data.values import W_Integral, W_Located, W_Pointer, W_Real, W_Typed
from interpreter.ffi.types.model import WORD, Function, Pointer
from interpreter.ffi.types.primitives import VOID_POINTER

_boxes = RWeakKeyDictionary(W_Typed, W_Pointer)


@jit.dont_look_inside
def address_of(w_cdata):
    # type: (W_Typed) -> int
    """It is good for as long as the cdata lives."""
    plain = w_cdata.ctype.plain
    if isinstance(w_cdata, W_Located) and not (
            isinstance(plain, Pointer) or isinstance(plain, Function)):
        return w_cdata.start()
    w_box = _boxes.get(w_cdata)
    if w_box is None:
        w_box = _new_box(w_cdata)
        _boxes.set(w_cdata, w_box)
    return w_box.word


def _new_box(w_cdata):
    # type: (W_Typed) -> W_Pointer
    address, block = raw.allocate(WORD, WORD)
    if isinstance(w_cdata, W_Located):
        raw.store_word(WORD, address, 0, w_cdata.start())
    elif isinstance(w_cdata, W_Integral):
        raw.store_word(w_cdata.ctype.size(), address, 0, w_cdata.word)
    elif isinstance(w_cdata, W_Real):
        raw.store_real(w_cdata.ctype.size(), address, 0, w_cdata.value)
    return W_Pointer(VOID_POINTER, address, block)
