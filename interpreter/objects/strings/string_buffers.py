"""Takes the text of a StringBuilder that must outlive a MemoryError.

RPython's `build` lets go of the earlier pieces before it allocates the result.
"""
from typing import Any

from rpython.annotator.model import SomeString
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.lltypesystem.rbuilder import ll_build


def text_of(buffer):
    # type: (StringBuilder) -> str
    return buffer.build()


def _ll_text_of(buffer):
    # type: (Any) -> Any
    pieces = buffer.extra_pieces
    try:
        return ll_build(buffer)
    except MemoryError:
        buffer.extra_pieces = pieces
        raise


class _Translation(ExtRegistryEntry):
    _about_ = text_of

    def compute_result_annotation(self, s_buffer):
        # type: (Any) -> Any
        return SomeString()

    def specialize_call(self, hop):
        # type: (Any) -> Any
        hop.exception_is_here()
        return hop.gendirectcall(_ll_text_of, *hop.inputargs(*hop.args_r))
