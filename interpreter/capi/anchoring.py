"""C keeps a pointer to a string good by making the string a key of a table.

Strings are not interned, so the table may have an equal key already. That key then holds on to the
string. From then on every equal string gives C the same pointer, or the key would gather them all.
"""
from typing import List

from rpython.rlib.objectmodel import dont_inline, try_inline
from rpython.rlib.rweakref import RWeakKeyDictionary, RWeakValueDictionary

from interpreter.memory.lent_texts import note_lent
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import traversal
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root

# A key counts as pointed to if it is among this many strings whose pointers C has taken last.
RECENT = 8
# Remembering a string keeps it alive, so a longer one counts in any case.
MAX_SHORT_LENGTH = 4096


class _Held(object):
    def __init__(self):
        # type: () -> None
        self.strings = []  # type: List[W_String]


class _Anchors(object):
    def __init__(self):
        # type: () -> None
        self.recent = [None] * RECENT  # type: List[W_String]
        self.next_place = 0
        self.longest = -1
        self.by_text = RWeakValueDictionary(str, W_String)
        self.held_by = RWeakKeyDictionary(W_String, _Held)


_anchors = _Anchors()


@try_inline
def text_for_pointer(w_string):
    # type: (W_String) -> str
    """It lives at least as long as `w_string`."""
    text = w_string.text()
    if len(text) <= MAX_SHORT_LENGTH:
        place = _anchors.next_place & (RECENT - 1)
        _anchors.recent[place] = w_string
        _anchors.next_place = place + 1
    return text if len(text) > _anchors.longest else _shared_text(w_string)


@dont_inline
def _shared_text(w_string):
    # type: (W_String) -> str
    w_anchored = _anchors.by_text.get(w_string.text())
    if w_anchored is None:
        return w_string.text()
    _hold(w_string, w_anchored)
    return w_anchored.text()


def _hold(w_holder, w_string):
    # type: (W_String, W_String) -> None
    if w_holder is not w_string:
        note_lent(w_holder.text())
        held = _anchors.held_by.get(w_holder)
        if held is None:
            held = _Held()
            _anchors.held_by.set(w_holder, held)
        if w_string not in held.strings:
            held.strings.append(w_string)


@try_inline
def before_store(w_table, w_key):
    # type: (W_Root, W_Root) -> None
    if isinstance(w_key, W_String) and isinstance(w_table, W_Table) and (
            w_key in _anchors.recent or w_key.length() > MAX_SHORT_LENGTH):
        _pass_to_equal_key(w_table, w_key)


@dont_inline
def _pass_to_equal_key(w_table, w_key):
    # type: (W_Table, W_String) -> None
    if w_table.get(w_key) is None:
        return
    w_stored = traversal.pair_at(w_table, traversal.position_after(w_table, w_key) - 1)[0]
    if w_stored is w_key or not isinstance(w_stored, W_String):
        return
    held = _anchors.held_by.get(w_key)
    w_pointed_to = w_key if held is None else held.strings[0]
    _hold(w_stored, w_pointed_to)
    if _anchors.by_text.get(w_key.text()) is None:
        _anchors.by_text.set(w_key.text(), w_pointed_to)
        _anchors.longest = max(_anchors.longest, w_key.length())
