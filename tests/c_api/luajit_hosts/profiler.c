#include <string.h>

#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

static int heard;

static void hear(void *context, lua_State *L, int samples, int activity)
{
    size_t length;
    const char *stack = luaJIT_profile_dumpstack(L, "fZ;", -2, &length);
    if (samples > 0 && strchr("NICGJ", activity) && length == strlen(context) &&
        memcmp(stack, context, length) == 0)
        heard++;
}

static int has_heard(lua_State *L)
{
    lua_pushboolean(L, heard >= 3);
    return 1;
}

int main(void)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_register(L, "has_heard", has_heard);
    (void)luaL_dostring(L, "function inner() for i = 1, 1e6 do n = i % 7 end end\n"
                           "function outer() repeat inner() until has_heard() end");
    luaJIT_profile_start(L, "fi1", hear, "outer;inner");
    printf("%d\n", luaL_dostring(L, "outer()"));
    luaJIT_profile_stop(L);
    int when_stopped = heard;
    (void)luaL_dostring(L, "for i = 1, 30 do outer() end");
    printf("%d %d\n", heard - when_stopped, lua_gettop(L));
    lua_close(L);
}
