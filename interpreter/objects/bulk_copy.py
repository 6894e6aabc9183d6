"""Copies between lists with memcpy and one write barrier, which RPython offers only for slices."""
from typing import Any, List

from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.rlist import ll_arraycopy


def copy_prefix(source, target, count):
    # type: (List[Any], List[Any], int) -> None
    """For two different lists of one type."""
    target[:count] = source[:count]


def _ll_copy_prefix(source, target, count):
    # type: (Any, Any, int) -> None
    ll_arraycopy(source, target, 0, 0, count)


class _Translation(ExtRegistryEntry):
    _about_ = copy_prefix

    def compute_result_annotation(self, s_source, s_target, s_count):
        # type: (Any, Any, Any) -> None
        s_target.listdef.mutate()
        s_target.listdef.union(s_source.listdef)

    def specialize_call(self, hop):
        # type: (Any) -> Any
        arguments = hop.inputargs(*hop.args_r)
        hop.exception_cannot_occur()
        return hop.gendirectcall(_ll_copy_prefix, *arguments)
