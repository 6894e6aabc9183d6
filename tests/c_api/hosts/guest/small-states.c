/* The memory that is a state's own. The pages of the library's file are shared by all. */
#include "host.h"

enum { COUNT = 16 };

static void report(const char *kind, long before, long most)
{
    long each = (status_kilobytes("RssAnon") - before) / COUNT;
    fprintf(stderr, "%s: %ld KB\n", kind, each);
    printf("%s: %s\n", kind, each <= most ? "small" : "LARGE");
}

int main(void)
{
    lua_State *states[COUNT];
    fresh();
    long before = status_kilobytes("RssAnon");
    for (int i = 0; i < COUNT; i++)
        states[i] = fresh();
    report("idle", before, 1500);
    for (int i = 0; i < COUNT; i++)
        run(states[i], "local ffi = require 'ffi' ffi.cdef 'int abs(int);' "
                       "for i = 1, 2e5 do T = {ffi.C.abs(i), tostring(i)} end");
    report("busy", before, 3 << 10);
}
