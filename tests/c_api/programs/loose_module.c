/* A module that is filled field by field, as nginx fills `ngx`, and objects that are. */
#include <lauxlib.h>

static int step(lua_State *L)
{
    lua_pushinteger(L, 1);
    return 1;
}

static int method(lua_State *L)
{
    return 0;
}

static int new_object(lua_State *L)
{
    lua_newtable(L);
    lua_pushcfunction(L, method);
    lua_setfield(L, -2, "method");
    return 1;
}

int luaopen_loose(lua_State *L)
{
    lua_newtable(L);
    lua_pushcfunction(L, step);
    lua_setfield(L, -2, "step");
    for (int i = 0; i < 100; i++) {
        char name[16];
        sprintf(name, "CODE_%d", i);
        lua_pushinteger(L, i);
        lua_setfield(L, -2, name);
    }
    lua_pushcfunction(L, new_object);
    lua_setfield(L, -2, "new");
    return 1;
}
