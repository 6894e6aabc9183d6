/* What nginx does with each request's thread. */
#include <stdio.h>
#include <lauxlib.h>
#include <lualib.h>
void lua_setexdata(lua_State *, void *), *lua_getexdata(lua_State *);
void lua_setexdata2(lua_State *, void *), *lua_getexdata2(lua_State *);
void lua_resetthread(lua_State *, lua_State *);
static int leave(lua_State *L) { return lua_yield(L, 0); } /* as ngx.exit: never resumed */
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_register(L, "leave", leave);
    lua_State *T = lua_newthread(L);
    for (long request = 1; request <= 2; request++) {
        lua_setexdata(T, (void *)request);
        lua_setexdata2(T, (void *)(request * 10));
        printf("inherited %ld\n", (long)lua_getexdata(lua_newthread(T)));
        lua_pop(T, 1);
        luaL_loadstring(T, "local ffi = require 'ffi' local r = require 'thread.exdata'()\n"
            "print(type(r), tonumber(ffi.cast('intptr_t', r))) pcall(leave) print 'never'");
        int status = lua_resume(T, 0);
        printf("status %d, exdata2 %ld\n", status, (long)lua_getexdata2(T));
        lua_resetthread(L, T);
        printf("reset: status %d, top %d\n", lua_status(T), lua_gettop(T));
    }
    return 0;
}
