"""Parts of RPython's JIT that never run here, and would only lengthen the build."""
from typing import Any

from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt import vector

from toolchain.changes import change, replaces


@change
def leave_out_the_vectorizer():
    # type: () -> None
    """No driver asks for it, and `vec_all` cannot be set."""

    @replaces(vector)
    def optimize_vector(*arguments):
        # type: (*Any) -> Any
        raise InvalidLoop("there is no vectorizer")
