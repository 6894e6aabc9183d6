"""What a weak table stores in place of an object.

As in Lua 5.1, an object that awaits its finalizer is gone as a value but not yet as a key.
"""
import weakref

from rpython.rlib import jit

from interpreter.memory import heap
from interpreter.objects.light_userdata import W_LightUserdata
from interpreter.objects.numbers import W_Number
from interpreter.objects.tables.hash_part import is_object_key
from interpreter.objects.values import W_Boolean, W_Root


class W_WeakReference(W_Root):
    _immutable_fields_ = ["reference"]

    def __init__(self, w_target):
        # type: (W_Root) -> None
        assert w_target is not None
        self.reference = weakref.ref(w_target)
        heap.make_holdable(self.reference)


class W_MortalReference(W_WeakReference):
    """To a value that has not been finalized."""


def _is_collectable(w_value):
    # type: (W_Root) -> bool
    if not is_object_key(w_value) or isinstance(w_value, W_Number):
        return False
    return not isinstance(w_value, W_Boolean) and not isinstance(w_value, W_LightUserdata)


@jit.dont_look_inside
def to_key(w_key):
    # type: (W_Root) -> W_Root
    return W_WeakReference(w_key) if _is_collectable(w_key) else w_key


@jit.dont_look_inside
def to_value(w_value):
    # type: (W_Root) -> W_Root
    if not _is_collectable(w_value):
        return w_value
    return W_WeakReference(w_value) if w_value.is_finalized() else W_MortalReference(w_value)


@jit.dont_look_inside
def target(w_stored):
    # type: (W_Root) -> W_Root
    """None if it has died."""
    if not isinstance(w_stored, W_WeakReference):
        return w_stored
    w_target = w_stored.reference()
    if w_target is not None and isinstance(w_stored, W_MortalReference):
        return None if w_target.is_finalized() else w_target
    return w_target
