/* What the hosts with data states share. */
#include <lextlib.h>

#include "host.h"

/* Enough for sealed data to be packed, and to leave the collector's sight. */
#define BALLAST "(function() local t = {} for i = 1, 12000 do t[i] = {i} end return t end)()"

static inline lua_State *data_state(const char *source)
{
    lua_State *L = fresh();
    run(L, source);
    luaE_setdataroot(L, -1);
    lua_pop(L, 1);
    return L;
}

/* A new state with the global `root`. */
static inline lua_State *over_with(struct luae_Options options)
{
    lua_State *L = luaE_createstate(&options);
    if (L == NULL) {
        puts("no state");
        exit(1);
    }
    luaL_openlibs(L);
    luaE_getdataroot(L);
    lua_setglobal(L, "root");
    return L;
}

static inline lua_State *over(lua_State *data)
{
    return over_with((struct luae_Options){data});
}

static inline long resident_megabytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (fscanf(file, "%*d %ld", &pages) != 1)
        exit(1);
    fclose(file);
    return pages * getpagesize() >> 20;
}
