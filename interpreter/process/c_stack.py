"""The size of the C stack, which is what bounds the depth of Lua calls."""
import resource
import sys

from rpython.rlib import rstack
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

WANTED_BYTES = 56 << 20
PYTHON_FRAME_BYTES = 1024

_eci = ExternalCompilationInfo(
    post_include_bits=["RPY_EXTERN long frostlua_claim_stack(long);"],
    separate_module_sources=["""
#include <sys/resource.h>

/* Raises the main thread's limit, and returns how much of `wanted` there is. */
RPY_EXTERN long frostlua_claim_stack(long wanted)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0)
        return 1 << 20;
    if (limit.rlim_cur < (rlim_t)wanted) {
        struct rlimit raised = limit;
        raised.rlim_cur = limit.rlim_max < (rlim_t)wanted ? limit.rlim_max : (rlim_t)wanted;
        if (setrlimit(RLIMIT_STACK, &raised) == 0)
            limit = raised;
    }
    return limit.rlim_cur < (rlim_t)wanted ? (long)limit.rlim_cur : wanted;
}
"""])
_claim_stack = rffi.llexternal(
    "frostlua_claim_stack", [lltype.Signed], lltype.Signed, compilation_info=_eci, _nowrapper=True)


class _Limits(object):
    def __init__(self):
        # type: () -> None
        self.available = 0
        self.handlers = 0


_limits = _Limits()


def claim_for_main_thread():
    # type: () -> None
    if we_are_translated():
        use(_claim_stack(WANTED_BYTES))
    else:
        hard_limit = resource.getrlimit(resource.RLIMIT_STACK)[1]
        available = WANTED_BYTES if hard_limit < 0 else min(hard_limit, WANTED_BYTES)
        resource.setrlimit(resource.RLIMIT_STACK, (available, hard_limit))
        sys.setrecursionlimit(available // PYTHON_FRAME_BYTES)


def use(available):
    # type: (int) -> None
    _limits.available = min(available, WANTED_BYTES)
    _apply()


def _apply():
    # type: () -> None
    """Keeps an eighth for C code and the JIT, and a sixteenth more for message handlers."""
    if we_are_translated() and _limits.available > 0:
        sixteenths = 14 if _limits.handlers > 0 else 13
        rstack._stack_set_length_fraction(1.0)
        unit = float(rstack._stack_get_length())
        rstack._stack_set_length_fraction(_limits.available // 16 * sixteenths / unit)


def enter_handler():
    # type: () -> None
    _limits.handlers += 1
    _apply()


def leave_handler():
    # type: () -> None
    _limits.handlers -= 1
    _apply()
