"""Strings. They are not interned in general, so compare them with `equals`."""
from rpython.rlib import jit
from rpython.rlib.objectmodel import compute_hash, try_inline
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rlib.rstring import StringBuilder
from rpython.rlib.rweakref import RWeakValueDictionary

from interpreter.memory.ledger import LARGE_REQUEST
from interpreter.objects.strings.string_buffers import text_of
from interpreter.objects.values import W_Root

# From this length on, `s .. x` appends to a buffer instead of copying s.
MIN_BUFFERED_LENGTH = 256

GOLDEN_RATIO = r_uint(0x9E3779B97F4A7C15)


def joined(left, right):
    # type: (str, str) -> str
    if jit.we_are_jitted() and len(left) + len(right) >= LARGE_REQUEST:
        return _joined_by_call(left, right)
    return left + right


@jit.dont_look_inside
def _joined_by_call(left, right):
    # type: (str, str) -> str
    return left + right


class W_String(W_Root):
    _attrs_ = ["cached_hash"]
    cached_hash = 0

    def type_name(self):
        # type: () -> str
        return "string"

    def text(self):
        # type: () -> str
        raise NotImplementedError

    def length(self):
        # type: () -> int
        raise NotImplementedError

    def followed_by(self, suffix):
        # type: (str) -> W_String
        raise NotImplementedError

    @try_inline
    def hash(self):
        # type: () -> int
        """Positive, and well mixed in its low bits."""
        if jit.isconstant(self):
            return _compute_hash(self)
        return jit.conditional_call_elidable(self.cached_hash, _compute_hash, self)

    @try_inline
    def equals(self, w_other):
        # type: (W_String) -> bool
        if self is w_other:
            return True
        mine = self._hash_if_known()
        theirs = w_other._hash_if_known()
        if (mine != 0) & (theirs != 0) & (mine != theirs):
            return False
        return self.text() == w_other.text()

    @try_inline
    def _hash_if_known(self):
        # type: () -> int
        return _compute_hash(self) if jit.isconstant(self) else self.cached_hash


@jit.elidable
def _compute_hash(w_string):
    # type: (W_String) -> int
    if w_string.cached_hash == 0:
        mixed = r_uint(compute_hash(w_string.text())) * GOLDEN_RATIO
        w_string.cached_hash = intmask(mixed >> 24) + 1
    return w_string.cached_hash


class W_FlatString(W_String):
    _immutable_fields_ = ["value"]

    def __init__(self, value):
        # type: (str) -> None
        self.cached_hash = 0
        self.value = value

    def text(self):
        # type: () -> str
        return self.value

    def length(self):
        # type: () -> int
        return len(self.value)

    def followed_by(self, suffix):
        # type: (str) -> W_String
        if len(self.value) < MIN_BUFFERED_LENGTH:
            return W_FlatString(joined(self.value, suffix))
        return W_BufferedString(None, joined(self.value, suffix), len(self.value) + len(suffix))


class W_BufferedString(W_String):
    """A long result of concatenation: a prefix of a buffer that later results may extend.

    The buffer is made by the second concatenation in a row, and dropped once the text is needed.
    """
    _immutable_fields_ = ["size"]

    def __init__(self, buffer, flat, size):
        # type: (StringBuilder, str, int) -> None
        self.cached_hash = 0
        self.buffer = buffer
        self.flat = flat
        self.size = size

    @jit.elidable
    def text(self):
        # type: () -> str
        if self.flat is None:
            size = self.size
            assert size >= 0
            self.flat = text_of(self.buffer)[:size]
            self.buffer = None
        return self.flat

    def length(self):
        # type: () -> int
        return self.size

    def followed_by(self, suffix):
        # type: (str) -> W_String
        return W_BufferedString(self._extend(suffix), None, self.size + len(suffix))

    @jit.dont_look_inside
    def _extend(self, suffix):
        # type: (str) -> StringBuilder
        buffer = self.buffer
        if buffer is None or buffer.getlength() != self.size:
            buffer = StringBuilder(self.size + len(suffix))
            buffer.append(self.text())
        buffer.append(suffix)
        return buffer


# Shared by all runtimes: it only saves comparisons, and keeps nothing alive.
_interned = RWeakValueDictionary(str, W_FlatString)


@jit.dont_look_inside
def intern(text):
    # type: (str) -> W_String
    """The one string object for a name or a constant, so that most comparisons end at `is`."""
    if len(text) == 1:
        return wrap_char(text[0])
    w_string = _interned.get(text)
    if w_string is None:
        w_string = _hashed(text)
        _interned.set(text, w_string)
    return w_string


def _hashed(text):
    # type: (str) -> W_FlatString
    w_string = W_FlatString(text)
    _compute_hash(w_string)
    return w_string


class _Characters(object):
    _immutable_fields_ = ["strings[*]"]

    def __init__(self):
        # type: () -> None
        self.strings = [_hashed(chr(code)) for code in range(256)]


_characters = _Characters()
w_empty = intern("")


def wrap_char(character):
    # type: (str) -> W_String
    return _characters.strings[ord(character[0])]


def wrap_string(text):
    # type: (str) -> W_String
    return W_FlatString(text)
