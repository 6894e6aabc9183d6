"""Copies the items of lists."""
from typing import Any, List

from rpython.rlib.objectmodel import specialize
from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.lltypesystem import lltype
from rpython.rtyper.rlist import ll_arraycopy


@specialize.call_location()
def move_within(items, start, count, offset):
    # type: (List[Any], int, int, int) -> None
    assert start >= 0 and offset >= 0
    if start < offset:
        for i in range(count - 1, -1, -1):
            assert i >= 0
            items[offset + i] = items[start + i]
    else:
        for i in range(count):
            items[offset + i] = items[start + i]


def resized(items, size, capacity):
    # type: (List[Any], int, int) -> List[Any]
    """A copy of the first `size` items. The rest is None, or unspecified in a list of numbers.

    Translated, it takes a memcpy and one write barrier, and leaves the pages of the rest alone.
    """
    return items[:size] + [None] * (capacity - size)


def _ll_resized(list_type, items, size, capacity):
    # type: (Any, Any, int, int) -> Any
    copy = list_type.ll_newlist(capacity)
    ll_arraycopy(items, copy, 0, 0, size)
    return copy


class _Translation(ExtRegistryEntry):
    _about_ = resized

    def compute_result_annotation(self, s_items, s_size, s_capacity):
        # type: (Any, Any, Any) -> Any
        return s_items

    def specialize_call(self, hop):
        # type: (Any) -> Any
        list_type = hop.inputconst(lltype.Void, hop.r_result.LIST)
        hop.exception_is_here()
        return hop.gendirectcall(_ll_resized, list_type, *hop.inputargs(*hop.args_r))


def copy_into(source, start, target, offset, count):
    # type: (List[Any], int, List[Any], int, int) -> None
    """Into another list. Translated, it takes a memcpy and one write barrier."""
    target[offset:offset + count] = source[start:start + count]


class _CopyTranslation(ExtRegistryEntry):
    _about_ = copy_into

    def compute_result_annotation(self, s_source, s_start, s_target, s_offset, s_count):
        # type: (Any, Any, Any, Any, Any) -> None
        pass

    def specialize_call(self, hop):
        # type: (Any) -> Any
        hop.exception_cannot_occur()
        source, start, target, offset, count = hop.inputargs(*hop.args_r)
        return hop.gendirectcall(ll_arraycopy, source, target, start, offset, count)
