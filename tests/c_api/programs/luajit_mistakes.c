/* LuaJIT does not check these. */
#include <lextlib.h>
#include <luajit.h>

static int reset_itself(lua_State *L)
{
    lua_resetthread(L, L);
    return 0;
}

static int join_nothing(lua_State *L)
{
    luaL_loadstring(L, "");
    lua_upvaluejoin(L, -1, 1, -1, 1);
    return 0;
}

static int copy_to_nowhere(lua_State *L)
{
    lua_copy(L, 1, 5);
    return 0;
}

int main(void)
{
    lua_CFunction mistakes[] = {reset_itself, join_nothing, copy_to_nowhere};
    lua_State *L = luaL_newstate();
    for (int i = 0; i < 3; i++)
        if (lua_cpcall(L, mistakes[i], NULL))
            puts(lua_tostring(L, -1));
    puts(lua_pushfstring(L, "%d %x", 1, 2));
    luaE_followluajit(L);
    puts(lua_pushfstring(L, "%d %y", 1, 2));
    lua_close(L);
}
