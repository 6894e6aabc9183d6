"""The file userdata. Its block is a `FILE**` that is NULL once closed, as C modules expect."""
import weakref
from typing import Any

from rpython.rlib import rgc
from rpython.rlib.rshrinklist import AbstractShrinkList
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.memory import heap
from interpreter.objects.functions import W_Userdata
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream

BLOCK = lltype.Struct("file_block", ("stream", libc.STREAM))

# How a stream is closed.
REGULAR = 0
PIPE = 1
STANDARD = 2  # never
FOREIGN = 3   # see foreign_files.py


def new_block(stream):
    # type: (Stream) -> Any
    block = lltype.malloc(BLOCK, flavor="raw", track_allocation=False)
    block.stream = stream
    return block


class W_File(W_Userdata):
    _immutable_fields_ = ["block", "kind"]

    def __init__(self, block, kind, w_metatable, w_environment):
        # type: (Any, int, W_Table, W_Table) -> None
        W_Userdata.__init__(self, w_metatable, w_environment)
        self.kind = kind
        self.block = block

    def stream(self):
        # type: () -> Stream
        return self.block.stream

    def address_for_c(self):
        # type: () -> int
        return rffi.cast(lltype.Signed, self.block.stream)

    def close(self):
        # type: () -> bool
        """False for a failure, with errno set. A closed or standard file is left as it is."""
        stream = self.block.stream
        if not stream or self.kind == STANDARD:
            return True
        self.block.stream = libc.NO_STREAM
        if self.kind == PIPE:
            return libc.pclose(stream) != -1
        return libc.fclose(stream) == 0

    @rgc.must_be_light_finalizer
    def __del__(self):
        # type: () -> None
        if self.block and self.kind != FOREIGN:
            self.close()
            lltype.free(self.block, flavor="raw", track_allocation=False)


class OpenFiles(AbstractShrinkList):
    """The files of one runtime, held weakly, so that closing the runtime can close them."""

    def add(self, w_file):
        # type: (W_File) -> None
        self.append(weakref.ref(w_file))
        # The collector cannot see the stream's buffer.
        rgc.add_memory_pressure(libc.BUFSIZ)
        heap.note_mortal()

    def must_keep(self, reference):
        # type: (weakref.ReferenceType[W_File]) -> bool
        w_file = reference()
        return w_file is not None and bool(w_file.stream())

    def close_all(self):
        # type: () -> None
        """Newest first, since the reference finalizes in that order."""
        for reference in reversed(self.items()):
            w_file = reference()
            if w_file is not None:
                w_file.close()
