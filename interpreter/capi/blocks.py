"""Userdata with a block of memory for C. The collector owns the block, but never moves it."""
from rpython.rtyper.lltypesystem import llmemory, lltype, rffi

from interpreter.objects.functions import W_Userdata
from interpreter.objects.strings.string import intern
from interpreter.objects.tables.table import W_Table
from interpreter.stdlib.files.files import W_File
from interpreter.stdlib.files.foreign_files import W_ForeignFile, W_PossibleFile
from interpreter.vm.runtime import Runtime

# Its bytes follow a header of two words, so they are aligned as those of malloc are.
BLOCK = lltype.GcArray(lltype.Char)
NO_BYTES = lltype.nullptr(BLOCK)
POINTER_SIZE = 8
FILE_HANDLE = intern("FILE*")


class W_Block(W_PossibleFile):
    def __init__(self, size, w_environment):
        # type: (int, W_Table) -> None
        W_Userdata.__init__(self, None, w_environment)
        if size < 0:
            raise MemoryError
        self.bytes = lltype.malloc(BLOCK, size, nonmovable=True)
        self.start = rffi.cast(
            lltype.Signed, llmemory.cast_ptr_to_adr(self.bytes) + llmemory.itemoffsetof(BLOCK, 0))

    def address(self):
        # type: () -> int
        return self.start

    def note_metatable(self, runtime):
        # type: (Runtime) -> None
        """After C has set it."""
        is_file = (len(self.bytes) >= POINTER_SIZE and self.w_metatable is not None and
                   self.w_metatable is runtime.w_registry.get_string(FILE_HANDLE))
        self.w_file = W_ForeignFile(self, self.start) if is_file else None


def block_address(w_userdata):
    # type: (W_Userdata) -> int
    """A userdata without a block still gets an address of its own."""
    if isinstance(w_userdata, W_Block):
        return w_userdata.start
    if isinstance(w_userdata, W_File):
        return rffi.cast(lltype.Signed, w_userdata.block)
    return w_userdata.address()


def block_size(w_userdata):
    # type: (W_Userdata) -> int
    if isinstance(w_userdata, W_Block):
        return len(w_userdata.bytes)
    return POINTER_SIZE if isinstance(w_userdata, W_File) else 0
