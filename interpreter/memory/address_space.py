"""What `ulimit -v` and `-d` leave. The collector aborts if it gets no memory, so it asks first."""
import sys

from rpython.rtyper.lltypesystem import lltype, rffi
from rpython.translator.tool.cbuild import ExternalCompilationInfo

UNLIMITED = sys.maxint

_eci = ExternalCompilationInfo(
    post_include_bits=["RPY_EXTERN long frostlua_address_space_left(void);"],
    separate_module_sources=["""
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static long limit_of(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur >= (rlim_t)LONG_MAX)
        return LONG_MAX;
    return limit.rlim_cur;
}

/* Only what is private and writable counts as data. It must not call `malloc`. */
RPY_EXTERN long frostlua_address_space_left(void)
{
    long space = limit_of(RLIMIT_AS), data = limit_of(RLIMIT_DATA), all_pages, data_pages;
    if (space == LONG_MAX && data == LONG_MAX)
        return LONG_MAX;
    char sizes[128] = "";
    int former_errno = errno, file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (read(file, sizes, sizeof sizes - 1) > 0 &&
        sscanf(sizes, "%ld %*d %*d %*d %*d %ld", &all_pages, &data_pages) == 2) {
        space -= all_pages * getpagesize();
        data -= data_pages * getpagesize();
    }
    close(file);
    errno = former_errno;
    space = data < space ? data : space;
    return space < 0 ? 0 : space;
}
"""])
bytes_left = rffi.llexternal(
    "frostlua_address_space_left", [], lltype.Signed, compilation_info=_eci, _nowrapper=True)
