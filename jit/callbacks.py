"""Lets code that is part of RPython's JIT call ordinary code.

RPython has fixed the types of ordinary code by the time that it reads the JIT's, and a direct call
that widened one would fail at the end of a long build. A low-level pointer carries no types.
"""
from typing import Any, Callable, List

from rpython.rlib.objectmodel import we_are_translated
from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.annlowlevel import hlstr, llhelper, llstr
from rpython.rtyper.lltypesystem import llmemory, lltype, rstr

Reference = Any  # For type comments: a pointer to any object of the collector, or null.
REFERENCE = llmemory.GCREF
_LOW_LEVEL = {int: lltype.Signed, bool: lltype.Bool, float: lltype.Float, None: lltype.Void,
              str: lltype.Ptr(rstr.STR)}

_connectors = []  # type: Any  # a list, until `connect_all` has taken them


def callback(parameters, result=None):
    # type: (List[Any], Any) -> Callable[[Any], Any]
    """The types are int, bool, float, str or REFERENCE."""
    pointer_type = lltype.Ptr(lltype.FuncType(
        [_LOW_LEVEL.get(kind, kind) for kind in parameters],
        _LOW_LEVEL.get(result, result)))
    slot = lltype.malloc(
        lltype.Struct("callback", ("function", pointer_type)), flavor="raw", immortal=True,
        zero=True)
    texts = unrolling_iterable([(i, kind is str) for i, kind in enumerate(parameters)])
    gives_text = result is str

    def declare(function):
        # type: (Any) -> Any
        def receive(*low_level):
            # type: (*Any) -> Any
            arguments = ()  # type: Any
            for i, is_text in texts:
                arguments += (_text(low_level[i]) if is_text else low_level[i],)
            value = function(*arguments)
            return llstr(value) if gives_text else value

        def send(*arguments):
            # type: (*Any) -> Any
            low_level = ()  # type: Any
            for i, is_text in texts:
                low_level += (llstr(arguments[i]) if is_text else arguments[i],)
            value = slot.function(*low_level)
            return _text(value) if gives_text else value

        def connect():
            # type: () -> None
            slot.function = llhelper(pointer_type, receive)

        assert _connectors is not None, "installing.py must import " + function.__module__
        _connectors.append(connect)
        return send
    return declare


def connect_all():
    # type: () -> Callable[[], None]
    """For after every declaration. Its result must be called before any Lua code runs."""
    global _connectors
    connectors, _connectors = unrolling_iterable(_connectors), None

    def connect():
        # type: () -> None
        if we_are_translated():
            for connector in connectors:
                connector()

    return connect


def _text(low_level):
    # type: (Any) -> str
    text = hlstr(low_level)
    assert text is not None
    return text
