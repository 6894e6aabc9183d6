/* What Debian's LuaJIT adds to the C API and hosts import: luaopen_ffi (nginx), luaL_traceback
 * (kresd). Under LD_PRELOAD the real LuaJIT supplies them, and gets a state of frostlua's. */
#include <stdio.h>
#include <lauxlib.h>
#include <lualib.h>
static int handler(lua_State *L) { luaL_traceback(L, L, lua_tostring(L, 1), 99); return 1; }
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    setvbuf(stdout, NULL, _IONBF, 0);
    lua_pushcfunction(L, handler);
    luaL_loadstring(L, "error('bad config', 0)");
    lua_pcall(L, 0, 0, 1);
    puts(lua_tostring(L, -1));
    luaopen_ffi(L); /* called directly, as nginx does */
    lua_getfield(L, -1, "cdef");
    puts(luaL_typename(L, -1));
    return 0;
}
