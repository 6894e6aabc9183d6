"""The userdata of `string.buffer`."""
from typing import List

from interpreter.objects.functions import W_Userdata
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.stdlib.strings.buffers.byte_queue import ByteQueue
from interpreter.stdlib.strings.buffers.c_values import shared_address
from interpreter.stdlib.strings.buffers.dictionaries import Dictionaries
from interpreter.stdlib.support.arguments import argument, check_text, wrong_type


class W_Buffer(W_Userdata):
    _immutable_fields_ = ["queue", "known"]

    def __init__(self, known, w_metatable):
        # type: (Dictionaries, W_Table) -> None
        W_Userdata.__init__(self, w_metatable, None)
        self.queue = ByteQueue()
        self.known = known

    def address_for_c(self):
        # type: () -> int
        return shared_address(self.queue, self.queue.start)


def check_buffer(arguments, position):
    # type: (List[W_Root], int) -> W_Buffer
    w_buffer = argument(arguments, position)
    if not isinstance(w_buffer, W_Buffer):
        raise wrong_type(arguments, position, "buffer")
    return w_buffer


def check_text_or_buffer(arguments, position):
    # type: (List[W_Root], int) -> str
    w_value = argument(arguments, position)
    if isinstance(w_value, W_Buffer):
        return w_value.queue.text()
    return check_text(arguments, position)
