"""The collector's stack of references."""
from rpython.memory.gctransform.shadowstack import ShadowStackPool

from interpreter.process import c_stack
from toolchain.changes import change, replace


@change
def outlast_the_c_stack():
    # type: () -> None
    """Only the C stack is checked for overflow. A frame never keeps more references than words."""
    replace(ShadowStackPool, "root_stack_depth", c_stack.WANTED_BYTES // 8)
