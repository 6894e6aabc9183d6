"""Files that C modules make: a block that starts with a `FILE *`, under the metatable of files."""
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.objects.functions import W_Userdata
from interpreter.objects.strings.string import intern
from interpreter.objects.values import W_Root
from interpreter.stdlib.files.files import BLOCK, FOREIGN, W_File
from interpreter.stdlib.support.outcomes import outcome
from interpreter.vm.calls.protection import call_protected
from interpreter.vm.runtime import Runtime

CLOSE = intern("__close")


class W_PossibleFile(W_Userdata):
    _attrs_ = ["w_file"]
    w_file = None  # type: W_ForeignFile


class W_ForeignFile(W_File):
    """What `io` works on in place of the userdata that owns the block."""

    def __init__(self, w_owner, block_address):
        # type: (W_PossibleFile, int) -> None
        block = rffi.cast(lltype.Ptr(BLOCK), block_address)
        W_File.__init__(self, block, FOREIGN, w_owner.w_metatable, w_owner.w_environment)
        self.w_owner = w_owner

    def close_as_module_says(self, runtime):
        # type: (Runtime) -> W_Root
        """By the `__close` of the owner's environment, as in the reference."""
        w_close = self.w_owner.w_environment.get_string(CLOSE)
        if w_close is None:
            return outcome(self.close())
        return call_protected(runtime, w_close, [self.w_owner], None)


def as_file(w_value):
    # type: (W_Root) -> W_File
    """None for what is not a file."""
    if isinstance(w_value, W_File):
        return w_value
    return w_value.w_file if isinstance(w_value, W_PossibleFile) else None
