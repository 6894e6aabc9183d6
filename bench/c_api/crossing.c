/* The module that the benchmarks of calls use. Every engine loads the same compiled file. */
#include <lauxlib.h>
#include <lua.h>

static int add(lua_State *L)
{
    lua_pushnumber(L, luaL_checknumber(L, 1) + luaL_checknumber(L, 2));
    return 1;
}

static int count_vowels(lua_State *L)
{
    int count = 0;
    for (const char *letter = luaL_checkstring(L, 1); *letter; letter++)
        count += *letter == 'a' || *letter == 'e' || *letter == 'o';
    lua_pushinteger(L, count);
    return 1;
}

/* fold(f, n): calls f(total, i) for each i up to n, protected as a host's calls are. */
static int fold(lua_State *L)
{
    lua_Number total = 0;
    for (lua_Integer i = 1, count = luaL_checkinteger(L, 2); i <= count; i++) {
        lua_pushvalue(L, 1);
        lua_pushnumber(L, total);
        lua_pushinteger(L, i);
        if (lua_pcall(L, 2, 1, 0) != 0)
            return lua_error(L);
        total = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    lua_pushnumber(L, total);
    return 1;
}

int luaopen_crossing(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"add", add}, {"count_vowels", count_vowels}, {"fold", fold}, {NULL, NULL}};
    luaL_register(L, "crossing", functions);
    return 1;
}
