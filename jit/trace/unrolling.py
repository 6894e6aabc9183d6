"""Which loops a trace runs straight through."""
from rpython.rlib import jit

from jit.trace.recording import recorder


def unrolls(trips):
    # type: (int) -> bool
    """For a constant number of iterations, in a trace."""
    return _unrolls(trips, jit.current_trace_length())


@jit.elidable
def _unrolls(trips, trace_length):
    # type: (int, int) -> bool
    return trace_length >= 0 and recorder.trace.progress.unrolls(trips)
