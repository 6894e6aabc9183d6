"""What may stand in a field or a cell in place of a value.

A number that is overwritten moves into a box that its holder owns, so that the next store
allocates nothing. Such a box never leaves its holder: `read_slot` copies the number out.
"""
from typing import TYPE_CHECKING, List

from rpython.rlib import jit
from rpython.rlib.objectmodel import always_inline, try_inline

from interpreter.objects import watching
from interpreter.objects.numbers import W_Float, W_Int
from interpreter.objects.values import W_Marker, W_Root

if TYPE_CHECKING:
    from interpreter.objects.tables.shapes import Shape

# A binding that has been given more values than this is no longer a constant in traces.
MAX_REBINDINGS = 2


class W_Indirect(W_Root):
    _attrs_ = []  # type: List[str]


class W_IntBox(W_Indirect):
    def __init__(self, value):
        # type: (int) -> None
        self.value = value


class W_FloatBox(W_Indirect):
    def __init__(self, value):
        # type: (float) -> None
        self.value = value


class W_Gap(W_Indirect):
    """The slot of a key that the table lacks. See `tables/optional_fields.py`."""
    _attrs_ = []  # type: List[str]


AHEAD = W_Gap()  # no later slot has been filled
SKIPPED = W_Gap()
UNKNOWN = W_Marker()  # what a search gives that has stopped short


@try_inline
def unbox(w_stored):
    # type: (W_Root) -> W_Root
    if isinstance(w_stored, W_IntBox):
        return W_Int(w_stored.value)
    if isinstance(w_stored, W_FloatBox):
        return W_Float(w_stored.value)
    return w_stored


@try_inline
def read_slot(w_stored):
    # type: (W_Root) -> W_Root
    return unbox(content_of(w_stored)) if isinstance(w_stored, W_Indirect) else w_stored


@always_inline
def content_of(w_stored):
    # type: (W_Root) -> W_Root
    """A value, or a number's box."""
    if isinstance(w_stored, W_Indirect):
        if isinstance(w_stored, W_Binding):
            return w_stored.w_stored
        if isinstance(w_stored, W_Gap):
            return None
    return w_stored


@try_inline
def stored_in_box(w_old, w_new):
    # type: (W_Root, W_Root) -> bool
    """Writes w_new into the box w_old, if that is possible."""
    if isinstance(w_new, W_Int):
        if isinstance(w_old, W_IntBox):
            w_old.value = w_new.value
            return True
        if isinstance(w_old, W_FloatBox):
            w_old.value = float(w_new.value)
            return True
    elif isinstance(w_new, W_Float) and isinstance(w_old, W_FloatBox):
        w_old.value = w_new.value
        return True
    return False


@try_inline
def replacement(w_old, w_new):
    # type: (W_Root, W_Root) -> W_Root
    """What to store when `stored_in_box` has failed."""
    if isinstance(w_new, W_Int) and w_old is not None:
        return W_IntBox(w_new.value)
    if isinstance(w_new, W_Float) and w_old is not None:
        return W_FloatBox(w_new.value)
    return w_new


VARIES = W_Marker()
RETIRED = W_Marker()


class _NilPrefix(object):
    """The first `length` bindings of the namespace with this shape are nil, and do not vary."""

    def __init__(self):
        # type: () -> None
        self.shape = None  # type: Shape
        self.length = 0


# Spares `next` the removed keys of the namespace that it last had to search.
nil_prefix = _NilPrefix()


class W_Binding(W_Indirect):
    """A field of a namespace. Traces take `w_constant` for granted until it changes."""
    _immutable_fields_ = ["w_constant?"]

    def __init__(self, w_value):
        # type: (W_Root) -> None
        self.w_stored = w_value
        self.w_constant = w_value
        self.rebindings = 0
        self.watchers = None  # type: watching.Watchers

    def read(self):
        # type: () -> W_Root
        w_constant = self.w_constant
        if w_constant is VARIES:
            return unbox(self.w_stored)
        if jit.we_are_jitted():
            self._note_traced()
        return w_constant

    @jit.not_in_trace
    def _note_traced(self):
        # type: () -> None
        """What changes once set-up is over will change again, and each time would cost a trace."""
        self.rebindings = MAX_REBINDINGS

    def watch(self, validity):
        # type: (watching.Validity) -> None
        self._note_traced()
        self.watchers = watching.added(self.watchers, validity)

    def write(self, w_value):
        # type: (W_Root) -> None
        if self.w_constant is not VARIES:
            if w_value is not self.w_constant:
                self._rebind(w_value)
        elif not stored_in_box(self.w_stored, w_value):
            self.w_stored = replacement(self.w_stored, w_value)

    @jit.dont_look_inside
    def _rebind(self, w_value):
        # type: (W_Root) -> None
        if self.w_stored is None:
            nil_prefix.shape = None
        self.rebindings += 1
        self.w_stored = w_value
        self.w_constant = VARIES if self.rebindings > MAX_REBINDINGS else w_value
        watching.notify(self.watchers)

    def retire(self):
        # type: () -> None
        """Invalidates the traces that reach this binding without going through its table."""
        self.w_constant = RETIRED
        watching.notify(self.watchers)

    def is_retired(self):
        # type: () -> bool
        return self.w_constant is RETIRED
