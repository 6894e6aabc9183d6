"""Strings. They are not interned in general, so compare them with `equals`.

Two strings that have been found equal get the same `kin`, a number that no other text has. So the
bytes of a pair are compared once, however long they are. Two that differ late get their hashes, and
so does a short one that keeps being compared.
"""
from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline
from rpython.rlib.rarithmetic import intmask, r_uint
from rpython.rlib.rstring import StringBuilder
from rpython.rlib.rweakref import RWeakValueDictionary
from rpython.rtyper.annlowlevel import llstr

from interpreter.memory.ledger import LARGE_REQUEST
from interpreter.objects.strings.long_texts import are_equal, begin_alike, hash_of, hash_of_prefix
from interpreter.objects.strings.string_buffers import text_of
from interpreter.objects.values import W_Root, decided

# From this length on, `s .. x` appends to a buffer instead of copying s.
MIN_BUFFERED_LENGTH = 256

# A constant up to this length is compared by its hash. Hashing a longer string would cost too much.
MAX_LENGTH_TO_HASH = 64
# Up to this length, a new string is compared without being made, which goes byte by byte.
MAX_LENGTH_UNMADE = 1024
NO_KIN = 0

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
    _attrs_ = ["cached_hash", "kin"]
    cached_hash = 0
    kin = NO_KIN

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

    def has_bytes(self):
        # type: () -> bool
        """For the collector, which may meet a string whose fields machine code has yet to fill."""
        raise NotImplementedError

    def hash_in_place(self):
        # type: () -> int
        """For the collector: it allocates and remembers nothing."""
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
        if jit.we_are_jitted():
            return self._equals_in_trace(w_other)
        if self is w_other:
            return True
        return self._may_equal(w_other) and (self.is_kin(w_other) or _compare(self, w_other) != 0)

    @try_inline
    def _may_equal(self, w_other):
        # type: (W_String) -> bool
        mine, theirs = self.cached_hash, w_other.cached_hash
        return (mine == 0) | (theirs == 0) | (mine == theirs)

    @try_inline
    def is_kin(self, w_other):
        # type: (W_String) -> bool
        return (self.kin == w_other.kin) & (self.kin != NO_KIN)

    @try_inline
    def join_kin(self, other_kin):
        # type: (int) -> int
        """Given that of an equal text. That of an interned string is negative; the newest wins."""
        kin = min(self.kin, other_kin)
        if kin == NO_KIN:
            kin = max(self.kin, other_kin)
        if kin == NO_KIN:
            kin = _kins.count = _kins.count + 1
        if self.kin != kin:
            self.kin = kin
        return kin

    def _equals_in_trace(self, w_other):
        # type: (W_String) -> bool
        """Each outcome has one path, since every further path would need a bridge."""
        if jit.isconstant(self) and jit.isconstant(w_other):
            return _compare(self, w_other) != 0
        if (jit.isvirtual(self) or jit.isvirtual(w_other)) and (
                (w_other if jit.isconstant(w_other) else self).length() <= MAX_LENGTH_UNMADE):
            return self.text() == w_other.text()
        if jit.isconstant(w_other) and w_other.length() <= MAX_LENGTH_TO_HASH:
            return self._equals_constant(interned_form(w_other))
        if jit.isconstant(self) and self.length() <= MAX_LENGTH_TO_HASH:
            return w_other._equals_constant(interned_form(self))
        return self._may_equal(w_other) and self.equals_same_hash(w_other)

    @try_inline
    def equals_same_hash(self, w_other):
        # type: (W_String) -> bool
        return _known_or_compared((self is w_other) | self.is_kin(w_other), self, w_other)

    def _equals_constant(self, w_interned):
        # type: (W_String) -> bool
        if jit.conditional_call_elidable(
                self.cached_hash, _hash_if_short, self) != _compute_hash(w_interned):
            return False
        return _known_or_compared(self.kin == _kin_of_interned(w_interned), self, w_interned)


@try_inline
def _known_or_compared(is_known, w_left, w_right):
    # type: (bool, W_String, W_String) -> bool
    return decided(jit.conditional_call_elidable(int(is_known), _compare, w_left, w_right) != 0)


class _Kins(object):
    def __init__(self):
        # type: () -> None
        self.count = 0


_kins = _Kins()


@jit.elidable
def _compare(w_left, w_right):
    # type: (W_String, W_String) -> int
    """1 if they are equal."""
    is_as_long = w_left.length() == w_right.length()
    if not is_as_long or not are_equal(w_left.text(), w_right.text()):
        if is_as_long and begin_alike(w_left.text(), w_right.text()):
            _compute_hash(w_left)
            _compute_hash(w_right)
        _note_difference(w_left)
        _note_difference(w_right)
        return 0
    kin = w_left.join_kin(w_right.kin)
    if w_right.kin != kin:
        w_right.kin = kin
    return 1


@try_inline
def _note_difference(w_string):
    # type: (W_String) -> None
    """Most strings are compared only once. A kin of its own marks the first time."""
    if w_string.cached_hash == 0 and w_string.length() <= MAX_LENGTH_TO_HASH:
        if w_string.kin == NO_KIN:
            w_string.join_kin(NO_KIN)
        else:
            _compute_hash(w_string)


@jit.elidable
def _hash_if_short(w_string):
    # type: (W_String) -> int
    return _compute_hash(w_string) if w_string.length() <= MAX_LENGTH_TO_HASH else -1


@jit.elidable
def interned_form(w_string):
    # type: (W_String) -> W_String
    return intern(w_string.text())


@jit.elidable
def _kin_of_interned(w_string):
    # type: (W_String) -> int
    return w_string.kin


@jit.elidable
def _compute_hash(w_string):
    # type: (W_String) -> int
    if w_string.cached_hash == 0:
        w_string.cached_hash = _mixed(hash_of(w_string.text()))
    return w_string.cached_hash


@try_inline
def _mixed(text_hash):
    # type: (int) -> int
    return intmask(r_uint(text_hash) * GOLDEN_RATIO >> 24) + 1


class W_FlatString(W_String):
    _immutable_fields_ = ["value"]

    def __init__(self, value):
        # type: (str) -> None
        self.cached_hash = 0
        self.kin = NO_KIN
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

    def has_bytes(self):
        # type: () -> bool
        return bool(llstr(self.value))  # RPython would take `is not None` for a constant

    def hash_in_place(self):
        # type: () -> int
        return _mixed(hash_of(self.value))


class W_BufferedString(W_String):
    """A long result of concatenation: a prefix of a buffer that later results may extend.

    The buffer is made by the second concatenation in a row, and dropped once the text is needed.
    """
    _immutable_fields_ = ["size"]

    def __init__(self, buffer, flat, size):
        # type: (StringBuilder, str, int) -> None
        self.cached_hash = 0
        self.kin = NO_KIN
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

    def has_bytes(self):
        # type: () -> bool
        return self.flat is not None or (
            self.buffer is not None and MIN_BUFFERED_LENGTH <= self.size <= self.buffer.getlength())

    def hash_in_place(self):
        # type: () -> int
        flat = self.flat
        return _mixed(hash_of_prefix(self.buffer, self.size) if flat is None else hash_of(flat))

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


def is_interned(w_string):
    # type: (W_String) -> bool
    return w_string.kin < 0 and _interned.get(w_string.text()) is w_string


def _hashed(text):
    # type: (str) -> W_FlatString
    w_string = W_FlatString(text)
    _compute_hash(w_string)
    _kins.count += 1
    w_string.kin = -_kins.count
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
