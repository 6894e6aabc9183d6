"""Repairs for what the JIT keeps alive after it is of no more use."""
from typing import Any

from rpython.jit.metainterp.counter import JitCounter
from rpython.rlib.rarithmetic import r_uint

from toolchain.changes import add, change, original, replaces

CHAINS_SWEPT_PER_CELL = 16


@change
def sweep_cells_of_freed_code():
    # type: () -> None
    """A cell maps a place in the program to its machine code. RPython drops an empty one only
    when another lands in the same chain, which may be never."""
    install = original(JitCounter, "install_new_cell")
    add(JitCounter, "next_to_sweep", 0)

    @replaces(JitCounter)
    def install_new_cell(counter, key_hash, cell):
        # type: (Any, Any, Any) -> None
        for _ in range(CHAINS_SWEPT_PER_CELL):
            counter.next_to_sweep = (counter.next_to_sweep + 1) % counter.size
            install(counter, r_uint(counter.next_to_sweep) << counter.shift, None)
        install(counter, key_hash, cell)
