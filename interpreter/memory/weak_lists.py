"""Lists of weak references."""
from typing import Any

from rpython.rlib.objectmodel import specialize


@specialize.argtype(0)
def prune(shrink_list):
    # type: (Any) -> None
    """RPython's shrinks only when it grows, and until then each cycle marks all that was in it."""
    shrink_list._next_shrink = 0
    shrink_list._do_shrink()
