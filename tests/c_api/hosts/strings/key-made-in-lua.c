/* A pointer is anchored by a key that Lua has made, and anchoring the same text again is free. */
#include "host.h"

static const char *anchor(lua_State *L, int number)
{
    const char *pointer = lua_pushfstring(L, "name-%d", number);
    lua_pushboolean(L, 1);
    lua_settable(L, 1);
    return pointer;
}

int main(void)
{
    lua_State *L = fresh();
    run(L, "local names = {} for i = 0, 99 do names['name-' .. i] = true end return names");
    const char *pointers[100];
    for (int i = 0; i < 100; i++)
        pointers[i] = anchor(L, i);
    lua_gc(L, LUA_GCCOLLECT, 0);
    int before = lua_gc(L, LUA_GCCOUNT, 0);
    for (int i = 0; i < 300000; i++)
        anchor(L, i % 100);
    run(L, "for r = 1, 3 do local t = {} for i = 1, 1e5 do t[i] = 'mess-' .. i end t = nil collectgarbage() end");
    printf("%s %s, grown: %d\n", pointers[0], pointers[99], lua_gc(L, LUA_GCCOUNT, 0) > before + 16000);
}
