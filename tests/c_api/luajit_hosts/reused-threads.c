/* A thread that is reset is as new, however it had ended. */
#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

int main(void)
{
    const char *bodies[] = {
        "return 1, 2", "error 'failed'", "xpcall(coroutine.yield, print, 1, 2, 3)",
        "setfenv(0, {}) coroutine.yield()",
        "local get = require 'thread.exdata2' get(require 'ffi'.cast('char *', 7))\n"
        "print(get == exdata2, get(), coroutine.wrap(function() return get(), require 'thread.exdata'() end)())"};
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_setexdata(L, (void *)1);
    lua_State *thread = lua_newthread(L);
    for (int i = 0; i < 5; i++) {
        luaL_loadstring(thread, bodies[i]);
        printf("status %d", lua_resume(thread, 0));
        printf(", exdata2 %ld", (long)lua_getexdata2(thread));
        lua_resetthread(L, thread);
        lua_Debug record;
        lua_getglobal(thread, "print");
        printf("; status %d, top %d, %s, levels %d, exdata %ld %ld\n", lua_status(thread),
               lua_gettop(thread), luaL_typename(thread, 1), lua_getstack(thread, 0, &record),
               (long)lua_getexdata(thread), (long)lua_getexdata2(thread));
        lua_pop(thread, 1);
    }
    lua_close(L);
}
