// needs: -lgc
/* A conservative collector runs in a C function, and finds what the host's frames refer to. */
#include "host.h"
#include <gc.h>

static int collect(lua_State *L)
{
    GC_gcollect();
    for (int i = 0; i < 10000; i++)
        strcpy(GC_MALLOC(16), "garbage");
    return 0;
}

int main(void)
{
    GC_INIT();
    for (int i = 0; i < 2; i++) {
        char *kept = strcpy(GC_MALLOC(16), "kept");
        lua_State *L = fresh();
        lua_register(L, "collect", collect);
        run(L, "for i = 1, 20 do collect() end");
        puts(kept);
    }
}
