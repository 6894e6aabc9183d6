"""Reads a StringBuilder, which is its current piece and a chain of the earlier ones."""
from typing import Any

from rpython.annotator.model import SomeChar, SomeString
from rpython.rlib.rstring import StringBuilder
from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.lltypesystem.rbuilder import ll_build, ll_getlength


def text_of(buffer):
    # type: (StringBuilder) -> str
    """The buffer stays whole meanwhile, for the collector to read and in case of a MemoryError.

    RPython's `build` lets go of the earlier pieces before it allocates the result."""
    return buffer.build()


def _ll_text_of(buffer):
    # type: (Any) -> Any
    if not buffer.extra_pieces:
        return ll_build(buffer)
    length = ll_getlength(buffer)
    text = buffer.mallocfn(length)
    start = length - buffer.current_pos
    buffer.copy_string_contents(buffer.current_buf, text, 0, start, buffer.current_pos)
    piece = buffer.extra_pieces
    while piece:
        start -= len(piece.buf.chars)
        buffer.copy_string_contents(piece.buf, text, 0, start, len(piece.buf.chars))
        piece = piece.prev_piece
    buffer.extra_pieces, buffer.current_buf = piece, text
    buffer.current_pos = buffer.current_end = buffer.total_size = length
    return text


def character_at(buffer, index):
    # type: (StringBuilder, int) -> str
    """It allocates nothing."""
    return buffer.build()[index]


def _ll_character_at(buffer, index):
    # type: (Any, int) -> Any
    text, piece = buffer.current_buf, buffer.extra_pieces
    index -= buffer.total_size - buffer.current_end
    while index < 0:
        text, piece = piece.buf, piece.prev_piece
        index += len(text.chars)
    return text.chars[index]


class _Translation(ExtRegistryEntry):
    _about_ = text_of, character_at

    def compute_result_annotation(self, *s_arguments):
        # type: (*Any) -> Any
        return SomeString() if self.instance is text_of else SomeChar()

    def specialize_call(self, hop):
        # type: (Any) -> Any
        hop.exception_is_here()
        return hop.gendirectcall(_ll_text_of if self.instance is text_of else _ll_character_at,
                                 *hop.inputargs(*hop.args_r))
