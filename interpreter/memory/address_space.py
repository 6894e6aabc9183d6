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

static long left_under(int resource, long used_pages)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur >= (rlim_t)LONG_MAX)
        return LONG_MAX;
    return (long)limit.rlim_cur - used_pages * sysconf(_SC_PAGESIZE);
}

/* 0 if there is no limit. Only what is private and writable counts as data. */
RPY_EXTERN long frostlua_address_space_left(void)
{
    long all_pages = 0, data_pages = 0, space, data;
    FILE *sizes;
    if (left_under(RLIMIT_AS, 0) == LONG_MAX && left_under(RLIMIT_DATA, 0) == LONG_MAX)
        return 0;
    if ((sizes = fopen("/proc/self/statm", "r")) != NULL) {
        if (fscanf(sizes, "%ld %*d %*d %*d %*d %ld", &all_pages, &data_pages) != 2)
            all_pages = data_pages = 0;
        fclose(sizes);
    }
    space = left_under(RLIMIT_AS, all_pages);
    data = left_under(RLIMIT_DATA, data_pages);
    space = data < space ? data : space;
    return space < (1 << 20) ? 1 << 20 : space;
}
"""])
_address_space_left = rffi.llexternal(
    "frostlua_address_space_left", [], lltype.Signed, compilation_info=_eci, _nowrapper=True)


def limit_heap():
    # type: () -> None
    if we_are_translated():
        heap.set_limit(_address_space_left() // 100 * HEAP_PERCENT)
