#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

static int depth;

static int wrapper(lua_State *L, lua_CFunction function)
{
    depth++;
    return function(L);
}

static int count(lua_State *L)
{
    lua_pushinteger(L, depth + lua_tointeger(L, lua_upvalueindex(1)));
    return lua_gettop(L) > 1 ? lua_yield(L, 1) : 1;
}

static void set(lua_State *L, int index, int mode, const char *source)
{
    printf("%d ", luaJIT_setmode(L, index, mode));
    if (luaL_dostring(L, source))
        puts(lua_tostring(L, -1));
}

int main(void)
{
    const char *status = "print((jit.status()))";
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    set(L, 0, LUAJIT_MODE_ENGINE | LUAJIT_MODE_OFF, status);
    set(L, 0, LUAJIT_MODE_ENGINE | LUAJIT_MODE_FLUSH, status);
    set(L, 0, LUAJIT_MODE_ENGINE | LUAJIT_MODE_ON, status);
    luaL_loadstring(L, "");
    lua_pushlightuserdata(L, wrapper);
    set(L, 1, LUAJIT_MODE_ALLFUNC | LUAJIT_MODE_OFF, status);
    set(L, 2, LUAJIT_MODE_FUNC | LUAJIT_MODE_OFF, status);
    set(L, 1, LUAJIT_MODE_TRACE, status);
    set(L, 1, LUAJIT_MODE_MAX, status);

    lua_pushinteger(L, 1000000);
    lua_pushcclosure(L, count, 1);
    lua_setglobal(L, "count");
    set(L, 1, LUAJIT_MODE_WRAPCFUNC | LUAJIT_MODE_ON, "print(count())");
    set(L, 2, LUAJIT_MODE_WRAPCFUNC | LUAJIT_MODE_ON,
        "for i = 1, 1e4 do count() end print(coroutine.wrap(function() count(true) end)())");
    set(L, 0, LUAJIT_MODE_WRAPCFUNC | LUAJIT_MODE_OFF, "print(count())");
    lua_close(L);
}
