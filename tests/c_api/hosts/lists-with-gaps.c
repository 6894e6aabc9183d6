/* Tables that C makes with room, and fills with gaps. lua5.1 and LuaJIT both print this. */
#include "host.h"

static void show(lua_State *L, int items, int fields, const char *keys)
{
    const char *key;
    lua_createtable(L, items, fields);
    for (key = keys; *key; key++) {
        lua_pushnumber(L, 0.5);
        if (*key == 'n')
            lua_setfield(L, -2, "n");
        else
            lua_rawseti(L, -2, *key - '0');
    }
    printf("%d %d %s: %d;", items, fields, keys, (int)lua_objlen(L, -1));
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        if (lua_type(L, -2) == LUA_TNUMBER)
            printf(" %d", (int)lua_tointeger(L, -2));
    putchar('\n');
    lua_pop(L, 1);
}

int main(void)
{
    union { unsigned long long bits; double number; } odd = {0x7ff4f05717a9c3d1ULL};
    lua_State *L = fresh();
    show(L, 0, 0, "134");
    show(L, 0, 0, "4321");
    show(L, 4, 0, "14");
    show(L, 4, 1, "14n");
    show(L, 8, 0, "7521");
    show(L, 8, 0, "8");
    show(L, 3, 0, "1235");
    show(L, 6, 2, "n246");
    /* The NaN that marks a gap among unboxed numbers is still a value. */
    lua_pushnumber(L, odd.number);
    lua_setglobal(L, "odd");
    run(L, "local t = {0.5, 0.5, odd} t[1] = nil t[2] = odd print(type(t[2]), type(t[3]))");
    lua_close(L);
    return 0;
}
