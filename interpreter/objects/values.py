"""The root of all Lua values, booleans, and lists of results.

nil is None, so that new arrays and frames need no filling. Never call a method on a value that
may be nil.
"""
from typing import List

from rpython.rlib import jit
from rpython.rlib.debug import make_sure_not_resized
from rpython.rlib.objectmodel import always_inline, compute_identity_hash, try_inline

from interpreter.memory.ledger import LARGE_ARRAY
from interpreter.objects.bulk_copy import copy_into


class W_Root(object):
    _attrs_ = []  # type: List[str]

    def type_name(self):
        # type: () -> str
        raise NotImplementedError

    def identity(self):
        # type: () -> int
        """A number that stays with the object, and is its hash as a key."""
        return compute_identity_hash(self)

    def address(self):
        # type: () -> int
        """What `tostring` shows."""
        return self.identity()

    def is_finalized(self):
        # type: () -> bool
        """Whether the object has been found dead, so that its finalizer has run or will."""
        return False

    def mark_finalized(self):
        # type: () -> None
        pass


class _Serials(object):
    def __init__(self):
        # type: () -> None
        self.last = 2  # the booleans come first


_serials = _Serials()


def next_serial():
    # type: () -> int
    _serials.last += 1
    return _serials.last


class W_Boolean(W_Root):
    """There are just two, so compare them with `is`."""
    _attrs_ = []  # type: List[str]

    def type_name(self):
        # type: () -> str
        return "boolean"

    def identity(self):
        # type: () -> int
        return 1 if self is w_true else 2


w_true = W_Boolean()
w_false = W_Boolean()


class W_Marker(W_Root):
    """A placeholder inside the VM, which no program ever sees."""
    _attrs_ = []  # type: List[str]


@try_inline
def wrap_bool(flag):
    # type: (bool) -> W_Root
    return w_true if flag else w_false


@always_inline
def decided(flag):
    # type: (bool) -> bool
    """Branches where a comparison is made. A trace would otherwise keep its result in a register,
    for the guards that follow."""
    return True if flag else False


@try_inline
def is_true(w_value):
    # type: (W_Root) -> bool
    return w_value is not None and decided(w_value is not w_false)


def type_name(w_value):
    # type: (W_Root) -> str
    return "nil" if w_value is None else w_value.type_name()


class W_Values(W_Root):
    """Any number of results but one. A single result stands for itself, and costs nothing."""
    _immutable_fields_ = ["items[*]"]

    def __init__(self, items):
        # type: (List[W_Root]) -> None
        self.items = make_sure_not_resized(items)


NO_VALUES = W_Values([])

# Compiled code copies a list of up to this many values one by one, so that it is never allocated.
MAX_UNROLLED_VALUES = 12


@try_inline
def new_values(count):
    # type: (int) -> List[W_Root]
    """A list of nils, for a count that has no bound."""
    if jit.we_are_jitted() and count >= LARGE_ARRAY:
        return _new_values_by_call(count)
    return [None] * count


@jit.dont_look_inside
def _new_values_by_call(count):
    # type: (int) -> List[W_Root]
    return [None] * count


def pack(items):
    # type: (List[W_Root]) -> W_Root
    """Results from a fixed-size list, which must not change afterwards."""
    return items[0] if len(items) == 1 else W_Values(items)


def unpack(w_results):
    # type: (W_Root) -> List[W_Root]
    """The results as a list, which the caller must not change."""
    return w_results.items if isinstance(w_results, W_Values) else [w_results]


@try_inline
def first(w_results):
    # type: (W_Root) -> W_Root
    if isinstance(w_results, W_Values):
        return w_results.items[0] if len(w_results.items) > 0 else None
    return w_results


def is_short_constant(count):
    # type: (int) -> bool
    return jit.isconstant(count) and count <= MAX_UNROLLED_VALUES


@try_inline
def known_count(count):
    # type: (int) -> int
    """The same number, as a constant in a trace when it is small."""
    if jit.we_are_jitted() and count <= MAX_UNROLLED_VALUES:
        return jit.promote(count)
    return count


@try_inline
def known_length(items):
    # type: (List[W_Root]) -> int
    return known_count(len(items))


@jit.look_inside_iff(lambda source, start, target, offset, count: is_short_constant(count))
def copy_values(source, start, target, offset, count):
    # type: (List[W_Root], int, List[W_Root], int, int) -> None
    assert start >= 0 and offset >= 0
    if not jit.we_are_jitted() and count > MAX_UNROLLED_VALUES:
        copy_into(source, start, target, offset, count)
        return
    for i in range(count):
        target[offset + i] = source[start + i]


def values_from(items, start):
    # type: (List[W_Root], int) -> List[W_Root]
    """items[start:], in a form that the JIT can keep from being allocated."""
    count = known_length(items) - start
    if count <= 0:
        return NO_VALUES.items
    rest = new_values(count)
    copy_values(items, start, rest, 0, count)
    return rest


def prepend(w_first, items):
    # type: (W_Root, List[W_Root]) -> List[W_Root]
    count = known_length(items)
    joined = new_values(count + 1)
    joined[0] = w_first
    copy_values(items, 0, joined, 1, count)
    return joined
