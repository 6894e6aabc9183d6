/* An asynchronous binding leaves its request on its own stack, and yields until the event comes. */
#include "host.h"

static int finalized;
static const char *argument;

static int finalize(lua_State *L)
{
    finalized++;
    return 0;
}

static int start(lua_State *L)
{
    argument = luaL_checkstring(L, 1);
    lua_newuserdata(L, 64);
    lua_newtable(L);
    lua_pushcfunction(L, finalize);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    lua_pushinteger(L, 7);
    return lua_yield(L, 1);
}

static int report(lua_State *L)
{
    run(L, "for r = 1, 2 do collectgarbage() local t = {} for i = 1, 1e5 do t[i] = 'mess-' .. i end end");
    printf("%s: %d finalized\n", lua_tostring(L, 1), finalized);
    return 0;
}

int main(void)
{
    lua_State *L = fresh(), *thread = lua_newthread(L);
    lua_register(L, "start", start);
    lua_register(L, "report", report);
    luaL_loadstring(thread, "report(start(('Request'):lower()))");
    int status = lua_resume(thread, 0);
    printf("status %d, %d value: %d\n", status, lua_gettop(thread), (int)lua_tointeger(thread, 1));
    run(L, "report('suspended')");
    puts(argument);
    lua_pushstring(thread, "resumed");
    printf("status %d\n", lua_resume(thread, 1));

    run(L, "co = coroutine.create(function() start('x') end) coroutine.resume(co) report('by Lua')"
           "print(debug.getinfo(co, 0).what, debug.getinfo(co, 1).what, debug.getinfo(co, 2))"
           "co = nil report('dropped')");

    thread = lua_newthread(L);
    lua_pushcfunction(thread, start);
    lua_pushstring(thread, "x");
    printf("status %d\n", lua_resume(thread, 1));
    run(L, "report('as the body')");
    lua_pushstring(thread, "result");
    status = lua_resume(thread, 1);
    printf("status %d: %s\n", status, lua_tostring(thread, -1));
    run(L, "report('ended')");
}
