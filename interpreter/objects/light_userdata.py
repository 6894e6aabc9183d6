"""A C pointer as a value. There is one object for each address, so `is` compares them."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.rweakref import RWeakValueDictionary

from interpreter.objects.values import W_Root

RECENT_COUNT = 64
# Keeps identities apart from the serial numbers of tables and userdata.
IDENTITY_MARK = 1 << 62


class W_LightUserdata(W_Root):
    _immutable_fields_ = ["pointer"]
    pointer = 0

    def __init__(self, pointer):
        # type: (int) -> None
        self.pointer = pointer

    def type_name(self):
        # type: () -> str
        return "userdata"

    def identity(self):
        # type: () -> int
        return self.pointer ^ IDENTITY_MARK

    def address(self):
        # type: () -> int
        return self.pointer


_by_pointer = RWeakValueDictionary(int, W_LightUserdata)
_recent = [None] * RECENT_COUNT  # type: List[W_LightUserdata]


@jit.dont_look_inside
def wrap_pointer(pointer):
    # type: (int) -> W_LightUserdata
    place = (pointer ^ (pointer >> 6)) & (RECENT_COUNT - 1)
    w_pointer = _recent[place]
    if w_pointer is None or w_pointer.pointer != pointer:
        w_pointer = _by_pointer.get(pointer)
        if w_pointer is None:
            w_pointer = W_LightUserdata(pointer)
            _by_pointer.set(pointer, w_pointer)
        _recent[place] = w_pointer
    return w_pointer
