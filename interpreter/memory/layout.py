"""How objects lie in memory, for the collector and for C. Only in a translated build."""
from typing import Any

from rpython.annotator.model import SomeInteger
from rpython.rlib.objectmodel import instantiate, keepalive_until_here, specialize, try_inline
from rpython.rlib.rgc import cast_instance_to_gcref
from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.lltypesystem import llmemory, lltype
from rpython.rtyper.rclass import getinstancerepr

TYPE_MASK = (1 << 32) - 1


def offset_of(owner, name):
    # type: (Any, str) -> int
    raise NotImplementedError("objects have no layout before they are translated")


class _OffsetEntry(ExtRegistryEntry):
    _about_ = offset_of

    def compute_result_annotation(self, s_owner, s_name):
        # type: (Any, Any) -> Any
        return SomeInteger()

    def specialize_call(self, hop):
        # type: (Any) -> Any
        owner, name = [s_argument.const for s_argument in hop.args_s]
        bookkeeper = hop.rtyper.annotator.bookkeeper
        representation = getinstancerepr(hop.rtyper, bookkeeper.getuniqueclassdef(owner))
        hop.rtyper.call_all_setups()
        structure = representation.object_type
        while name not in structure._flds:
            structure = structure.super
        hop.exception_cannot_occur()
        return hop.inputconst(lltype.Signed, llmemory.offsetof(structure, name))


@try_inline
@specialize.argtype(0)
def header_of(instance):
    # type: (Any) -> int
    header = llmemory.cast_ptr_to_adr(cast_instance_to_gcref(instance)).signed[0]
    keepalive_until_here(instance)
    return header


@specialize.arg(0)
def type_of(cls):
    # type: (Any) -> int
    """The collector's number for the class, which is in the header of each instance."""
    return header_of(instantiate(cls)) & TYPE_MASK
