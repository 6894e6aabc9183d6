/* The resident memory of a hundred states over one root of 100 MB. Build it as any host. */
#include <lauxlib.h>
#include <lextlib.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define STATES 100

static const char *const DATA =
    "local records = {} "
    "for i = 1, 365000 do records[i] = {id = i, name = 'item' .. i, tags = {i % 7, i % 11}} end "
    "return {records = records, rate = 3}";
static const char *const WORK =
    "local root, sum = ..., 0 "
    "for _, record in ipairs(root.records) do sum = sum + record.tags[1] * root.rate end";

static void run(lua_State *L, const char *source)
{
    luaL_openlibs(L);
    luaL_loadstring(L, source);
    luaE_getdataroot(L);
    lua_call(L, 1, 1);
}

static void report(lua_State *L, const char *when)
{
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    if (file == NULL || fscanf(file, "%*d %ld", &pages) != 1)
        exit(1);
    fclose(file);
    lua_gc(L, LUA_GCCOLLECT, 0);
    printf("%s: %d MB of heap, %ld MB resident\n", when, lua_gc(L, LUA_GCCOUNT, 0) >> 10,
           pages * getpagesize() >> 20);
}

int main(void)
{
    lua_State *data = luaL_newstate();
    run(data, DATA);
    luaE_seal(data, -1);
    luaE_setdataroot(data, -1);
    report(data, "the data state");
    for (int i = 0; i < STATES; i++)
        run(luaE_createstate(&(struct luae_Options){.datastate = data}), WORK);
    report(data, "with a hundred states");
    return 0;
}
