/* What only a weak table holds is garbage to an allocator, and goes though no Lua code runs. */
#include "host.h"

#define MEGABYTE (1L << 20)

static long used;

static void *capped(void *unused, void *block, size_t old_size, size_t new_size)
{
    if (new_size > old_size && used + (long)(new_size - old_size) > 24 * MEGABYTE)
        return NULL;
    used += new_size - old_size;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

int main(void)
{
    lua_State *L = lua_newstate(capped, NULL);
    luaL_openlibs(L);
    run(L, "local ballast = ('x'):rep(16 * 2^20) "
           "for _, size in ipairs{1e3, 1e5, 1.5e6} do "
           "  local cache = setmetatable({}, {__mode = 'v'}) "
           "  for i = 1, 6e7 / size do cache[i] = {('x'):rep(size)} end "
           "  print(size, #ballast) "
           "end");
    lua_close(L);

    L = fresh();
    lua_newtable(L);
    lua_newtable(L);
    lua_pushstring(L, "v");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
    for (int i = 1; i <= 2000000; i++) {
        lua_createtable(L, 16, 0);
        lua_rawseti(L, -2, i);
    }
    printf("bounded: %d\n", lua_gc(L, LUA_GCCOUNT, 0) < 100 * 1024);
    lua_close(L);
}
