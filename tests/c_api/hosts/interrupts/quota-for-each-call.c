/* Count hooks around hot code: one stops each call, and one shares the time between coroutines. */
#include "host.h"

static void stop(lua_State *L, lua_Debug *record) { luaL_error(L, "over quota"); }
static void switch_away(lua_State *L, lua_Debug *record) { lua_yield(L, 0); }

int main(void)
{
    lua_State *L = fresh();
    run(L, "function sum(n) local s = 0 for i = 1, n do s = s + i end return s end");
    int stopped = 0;
    for (int i = 0; i < 20000; i++) {
        lua_getglobal(L, "sum");
        lua_pushnumber(L, i % 100 == 0 ? 1e18 : 100);
        lua_sethook(L, stop, LUA_MASKCOUNT, 10000);
        stopped += lua_pcall(L, 1, 1, 0) != 0;
        lua_sethook(L, NULL, 0, 0);
        lua_pop(L, 1);
    }
    lua_State *task = lua_newthread(L);
    lua_sethook(task, switch_away, LUA_MASKCOUNT, 1000);
    lua_getglobal(task, "sum");
    lua_pushinteger(task, 1000000);
    int slices = 1;
    while (lua_resume(task, slices == 1) == LUA_YIELD)
        slices++;
    printf("%d stopped, %s in %s slices\n", stopped, lua_tostring(task, -1),
           slices > 1900 && slices < 2100 ? "2000" : "other");
}
