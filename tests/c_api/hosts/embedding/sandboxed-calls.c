/* A sandboxed chunk, and limits on one call. */
#include "host.h"
#include <lextlib.h>

static void load(lua_State *L, const char *source)
{
    int status = luaE_loadsandboxed(L, source, strlen(source), "=rule");
    if (status != 0)
        printf("%d %s\n", status, lua_tostring(L, -1));
}

static void call(lua_State *L, const char *argument)
{
    lua_pushvalue(L, 1);
    lua_pushstring(L, argument);
    int status = luaE_calllimited(L, 1, 1, *argument == 's' ? 0.05 : 0, 8);
    printf("%d %s, %d on the stack\n", status, lua_tostring(L, -1), lua_gettop(L));
    lua_pop(L, 1);
}

static int with_a_negative_limit(lua_State *L)
{
    return luaE_calllimited(L, 0, 0, -1, 0);
}

int main(void)
{
    lua_State *L = luaL_newstate();
    run(L, "return {price = 3}");
    load(L, "local job = ... calls = (calls or 0) + 1 "
            "while job == 'spin' do end "
            "local list while job == 'grow' do list = {list} end "
            "return job == 'open' and io.open 'x' or job:upper() .. price * calls");
    for (const char *const *job = (const char *[]){"a", "spin", "grow", "open", "b", NULL}; *job; job++)
        call(L, *job);
    lua_pushnil(L);
    load(L, "x = = 1");
    lua_cpcall(L, with_a_negative_limit, NULL);
    puts(lua_tostring(L, -1));
}
