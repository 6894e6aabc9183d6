"""Keeps the heap within `ulimit -v` and `-d`, since the collector aborts if it gets no memory."""
from rpython.rlib.objectmodel import we_are_translated
from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

from interpreter.memory import heap

# The rest is for the heap's excess over its limit, half-empty pages, the C stack and machine code.
HEAP_PERCENT = 55

_eci = ExternalCompilationInfo(
    post_include_bits=["RPY_EXTERN long frostlua_address_space_left(void);"],
    separate_module_sources=["""
#include <limits.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

/* 0 if there is no limit. */
RPY_EXTERN long frostlua_address_space_left(void)
{
    struct rlimit space, data;
    long pages = 0, left;
    FILE *sizes;
    if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0)
        return 0;
    if (data.rlim_cur < space.rlim_cur)
        space = data;
    if (space.rlim_cur > (rlim_t)LONG_MAX)
        return 0;
    if ((sizes = fopen("/proc/self/statm", "r")) != NULL) {
        if (fscanf(sizes, "%ld", &pages) != 1)
            pages = 0;
        fclose(sizes);
    }
    left = (long)space.rlim_cur - pages * sysconf(_SC_PAGESIZE);
    return left < (1 << 20) ? 1 << 20 : left;
}
"""])
_address_space_left = rffi.llexternal(
    "frostlua_address_space_left", [], lltype.Signed, compilation_info=_eci, _nowrapper=True)


def limit_heap():
    # type: () -> None
    if we_are_translated():
        heap.set_limit(_address_space_left() // 100 * HEAP_PERCENT)
