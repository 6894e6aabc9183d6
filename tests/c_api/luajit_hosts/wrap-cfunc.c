/* LUAJIT_MODE_WRAPCFUNC: minetest turns its C++ exceptions into messages this way. */
#include <stdio.h>
#include <lauxlib.h>
#include <lualib.h>
#include <luajit.h>
static int wrapper(lua_State *L, lua_CFunction f) { puts("wrapped"); return f(L); }
static int answer(lua_State *L) { lua_pushinteger(L, 42); return 1; }
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_pushlightuserdata(L, (void *)wrapper);
    printf("%d\n", luaJIT_setmode(L, -1, LUAJIT_MODE_WRAPCFUNC | LUAJIT_MODE_ON));
    lua_register(L, "answer", answer);
    return luaL_dostring(L, "print(answer())");
}
