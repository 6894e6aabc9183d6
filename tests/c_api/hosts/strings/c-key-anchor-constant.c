/* A table key keeps a pointer good. The key is new to the table, and the script also has the same
   text as a constant. */
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
static const char *kept;
static int keep(lua_State *L) {
    kept = luaL_checkstring(L, 1);
    lua_pushvalue(L, 1);
    lua_pushboolean(L, 1);
    lua_rawset(L, LUA_REGISTRYINDEX);
    return 0;
}
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_register(L, "keep", keep);
    (void)luaL_dostring(L, "default = 'content-type' keep(('Content-Type'):lower())");
    for (int i = 0; i < 20; i++) {  /* any other use of strings by the host */
        lua_pushfstring(L, "other %d", i);
        lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    (void)luaL_dostring(L, "collectgarbage() other = {} "
                           "for i = 1, 100000 do other[i] = 'XXXXXXXXXXX' .. i % 10 end");
    printf("%.12s\n", kept);
    lua_close(L);
    return 0;
}
