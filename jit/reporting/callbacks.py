"""Lets the JIT's hooks call ordinary code.

RPython has fixed the types of ordinary code by the time that it reads the hooks, and a direct call
that widened one would fail at the end of a long build. A low-level pointer carries no types.
"""
from typing import Any, Callable, List

from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.annlowlevel import hlstr, llhelper, llstr
from rpython.rtyper.lltypesystem import llmemory, lltype, rstr

Reference = Any  # For type comments: a pointer to any object of the collector, or null.
REFERENCE = llmemory.GCREF
_LOW_LEVEL = {int: lltype.Signed, float: lltype.Float, str: lltype.Ptr(rstr.STR), None: lltype.Void}

connectors = []  # type: List[Callable[[], None]]  # each must run before the JIT does


def callback(parameters, result=None):
    # type: (List[Any], Any) -> Callable[[Any], Any]
    """Parameters are int, float, str or REFERENCE, and a result is str. Only hooks may call it."""
    pointer_type = lltype.Ptr(lltype.FuncType(
        [_LOW_LEVEL.get(kind, kind) for kind in parameters], _LOW_LEVEL[result]))
    slot = lltype.malloc(
        lltype.Struct("callback", ("function", pointer_type)), flavor="raw", immortal=True,
        zero=True)
    texts = unrolling_iterable([(i, kind is str) for i, kind in enumerate(parameters)])
    has_result = result is not None

    def declare(function):
        # type: (Any) -> Any
        def receive(*low_level):
            # type: (*Any) -> Any
            arguments = ()  # type: Any
            for i, is_text in texts:
                arguments += (_text(low_level[i]) if is_text else low_level[i],)
            value = function(*arguments)
            return llstr(value) if has_result else None

        def send(*arguments):
            # type: (*Any) -> Any
            low_level = ()  # type: Any
            for i, is_text in texts:
                low_level += (llstr(arguments[i]) if is_text else arguments[i],)
            value = slot.function(*low_level)
            if not has_result:
                return None
            text = hlstr(value)
            assert text is not None
            return text

        def connect():
            # type: () -> None
            slot.function = llhelper(pointer_type, receive)

        connectors.append(connect)
        return send
    return declare


def _text(low_level):
    # type: (Any) -> str
    text = hlstr(low_level)
    assert text is not None
    return text
